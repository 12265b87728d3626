# shellcheck shell=bash
# The keypad and the encoder as an input device, with the opt-in drop-in and without it.

# Sets $node.
find_input_device() {
	local name
	name=$(grep -lx 'ledkey front' /sys/class/input/event*/device/name) || return
	name=${name%/device/name}
	node=/dev/input/${name##*/}
	[[ -c $node ]]
}

# reports PATTERN COMMAND...
reports() {
	: >/run/evtest
	"${@:2}" && eventually holds /run/evtest "$1"
}

modprobe evdev
board 0 plug matrix8p
{ matrix_section front 0 && printf '%s\n' 'uinput = yes' '[keys front]' 'S11 = ok KEY_ENTER'; } |
	serve
check 'without the drop-in, the panel still works' comes_online front
check 'there is no input device' refuses '' find_input_device
check 'and the journal points to the drop-in' \
	prints '*uinput*@(drop-in|uinput.conf)*' service_log --priority=warning

mkdir -p "$drop_ins"
ln -s /usr/share/ledkey/uinput.conf "$drop_ins"
systemctl daemon-reload
systemctl restart ledkeyd
comes_online front
check 'with it, the device appears' eventually find_input_device
check 'and the exposure is still 1.5 or less' systemd-analyze security --threshold=15 ledkeyd

: >/run/evtest
stdbuf -oL evtest --grab "$node" >>/run/evtest 2>&1 &
eventually holds /run/evtest '*Testing ...*'
check 'evtest sees a configured key go down' reports '*KEY_ENTER), value 1*' board 0 press 11
check 'and up' reports '*KEY_ENTER), value 0*' board 0 release 11
check 'a key with no code of its own' reports '*BTN_TRIGGER_HAPPY3), value 1*' board 0 press 2
check 'the encoder, clockwise' reports '*REL_DIAL), value 1*' board 0 turn 1
check 'and back' reports '*REL_DIAL), value -1*' board 0 turn -1
systemctl stop ledkeyd
check 'the device goes with the service' eventually refuses '' find_input_device
