# shellcheck shell=bash
# A system sleep through systemd, with no logind and no polkit. The kernel's test mode freezes all
# processes and thaws them again, since QEMU's guest has nothing here that would wake it.

hook=/usr/lib/systemd/system-sleep/rig
sleep_call=(busctl call org.ledkey1 /org/ledkey1 org.ledkey1.Sleep)

freezes() {
	dmesg | grep -c 'Freezing user space processes completed' || true
}

# was_lit PATTERN: of the matrix, just before the kernel took over.
was_lit() {
	prints "lit $1" grep '^lit ' /run/before-sleep
}

sleeps() {
	local before
	before=$(freezes)
	systemctl start suspend.target && eventually prints $((before + 1)) freezes
}

# systemd runs this just before the sleep. The chip with the digits loses its power there.
mkdir -p "${hook%/*}"
cat >"$hook" <<-HOOK
	#!/bin/bash
	[[ \$1 == pre ]] || exit 0
	sleep 0.3
	cat $circuits/0 >/run/before-sleep
	echo power-off >$circuits/1
	echo power-on >$circuits/1
	cat $circuits/1 >/run/powered-up
	! systemctl --quiet is-active ledkeyd || ledctl --panel digits --no-wait show 2
HOOK
chmod +x "$hook"
echo freezer >/sys/power/pm_test
echo 0 >/sys/module/suspend/parameters/pm_test_delay

circuit 0 plug matrix8p
circuit 1 plug bc7277 spi
{ matrix_section front 0 && section digits bc7277 1 spi key && echo 'refresh = 1h'; } | serve
pid=$(unit MainPID)
listen /run/keys "${member[@]}"
comes_online digits
ctl --panel digits show 1
call front Leds SetLedMask tb $((0xffff)) true
lights 0 'ff ff 00'
circuit 1 press 4
eventually heard /run/keys S4+

check 'the system sleeps and wakes' sleeps
check 'the matrix was dark by then' was_lit '00 00 00'
check 'the digits lost their content with their power' lacks /run/powered-up '^lit 06 00'
check 'the matrix is lit again' lights 0 'ff ff 00'
check 'what was shown meanwhile has reached the digits' lights 1 '5b 00 *'
check 'a held key is released, and then found again' eventually heard /run/keys 'S4+ S4- S4+'
circuit 1 release 4
check 'a second sleep goes the same way' eval "sleeps && was_lit '00 00 00' && lights 0 'ff ff 00'"
check 'with no violation' no_violation 0 1
check 'and no restart' prints "$pid" unit MainPID
check 'a member cannot suspend the panels' \
	refuses '*Access denied*' "${member[@]}" "${sleep_call[@]}" Suspend u 1000

"${sleep_call[@]}" Suspend u 40000
lights 0 '00 00 00'
check 'they come back without a Resume' within 50 circuit_has 0 lit 'ff ff 00'
check 'and the watchdog was fed meanwhile' prints "$pid" unit MainPID

systemctl stop ledkeyd
check 'a sleep leaves a stopped service stopped' eval 'sleeps && prints inactive unit ActiveState'
systemctl start ledkeyd
lights 0 'ff ff 00'
systemctl mask --runtime --quiet ledkeyd-sleep.service
check 'without ledkeyd-sleep.service it would be lit' eval "sleeps && was_lit 'ff ff 00'"
systemctl unmask --runtime --quiet ledkeyd-sleep.service
rm "$hook"
