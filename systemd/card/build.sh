#!/usr/bin/env bash
# usage: build.sh FOLDER
# Gathers there what a builder copies onto the boot drive.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")

mkdir -p "$1/armcoach"
rm -rf "$1"/armcoach/{lib,armcoach_*.deb}
cp "$here"/{vendor-data,armcoach-readme.txt} "$1"
cp -r "$here"/{start.sh,../card.sh,../lib} "$1/armcoach"
"$here/../package/build.sh" "$1/armcoach" >/dev/null
echo "Copy all that is in $1 onto the card's boot drive."
