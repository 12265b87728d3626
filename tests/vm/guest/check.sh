# shellcheck shell=bash
# Assertions. Seconds are the guest's, which pass at once while it is idle.

case_name=
mkfifo /run/never
exec {never}<>/run/never

# Lets time pass without starting a process, which is slow here.
pause() {
	read -rt "$1" -u "$never" || true
}

fail() {
	echo "not ok - $case_name: $1"
	journalctl --quiet --unit=ledkeyd --lines=8 --output=short-monotonic | sed 's/^/#   /'
}

# check DESCRIPTION COMMAND...
check() {
	local description=$1
	shift
	if "$@" >/run/check.log 2>&1; then
		echo "ok - $case_name: $description"
	else
		fail "$description"
		tail -n 25 /run/check.log | sed 's/^/# /'
	fi
}

# Sets now_cs. Unlike $SECONDS, it does not follow a stepped clock.
read_uptime() {
	read -r now_cs _ </proc/uptime
	now_cs=$((10#${now_cs/./}))
}

# within SECONDS COMMAND...: tries the command until it succeeds, less and less often.
within() {
	local now_cs deadline_cs interval interval_ms=20
	read_uptime
	deadline_cs=$((now_cs + $1 * 100))
	shift
	until "$@" >/run/attempt.log 2>&1; do
		read_uptime
		if ((now_cs > deadline_cs)); then
			echo "# timed out: $*"
			sed 's/^/# /' /run/attempt.log
			return 1
		fi
		printf -v interval 0.%03d "$interval_ms"
		pause "$interval"
		interval_ms=$((interval_ms < 400 ? interval_ms * 2 : interval_ms))
	done
}

eventually() {
	within 10 "$@"
}

# matches TEXT PATTERN, a shell pattern
matches() {
	# shellcheck disable=SC2053
	[[ $1 == $2 ]] && return
	printf 'expected: %s\nobserved: %s\n' "$2" "$1"
	return 1
}

# prints PATTERN COMMAND...
prints() {
	local output
	if ! output=$("${@:2}" 2>&1); then
		echo "failed: $output"
		return 1
	fi
	matches "$output" "$1"
}

# refuses PATTERN COMMAND...
refuses() {
	local output
	if output=$("${@:2}" 2>&1); then
		echo "succeeded: $output"
		return 1
	fi
	matches "$output" "$1"
}

# holds FILE PATTERN
holds() {
	matches "$(<"$1")" "$2"
}

# lacks FILE REGEX
lacks() {
	[[ -e $1 ]] && ! grep -E "$2" "$1"
}

stop_jobs() {
	local job
	for job in $(jobs -p); do
		kill "$job" 2>/dev/null || true
		wait "$job" 2>/dev/null || true
	done
}
