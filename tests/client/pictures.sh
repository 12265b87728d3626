#!/bin/bash
# The pictures of boards: 14 segments, a colon, missing dots, many digits, and scattered keys.
# shellcheck source=tests/client/lib.sh
. "$(dirname "$0")/lib.sh"

# digits COUNT OUTPUTS prints a [digits] section, with an address every 16 outputs.
digits() {
	local address

	echo '[digits]'
	for ((address = 0; address < $1; address++)); do
		echo "$address = $(seq -s ' ' -f D%g $((address * 16)) $((address * 16 + $2 - 1)))"
	done
}

mkdir "$work/boards"
printf '%s\n' '[board]' 'chip = bc7276' "$(digits 8 15)" '[glyphs]' '→ = g j m' 'x = a' \
	>"$work/boards/alpha.conf"
printf '%s\n' '[board]' 'chip = bc7276' "$(digits 4 7)" '[leds]' 'colon = D23' \
	'[keys]' 'S15 = one' 'S0 = two' 'S9 = three' >"$work/boards/clock.conf"
{
	printf '%s\n' '[board]' 'chip = bc7276' "$(digits 1 7)" '[leds]'
	for code in {8..127}; do
		echo "a_lamp_with_number_$code = D$code"
	done
} >"$work/boards/lamps.conf"
cat >"$work/ledkeyd.conf" <<-EOF
	[panel front]
	board = alpha
	simulate = yes

	[glyphs front]
	x = d h

	[panel clock]
	board = clock
	simulate = yes

	[leds clock]
	ticker = colon

	[panel lamps]
	board = lamps
	simulate = yes
EOF

term() {
	tmux -u -S "$work/tmux" -f /dev/null "$@"
}

sees() {
	eventually mentions "$1" term capture-pane -p
}

# open COLUMNS ROWS COMMAND
open() {
	start tmux tmux -u -S "$work/tmux" -f /dev/null -D
	eventually term -N new-session -d -x "$1" -y "$2" "$3; echo ended; read -r _"
}

# LeakSanitizer spins for ever in a program that exits because its terminal has hung up.
quit() {
	term send-keys q
	sees '^ended$'
}

words() {
	prints "$1" query ".display.segments14[:${2-2}]" status
}

test_text_numbers_and_digits_use_the_font() {
	ledctl show TX
	words "[$((0x1201)),$((0x2d00))]"
	ledctl show →x
	words "[$((0x24c0)),$((0x0108))]"
	ledctl digit 0 13
	words "[$((0x120f))]" 1
	ledctl number 1.1111111
	words "[$((0x4406)),$((0x0406))]"
}

test_words_and_segment_names() {
	ledctl segments 0x3f00 80
	words '[16128,128]'
	ledctl segments 40 80
	words '[192,16384]'
	ledctl segment 0 g1 off
	ledctl segment 1 m on
	ledctl blink 1.m on
	words '[128,24576]'
	mentions 'Blinking: +position 1$' ledctl status
	fails 2 'out of range' ledctl segments 8000
	fails 2 'not a hexadecimal word' ledctl segments 12345
	fails 1 'seven segments' ledctl --panel clock segments 0100
}

test_status_draws_14_segments() {
	ledctl segments 7fff 0900
	mentions '^\| \|\\\|/\|  \\ ' ledctl status
	mentions '^\| \|/\|\\\|  / ' ledctl status
	mentions '^\|  --- \. ' ledctl status
}

test_the_colon_stands_between_the_digits() {
	ledctl --panel clock show 88:88
	mentions '^\| \|_\| \|_\| o \|_\| \|_\|  \|$' ledctl --panel clock status
	ledctl --panel clock show 8888
	mentions '^\| \|_\| \|_\|   \|_\| \|_\|  \|$' ledctl --panel clock status
}

test_missing_dots_and_scattered_keys() {
	open 80 24 'ledctl --panel clock watch'
	sees '▀▀▀▀    ▀▀▀▀      ▀▀▀▀    ▀▀▀▀ *$'
	sees 'one +two +three'
	quit
}

test_digits_wrap_and_then_shrink() {
	ledctl show TTTTXXXX
	open 50 24 'NO_COLOR=1 ledctl watch'
	sees '│  (▀▀▀█▀▀▀  ){4}│'
	sees '│  (▀▄   ▄▀  ){4}│'
	term resize-window -x 50 -y 14
	sees '│ (⠉⢹⠉⠁){4}'
	sees 'S15'
	quit
}

test_many_leds_leave_room_for_the_rest() {
	ledctl --panel lamps led a_lamp_with_number_9 on
	open 80 24 'ledctl --panel lamps watch'
	sees '○●(○){70}'
	sees 'q quit'
	quit
}

tap_main
