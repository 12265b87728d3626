# shellcheck shell=bash
# Two TM1638 modules on common CLK and DIO lines, with a strobe each.

# Each grid has two bytes: its digit, and then its LED in bit 0. 8F is on at full brightness.
left='06 00 5b 00 4f 00 66 00 6d 00 7d 00 07 00 7f 00 8f'
right='6f 00 bf 00 06 00 00 00 00 00 00 00 00 00 00 00 8f'

lights_an_led() {
	ctl --panel right led LED2 on && circuit_has 1 registers "${right/bf 00/bf 01}"
}

# reaches N CODE NAME PANEL: the key is that panel's alone.
reaches() {
	delivers "$1" "$2" "$3" && holds /run/keys "*/panel/$4;*KeyChanged*"
}

circuit 0 plug tm1638 rise-ns=1000
circuit 1 plug tm1638 rise-ns=1000
circuit 0 join 1
{
	board_section left tm1638-led-key 0 clk dio stb
	board_section right tm1638-led-key 0 clk dio && pins 1 stb
} | serve
listen /run/keys "${member[@]}"

check 'ledctl puts the right bytes in the first chip' stores left 12345678 0 "$left"
check 'and in the second' stores right 90.1 1 "$right"
check 'an LED lights by its name' lights_an_led
check 'the first chip took none of that' circuit_has 0 registers "$left"
check "each chip's keys reach its own panel" eval 'reaches 0 18 S2 left && reaches 1 17 S5 right'

: >/run/keys
circuit 0 power-off
check 'a missing chip is offline, with its cause' has_fault left '*tm1638 does not answer*power*'
check 'with no phantom key' eval "mark /run/keys && heard /run/keys ''"
check 'the other one carries on' reaches 1 23 S8 right
circuit 0 power-on
check 'it comes back by itself, with its content' eventually circuit_has 0 registers "$left"
systemctl stop ledkeyd
check 'no timing or electrical violation' no_violation 0 1
