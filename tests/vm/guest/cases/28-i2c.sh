# shellcheck shell=bash
# An HT16K33 and a TM1650 on one I2C bus, on each kind of adapter, and what can go wrong there.

# A common line has two bytes, and the third line is the colon's. Then come: the oscillator on, the
# display on, the shared pin as ROW15 or as INT, and full brightness.
backpack='06 00 5b 00 02 00 4f 00 66 00 00 00 00 00 00 00 21 81 a0 ef'
keypad='6d 00 fd 00 00 00 00 00 00 00 00 00 00 00 00 00 21 81 a? ef'
# 01 is on at full brightness.
small='07 7f 6f 3f 01'

# plug_bus 'CIRCUIT OPTION'
plug_bus() {
	clear_bench
	circuit 0 plug ht16k33 i2c address=0x72 "$1"
	circuit 1 plug tm1650
	circuit 0 join 1
}

# try DESCRIPTION 'CIRCUIT OPTION' ERRNO_TEXT [ROLE]
try() {
	local name=$1
	plug_bus "$2"
	{
		section keypad ht16k33 0 i2c "${@:4}" && echo 'address = 0x72'
		section small tm1650 0 i2c
	} | serve
	check "$name: the right bytes in the HT16K33" stores keypad 56. 0 "$keypad"
	check "$name: and in the TM1650" stores small 7890 1 "$small"
	check "$name: keys arrive from both" eval 'delivers 0 27 S27 && delivers 1 9 S9'

	: >/run/keys
	circuit 0 power-off
	circuit 1 power-off
	check "$name: an absent HT16K33 is offline, with its cause" \
		has_fault keypad "*does not answer at 0x72 on /dev/i2c-0 ($3)*power*"
	check "$name: so is an absent TM1650" has_fault small "*does not answer*($3)*power*"
	circuit 0 power-on
	circuit 1 power-on
	check "$name: both come back by themselves, with their content" both_are_back
	check "$name: with no phantom key" eval "mark /run/keys && heard /run/keys ''"
	check "$name: and no violation" no_violation 0 1
}

both_are_back() {
	comes_online keypad && eventually circuit_has 0 registers "$keypad" &&
		comes_online small && eventually circuit_has 1 registers "$small"
}

# As after a boot, nothing but the unit loads i2c-dev, and DeviceAllow= has to find it.
rmmod i2c_dev
listen /run/keys "${member[@]}"
try 'plain I2C' no-ack-errno=121 'Remote I/O error' int
check 'INT interrupts' circuit_has 0 interrupts '[1-9]*'
try 'SMBus only' smbus-only 'No such device or address'

circuit 0 hold 0x72
check 'an address that a kernel driver takes, with the way out' \
	has_fault keypad '*kernel driver holds the address 0x72*unbind*'
check 'the other chip carries on' delivers 1 2 S2
circuit 0 hold 0
check 'the address is used again once it is free' both_are_back

# The kernel keeps a removed adapter until its node is closed.
circuit 0 unplug &
check 'a bus that has gone, with the way out' \
	has_fault keypad '*/dev/i2c-0 does not exist*enable I2C*'
check 'the daemon lets go of it' eventually test ! -e /sys/bus/i2c/devices/i2c-0
wait $!

clear_bench
circuit 0 plug ht16k33 i2c smbus-only no-i2c-blocks
circuit 1 plug ht16k33 i2c smbus-only no-i2c-blocks
circuit 2 plug ht16k33 i2c no-ack-errno=5
{
	board_section backpack adafruit-7seg 0 i2c
	section keypad ht16k33 1 i2c
	section elsewhere ht16k33 2 i2c && echo 'address = 0x71'
	section late tm1650 3 i2c
} | serve
check 'an adapter without I2C blocks drives a display' stores backpack 12:34 0 "$backpack"
check 'but not its keys, with the way out' has_fault keypad '*block reads*keys = no*'
check 'a wrong address is named' has_fault elsewhere '*not answer at 0x71*(Input/output error)*'
check 'a bus that is missing at the start' has_fault late '*/dev/i2c-3 does not exist*'
circuit 3 plug tm1650 i2c
check 'is used once it comes' stores late 7890 3 "$small"
check 'no violation in all that' no_violation 0 1 2 3
