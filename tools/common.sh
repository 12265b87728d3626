# Sourced by the scripts beside it: install what is missing, and build.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# shellcheck disable=SC2034 # for the scripts that source this one
build_packages=(gcc libc6-dev meson ninja-build pkgconf libsystemd-dev libgpiod-dev libinih-dev
	libevdev-dev dbus-daemon systemd)

say() {
	echo "${0##*/}: $*" >&2
}

# quietly COMMAND... shows the command's output only if it fails.
quietly() {
	local output

	output=$("$@" 2>&1 </dev/null) && return
	printf '%s\n' "$output" >&2
	return 1
}

# need_packages PACKAGE... installs those of the Debian packages that are missing.
need_packages() {
	local package missing=() sudo=()

	if ! command -v dpkg-query >/dev/null; then
		say "this is not Debian; going on, but it needs the equivalents of: $*"
		return
	fi
	for package; do
		[[ $(dpkg-query -Wf '${db:Status-Status} ' "$package" 2>/dev/null) == installed* ]] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0

	if ((EUID != 0)); then
		if ! command -v sudo >/dev/null; then
			say "as root, run: apt-get install ${missing[*]}"
			return 1
		fi
		sudo=(sudo)
	fi
	say "installing ${missing[*]}"
	# One broken source fails the update, yet seldom the installation.
	quietly "${sudo[@]}" apt-get update || true
	quietly "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}

# build DIR [MESON OPTION...] builds into DIR, such as build/demo, from the top of the tree.
build() (
	local dir=$1 again=()
	shift

	cd "$root" || exit
	if [[ -e $dir/build.ninja ]]; then
		again=(--reconfigure)
	else
		say "building in $dir"
	fi
	quietly meson setup "${again[@]}" "$dir" "$@" && quietly meson compile -C "$dir"
)
