#!/usr/bin/env bash
# Usage: scripts/check-api.sh
#
# Fails if a Go program that was written against a release may no longer compile.
# It compares the exported API of every package outside "internal" by apicheck,
# and then checks that apicheck does notice a break.
set -euo pipefail

releases=(
	1912afe892b41d572d4b7e24fed99a0e16d5f823
	700b4b090db104bf384ce5132866c995d3922b28
)

# A release keeps its folder from one check to the next, so that Go compiles it only once.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/luciola-ci/releases
mkdir -p "$cache"
work=$(mktemp -d "$cache/work.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$(dirname "$0")/.."
go build -o "$work/apicheck" ./scripts/apicheck

for release in "${releases[@]}"; do
	if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
		git fetch --quiet --unshallow || { echo "this clone lacks the release $release"; exit 1; }
	fi
	if [[ ! -d $cache/$release ]]; then
		git archive --prefix="$release/" "$release" | tar -x -C "$work"
		mv "$work/$release" "$cache/"
	fi
	"$work/apicheck" "$cache/$release" . ||
		{ echo "this breaks programs that were written against release ${release:0:7}"; exit 1; }
	echo "ok: the Go API of release ${release:0:7} is whole"
done

# Read backwards, every addition since the first release is a break.
found=$("$work/apicheck" . "$cache/${releases[0]}" 2>&1) || true
[[ $found == *solver.CheckEngine\ is* ]] || { echo "apicheck did not notice a removed function"; exit 1; }
