#!/bin/bash
# identify, answered by a person who looks at a board that the two orders cannot describe.
# shellcheck source=tests/client/lib.sh
. "$(dirname "$0")/lib.sh"

mkdir "$work/boards"
cat >"$work/boards/wrong.conf" <<-EOF
	[board]
	chip = bc7276
	[digits]
	0 = D0 D1 D2 D3 D4 D5 D6
	[keys]
	S5 = up
	S2 = down
EOF
cat >"$work/boards/spaced.conf" <<-EOF
	[board]
	chip = bc7276
	[digits]
	0 = D0 D1 D2 D3 D4 D5 D6 D7
	1 = D16 D17 D18 D19 D20 D21 D22 D23
	[leds]
	power = D8
EOF
cat >"$work/base.conf" <<-EOF
	[panel front]
	chip = bc7276
	simulate = yes

	[panel boarded]
	board = wrong
	simulate = yes

	[panel spaced]
	board = spaced
	simulate = yes
EOF
cp "$work/base.conf" "$work/ledkeyd.conf"

SEVEN=(a b c d e f g)
FOURTEEN=(a b c d e f g1 g2 h i j k l m)

# The truth: what each of the chip's outputs lights, as POSITION.SEGMENT or a name.
soldered=() digits=0 segments=7 dots=bottom colon=''

# Sets `lit` to what is lit. The first 16 registers hold the outputs, a zero bit for a lit one.
look() {
	local bytes code

	read -ra bytes <<<"$(property "${LEDCTL_PANEL-front}" Registers Shadow)"
	lit=()
	for code in "${!soldered[@]}"; do
		((bytes[1 + code / 8] >> code % 8 & 1)) || lit+=("${soldered[code]}")
	done
}

# Sets `said` to the shortest words for what is lit.
describe() {
	local position name rest=" ${lit[*]} " names=("${SEVEN[@]}") whole

	((segments == 7)) || names=("${FOURTEEN[@]}")
	said=''
	for ((position = 0; position < digits; position++)); do
		whole=$rest
		for name in "${names[@]}"; do
			[[ $whole == *" $position.$name "* ]] || continue 2
			whole=${whole/ $position.$name / }
		done
		rest=${whole/ $position.dp / } said+=" $position"
	done
	for name in "${names[@]}" dp; do
		whole=$rest
		for ((position = 0; position < digits; position++)); do
			[[ $whole == *" $position.$name "* ]] || continue 2
			whole=${whole/ $position.$name / }
		done
		rest=$whole said+=" $name"
	done
	read -r said <<<"$said$rest"
}

reply() {
	look
	describe
	case $1 in
	*'at position: ') [[ $said =~ ^[0-9]*$ ]] || said='?' ;;
	*'is segment: ') [[ $said =~ ^([a-g]|dp|colon|)$ ]] || said='?' ;;
	*'How many digits'*) said=$digits ;;
	*'7 or 14'*) said=$segments ;;
	*'or the top'*) said=$dots ;;
	*'anything light'*) said=${said:+yes} ;;
	*'of the colon'*) said=$colon ;;
	*'Press a key'*) said='' ;;
	"${slip_at-never}"*) said=$slip ;;
	esac
}

# interview ARGUMENT... leaves the result in boards/found.conf, and counts the questions.
interview() {
	local line='' c from to

	rm -f "$work"/{from,to}
	mkfifo "$work"/{from,to}
	start identify sh -c "exec ledctl identify $* <>$work/to 2>$work/from"
	exec {to}<>"$work/to" {from}<"$work/from"
	questions=0
	while IFS= read -rN1 -t "$PATIENCE" -u "$from" c; do
		line+=$c
		[[ $c != $'\n' ]] || line=''
		[[ $line =~ (position:|segment:|lights:|there\?|\]|finish\.)\ $ ]] || continue
		reply "$line"
		echo "$line$said" >&2
		echo "$said" >&"$to"
		line='' questions=$((questions + 1))
		((questions < 200))
	done
	exec {to}>&- {from}<&-
	ends 0 identify
	cp "$work/identify.out" "$work/boards/found.conf"
}

use_found_board() {
	printf '[panel found]\nboard = found\nsimulate = yes\n' |
		cat "$work/base.conf" - >"$work/ledkeyd.conf"
	restart_daemon
	export LEDCTL_PANEL=found
}

# With the new board, each name must stand for the output that it is soldered to, and no other.
is_right() {
	local code

	use_found_board
	for code in "${!soldered[@]}"; do
		mentions "^usuub $code " busctl call org.ledkey1 /org/ledkey1/panel/found \
			org.ledkey1.Leds LookUpLed s "${soldered[code]}"
	done
	prints "${#soldered[@]}" query '.leds | length' led
}

# solder 'EXPRESSION of p and s' SEGMENT...
solder() {
	local p s names=("${@:2}")

	for ((p = 0; p < digits; p++)); do
		for s in "${!names[@]}"; do
			soldered[$1]=$p.${names[s]}
		done
	done
}

test_transposed_ram_is_noticed() {
	digits=8
	solder 's * 16 + 7 - p' "${SEVEN[@]}" dp
	interview
	((questions <= 30))
	is_right
	ledctl show 1.
	look
	same '0.b 0.c 0.dp' "${lit[*]}"
}

test_a_colon_missing_dots_and_loose_leds() {
	digits=4 colon=2
	solder 'p * 8 + s' "${SEVEN[@]}"
	soldered[7]=0.dp soldered[15]=colon soldered[100]=power soldered[101]='a=b'
	interview
	is_right
	prints 2 property found Display ColonAfter
	prints '4 16639 255 255 255' property found Display Fitted14
}

test_one_digit_that_differs_is_noticed() {
	digits=3
	solder 'p * 8 + s' "${SEVEN[@]}" dp
	soldered[16]=2.e soldered[20]=2.a
	interview
	is_right
}

test_any_output_for_any_of_14_segments() {
	digits=4 segments=14
	solder '(p * 15 + s) * 37 % 128' "${FOURTEEN[@]}" dp
	interview
	((questions <= 30))
	is_right
	prints 14 property found Display SegmentCount
}

test_upside_down() {
	digits=4 dots=top colon=0
	solder 's * 8 + p' "${SEVEN[@]}"
	soldered[60]='colon'
	interview --board
	is_right
	prints 0 property found Display ColonAfter
}

test_a_slip_is_asked_about_again() {
	digits=2 slip_at='Column 2 ' slip='0.b 1.c'
	solder 'p * 8 + s' "${SEVEN[@]}" dp
	interview --board
	is_right
}

test_plain_wiring_takes_few_questions() {
	digits=4
	solder 'p * 8 + s' "${SEVEN[@]}" dp
	interview --board
	same 18 "$questions"
	is_right
}

test_a_wrong_board_hides_nothing() {
	export LEDCTL_PANEL=boarded
	digits=2
	solder '64 + p * 16 + s' "${SEVEN[@]}" dp
	interview
	look
	same '' "${lit[*]}"
	is_right
	prints $'up\ndown' ledctl keys --all
	mentions '^1,1 = up$' cat "$work/boards/found.conf"
}

test_the_orders_apply_to_a_boards_digits() {
	export LEDCTL_PANEL=spaced
	digits=2
	solder '(1 - p) * 16 + 7 - s' "${SEVEN[@]}" dp
	soldered[8]=power
	interview
	wrote identify '# In [panel spaced]:' 'digits = 2' 'digit-order = 1 0' \
		'segment-order = dp g f e d c b a' 'upside-down = no'

	soldered[24]=alarm
	interview
	is_right
}

test_bad_answers_and_json() {
	printf '%s\n' 65 1 9 '' '' 1 0.h D3 0 '' '' a b c d e f g '' '' >"$work/script"
	mentions '^0 = D0 D1 D2 D3 D4 D5 D6$' query .board_file identify --board \
		<"$work/script" 2>"$work/questions"
	mentions "no segment 'h'" cat "$work/questions"
	mentions "'D3' is the name of an output" cat "$work/questions"
	fails 1 'no digit lit' ledctl identify --board <<<0
	fails 1 'no output 128' busctl call org.ledkey1 /org/ledkey1/panel/front \
		org.ledkey1.Leds ShowOutputs aq 1 128
}

test_the_board_is_listed() {
	mentions '^boarded +bc7276 +wrong +simulator' ledctl list
	mentions '^Board: +wrong$' ledctl --panel boarded status
	prints '["","wrong"]' query '[.panels[:2][].board]' list
	prints wrong query .board --panel boarded status
}

tap_main
