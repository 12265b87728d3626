#!/bin/bash
# A script that was written for the release finds every D-Bus member, command, flag and JSON field.
# shellcheck source=tests/released/lib.sh
. "$(dirname "$0")/lib.sh"

# Reads introspection XML, and prints a line for each member with its signature. A property whose
# changes are signalled gets a second line.
members_of() {
	awk -v RS='<' '
		function attribute(name) {
			if (!match($0, "[ \t]" name "=\"[^\"]*"))
				return ""
			return substr($0, RSTART + length(name) + 3, RLENGTH - length(name) - 3)
		}
		function finish() {
			if (member && interface ~ /^org\.ledkey1\./)
				print member (signalled ? "\n" member " signalled" : "")
			member = ""
		}
		$1 == "interface" { finish(); interface = attribute("name") }
		$1 ~ /^(method|signal|property)$/ {
			finish()
			member = $1 " " interface "." attribute("name")
			signalled = $1 == "property"
			if (signalled)
				member = member " " attribute("type") " " substr(attribute("access"), 1, 4)
		}
		$1 == "arg" { member = member " " attribute("direction") ":" attribute("type") }
		/^annotation.*EmitsChangedSignal/ { signalled = attribute("value") == "true" }
		END { finish() }'
}

# serves PATH INTERFACE... wants every released member of those interfaces on the object.
serves() {
	local interface

	busctl introspect --xml-interface org.ledkey1 "/org/ledkey1$1" | members_of >"$work/today"
	for interface in "${@:2}"; do
		members_of <"$release/org.ledkey1.xml" | grep -F " org.ledkey1.$interface." >"$work/then"
		keeps "$work/then" "$work/today"
	done
}

test_dbus_members_and_signatures() {
	serve --simulate bc7277 --simulate sk5279a --simulate matrix8p
	serves '' Manager
	serves /panel/bc7277 Panel Display Leds Keypad Registers Simulator
	serves /panel/sk5279a Panel Display Leds Keypad Registers Simulator
	serves /panel/matrix8p Panel Leds Keypad Simulator
}

test_json_fields_and_types() {
	list_fields >"$work/today"
	keeps "$release/json.list" "$work/today"
}

test_commands_and_flags_are_offered() {
	list_flags >"$work/today"
	keeps "$release/flags.list" "$work/today"
}

test_ledctl_calls_end_as_they_did() {
	local words status id

	serve --config "$release/simulated.conf"
	while read -ra words; do
		[[ ${words[0]} != '#' ]] || continue
		status=0
		# The list has the id that its notice got at the time. A script uses the one it is given.
		case ${words[1]} in
		notify) id=$(query .id "${words[@]:1}") || status=$? ;;
		dismiss) ledctl dismiss "${words[2]/#1/$id}" || status=$? ;;
		*) ledctl "${words[@]:1}" >/dev/null </dev/null || status=$? ;;
		esac
		same "${words[*]}" "$status ${words[*]:1}"
	done <"$release/ledctl.calls"
}

test_ledkeyd_flags_work() {
	mkdir "$work/traces" "$work/state"
	serve --simulate bc7278 --user --verbose --trace "$work/traces" --state-dir "$work/state"
	ledctl show 1
	stop daemon
	test -s "$work/traces/bc7278.vcd"
	test -s "$work/state/bc7278.state"
	"$LEDKEYD" --park --config "$release/simulated.conf"
	mentions '^ledkeyd [0-9]' "$LEDKEYD" --version
	fails 2 nonesuch "$LEDKEYD" --nonesuch
	fails 78 nonesuch "$LEDKEYD" --check --simulate nonesuch
}

tap_main
