# shellcheck shell=bash
# A release's Debian system, made once and cached. See tree-hook for what it holds.

cache=${LEDKEY_VM_CACHE:-/var/tmp/ledkey-vm}

# No development files here, so the package has only its own dependencies to lean on.
guest_packages=(systemd systemd-sysv udev kmod dbus dbus-broker procps tzdata
	acl gpiod evtest libevdev2)

build_packages() {
	# The kernel's objtool needs libelf1.
	echo gcc libc6-dev libelf1 lintian
	sed -n '/^Build-Depends:/,/^[A-Z]/s/^ \([a-z0-9.+-]*\).*/\1/p' "$top/debian/control" |
		sed 's/^debhelper-compat$/debhelper/'
}

# bootstrap RELEASE DIR: from the host's Debian mirror, reached as the host reaches it.
bootstrap() {
	local mirror settings
	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
	settings=$(apt-config dump | grep -iE '^Acquire::(Check-|https?::Proxy)' || true)
	BUILD_PACKAGES=$(build_packages) mmdebstrap --mode=root --variant=apt \
		--include="${guest_packages[*]}" \
		--aptopt="Acquire::Retries \"3\"; $settings" \
		--dpkgopt=force-unsafe-io \
		--dpkgopt='path-exclude=/usr/share/doc/*' \
		--dpkgopt='path-include=/usr/share/doc/ledkey*' \
		--dpkgopt='path-exclude=/usr/share/locale/*' \
		--dpkgopt='path-exclude=/usr/share/man/*' \
		--dpkgopt='path-exclude=/usr/lib/udev/hwdb.d/*' \
		--customize-hook="$here/tree-hook" "$1" "$2/root" ${mirror:+"$mirror"}
}

# tree_path RELEASE: it changes with the recipe.
tree_path() {
	local key
	key=$({ cat "$here/tree.sh" "$here/tree-hook" && build_packages; } | sha256sum)
	echo "$cache/$1-${key:0:12}"
}

# need_tree RELEASE
need_tree() (
	local dir
	dir=$(tree_path "$1")
	mkdir -p "$cache"
	# Root runs what it finds here.
	if [[ ! -O $cache || -L $cache ]]; then
		echo "$cache belongs to another user: remove it, or set LEDKEY_VM_CACHE" >&2
		exit 1
	fi
	exec 9>"$cache/$1.lock"
	flock 9
	[[ -e $dir/complete ]] && exit
	rm -rf --one-file-system "$cache/$1"-*
	mkdir "$dir"
	bootstrap "$1" "$dir"
	touch "$dir/complete"
)
