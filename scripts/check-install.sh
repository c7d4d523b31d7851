#!/usr/bin/env bash
# Usage: scripts/check-install.sh
#
# Installs luciola outside the checkout, from a release archive and from a clone.
# Each copy must register its kernel, and run and verify the quick start, which
# Jupyter then executes too. PYTHON names an interpreter that has nbconvert.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-/usr/bin/python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# check NAME BINARY NOTEBOOK, as a user who has nothing else
check() (
	mkdir "$work/home-$1"
	cd "$work/home-$1"
	cp "$3" quickstart.ipynb
	export HOME=$PWD JUPYTER_DATA_DIR=$PWD/jupyter
	unset LUCIOLA_DATA XDG_CACHE_HOME
	"$2" --version
	"$2" install
	cmp "$2" jupyter/kernels/luciola/luciola
	"$2" run quickstart.ipynb -o quickstart.html >/dev/null
	"$2" verify quickstart.html | tail -n 1
	"$python" -m nbconvert --log-level WARN --to notebook --execute quickstart.ipynb --output jupyter.ipynb
	"$2" verify jupyter.ipynb | tail -n 1
	echo "ok: installed from the $1"
)

# With the flags of an ordinary build, Go's cache already has the dependencies.
archive=$(GOFLAGS=$(go env GOFLAGS) CGO_ENABLED=$(go env CGO_ENABLED) \
	"$checkout/scripts/release.sh" dist "$(go env GOOS)/$(go env GOARCH)")
mkdir release
tar -xzf "$archive" -C release --strip-components 1
check archive "$work/release/luciola" "$work/release/notebooks/quickstart.ipynb"

git clone --quiet --depth 1 "file://$checkout" clone
(cd clone && GOBIN=$work/bin go install .)
mv clone/notebooks/quickstart.ipynb .
rm -rf clone
check clone "$work/bin/luciola" "$work/quickstart.ipynb"
