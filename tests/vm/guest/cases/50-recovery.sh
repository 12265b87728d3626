# shellcheck shell=bash
# Whatever happens to the process, the service comes back, and no matrix row stays lit meanwhile.

# runs_again OLD_PID
runs_again() {
	local pid
	# Cheaper to poll than systemctl.
	read -r pid </sys/fs/cgroup/system.slice/ledkeyd.service/cgroup.procs &&
		((pid != $1)) && prints running unit SubState
}

# recovers SECONDS COMMAND...: from the command, which gets the daemon's process id.
recovers() {
	local pid
	pid=$(unit MainPID)
	"${@:2}" "$pid" && within "$1" runs_again "$pid" && comes_online front
}

kill_bus() {
	systemctl kill --signal=KILL dbus.service
}

# The controller never finishes the next message, and the main thread carries on.
hang_worker() {
	circuit 0 hang && ctl --no-wait show 8 && call front Display ShowText s 9
}

# The pins are EN, RA0 to RA2 and COL0 to COL3, with all of the first LED row lit.
crash_with_a_row_lit() {
	circuit 1 kill 10010000 && eventually prints failed unit ActiveState
}

circuit 0 plug bc7277 spi
section front bc7277 0 spi key | serve
comes_online front
ctl show 42

check 'the service returns after kill -9' recovers 10 kill -KILL
circuit 0 unplug
circuit 0 plug bc7277 spi
check 'and puts its content on a blank chip' lights 0 '66 5b 00 *'
check 'the watchdog replaces a frozen process' recovers 30 kill -STOP
check 'and a process whose worker is stuck' recovers 40 hang_worker
check 'the service returns after the bus dies' recovers 20 kill_bus

systemctl stop ledkeyd
echo 'chip = bc7277' >"$config"
check 'a bad configuration fails the start' refuses '*' systemctl start ledkeyd
check 'with the file and line in the journal' prints "*$config:1:*" service_log --priority=err
check 'and no restart' prints failed unit SubState

circuit 1 plug matrix8p
drop_in stay-down <<<$'[Service]\nRestart=no'
matrix_section front 1 | serve
comes_online front
call front Leds SetLedMask tb $((0xffff)) true
call front Panel Sync
lights 1 'ff ff 00'
crash_with_a_row_lit
check 'a matrix is dark after a crash' lights 1 '00 00 00'

systemctl start ledkeyd
lights 1 'ff ff 00'
echo nonsense >"$config"
crash_with_a_row_lit
check 'also when the configuration has become invalid' lights 1 '00 00 00'
matrix_section front 1 >"$config"

drop_in unparked <<<$'[Service]\nExecStopPost='
systemctl start ledkeyd
lights 1 'ff ff 00'
crash_with_a_row_lit
check 'which is the doing of ledkeyd --park' lights 1 '0f 00 00'
systemctl reset-failed ledkeyd
