# shellcheck shell=sh
# What the units' scripts share. They take their settings from the environment.

# The tests point this at a tree of their own.
# shellcheck disable=SC2034
sys=${SYSFS_PATH:-/sys}

# Status 2 tells systemd that a restart would not help.
refuse() {
	echo "$1. The settings are in units.conf, beside ledkeyd.conf." >&2
	exit 2
}

# An offline panel takes the change too, and shows it when it is back.
change() {
	ledctl --no-wait "$@"
}

# Until this is called, systemctl waits, and so can report a bad setting.
ready() {
	[ -z "${NOTIFY_SOCKET-}" ] || systemd-notify --ready
	unset NOTIFY_SOCKET
}

# rest SECONDS ends a round.
rest() {
	ready
	sleep "$1"
}
