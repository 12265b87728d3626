#!/bin/bash
# Each relative link in the README and in docs/ leads to a file, and to a heading if it names one.
set -euo pipefail
shopt -s globstar
export LC_ALL=C.UTF-8

root=$(cd "$(dirname "$0")/../.." && pwd)
count=0

# Prints a page without its code blocks.
prose() {
	awk '/^ *```/ { code = !code; next } !code' "$1"
}

# Prints the anchor of each heading, as GitHub makes it.
anchors() {
	prose "$1" | sed -nE '/^#+ / { s/^#+ //; s/[^[:alnum:] _-]//g; s/ /-/g; s/.*/\L&/p }'
}

# Prints the relative links of a page that lead nowhere.
broken_links() {
	local link file

	while read -r link; do
		file=${link%%#*}
		file=${file:+${1%/*}/$file}
		if [[ ! -e ${file:=$1} ]]; then
			echo "$link"
		elif [[ $link == *#* ]] && ! grep -qxF -- "${link#*#}" < <(anchors "$file"); then
			echo "$link"
		fi
	done < <(prose "$1" | grep -oP '\]\(\K(?![a-z]+:)[^)]+')
}

# expect PAGE LINKS DESCRIPTION
expect() {
	local broken

	broken=$(broken_links "$1" | paste -sd ' ')
	count=$((count + 1))
	if [[ $broken == "$2" ]]; then
		echo "ok $count - $3"
	else
		echo "not ok $count - $3"
		echo "$1 has these broken links: $broken" >&2
	fi
}

sample=$(mktemp)
trap 'rm -f "$sample"' EXIT
printf '%s\n' '# A, b' '[1](#a-b) [2](#c) [3](gone.md) [4](https://example.org)' >"$sample"
expect "$sample" '#c gone.md' "a missing heading and a missing file are found"

for page in "$root"/README.md "$root"/docs/**/*.md; do
	expect "$page" '' "the links of ${page#"$root"/} resolve"
done
echo "1..$count"
