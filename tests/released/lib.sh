# What the tests of the release and its recorder share. Each list_* function prints facts about the
# programs under test, one a line, so that an addition is a new line and a loss is a missing one.
# shellcheck shell=bash source=tests/client/lib.sh
. "$(dirname "$0")/../client/lib.sh"

release=$top/tests/released/1.0

# serve ARGUMENT... starts the daemon, in place of any that runs.
serve() {
	[[ ! -e $work/jobs/daemon ]] || stop daemon
	start daemon "$LEDKEYD" "$@"
	eventually busctl get-property org.ledkey1 /org/ledkey1 org.ledkey1.Manager Version
}

# keeps RELEASED TODAY fails if a line of the first file is missing from the second.
keeps() {
	local lost

	[[ -s $1 ]] || fail "$1 is empty" || return
	lost=$(comm -23 <(sort -u "$1") <(sort -u "$2"))
	[[ -z $lost ]] || fail "released, and lost:" "$lost"
}

# What the daemon understands of each configuration. The keys of a [panel] that the file does not
# set are left out, since a default may change, and the three ways to say "no" become one.
list_settings() {
	local file

	for file in "$release"/config/*.conf; do
		"$LEDKEYD" --check --config "$file" >"$work/checked"
		awk -v name="${file##*/}" '
			/^\[/ { section = $0; next }
			!/^[^#;].*[=:]/ { next }
			{ key = tolower($1); sub(/:$/, "", key); gsub(/_/, "-", key) }
			FILENAME == ARGV[1] { given[section, key]; next }
			section ~ /^\[panel/ { sub(/= (0|none)$/, "= no") }
			section !~ /^\[panel/ || (section, key) in given { print name, section, $0 }
		' "$file" "$work/checked"
	done
}

# Reads a help text, and prints its flags after a prefix, with VALUE behind those that take one.
flags_of() {
	sed -En "s/^  (--[a-z-]+) [A-Z].*/$1 \1 VALUE/p; t; s/^  (--[a-z-]+).*/$1 \1/p"
}

list_flags() {
	local command

	"$LEDKEYD" --help | flags_of ledkeyd
	ledctl --help | flags_of ledctl
	for command in $(ledctl --help | sed -n 's/^  \([a-z][a-z-]*\).*/\1/p'); do
		echo "ledctl $command"
		ledctl "$command" --help | flags_of "ledctl $command"
	done
}

# Reads JSON, and prints the path and the type of each value after a label. The value of "event"
# joins the label, since it decides which other fields there are.
fields_of() {
	jq -r --arg name "$1" '. as $object | paths as $path
		| [$name, $object.event // empty,
		   ($path | map(if type == "number" then "[]" else "." + . end) | add),
		   (getpath($path) | type)]
		| join(" ")' | sort -u
}

# fields LABEL ARGUMENT... runs ledctl to its end.
fields() {
	ledctl --json "${@:2}" >"$work/json"
	fields_of "$1" <"$work/json"
}

list_fields_of_results() {
	local panel

	fields version --version
	fields list list
	fields notify notify 1
	fields registers registers
	fields turns --panel pad turns
	fields led --panel small led
	ledctl --panel named led alarm blink
	ledctl --panel pad led red blink
	for panel in named pad; do
		ledctl --panel "$panel" inject press S0
		fields "keys:$panel" --panel "$panel" keys
		fields "status:$panel" --panel "$panel" status
		start watch ledctl --json --panel "$panel" watch
		eventually test -s "$work/watch.out"
		stop watch
		fields_of "watch:$panel" <"$work/watch.out"
	done
	ledctl --panel pad inject release S0
	ledctl --panel pad inject turn 1
	for _ in press release turn; do
		fields next --panel pad next
	done
}

list_fields_of_events() {
	listen monitor ledctl --json monitor
	ledctl inject press S0
	eventually grep -q hold "$work/monitor.out"
	ledctl inject release S0
	eventually grep -q release "$work/monitor.out"
	stop monitor
	fields_of monitor <"$work/monitor.out"

	listen monitor ledctl --json --panel pad monitor
	ledctl --panel pad inject turn 1
	eventually grep -q turn "$work/monitor.out"
	stop monitor
	fields_of monitor <"$work/monitor.out"

	listen wait ledctl --json wait
	ledctl inject tap S0
	ends 0 wait
	fields_of wait <"$work/wait.out"

	listen read ledctl --json read --length 1 --prompt 8
	eventually shows 8
	ledctl inject tap S1
	ends 0 read
	fields_of read <"$work/read.out"
}

list_fields_of_identify() {
	mkfifo "$work/answers"
	listen identify sh -c "exec ledctl --json identify <>$work/answers"
	printf '%s\n' 1 '' 0 2 bottom a b c d e f g dp >"$work/answers"
	eventually grep -q 'Press a key' "$work/identify.err"
	ledctl inject tap S3
	eventually grep -q 'That is S3' "$work/identify.err"
	printf 'ok\n\n' >"$work/answers"
	ends 0 identify
	fields_of identify <"$work/identify.out"
}

list_fields() {
	serve --config "$release/simulated.conf"
	list_fields_of_events
	list_fields_of_identify
	list_fields_of_results
}
