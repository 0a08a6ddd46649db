#!/usr/bin/env bash
# Unpacks LinuxCNC's interpreter, the tests' judge of G-code, into the user's cache folder.
# Nothing is installed. Without it those tests are skipped.
set -euo pipefail

folder=${XDG_CACHE_HOME:-$HOME/.cache}/reticle-rs274
[[ -x $folder/usr/bin/rs274 ]] && exit

mkdir -p "$(dirname "$folder")"
work=$(mktemp -d "$folder.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
timeout 300 apt-get download -qq \
    linuxcnc-uspace libboost-python1.74.0 libpython3.11 libedit2 >&2 </dev/null
for package in ./*.deb; do dpkg -x "$package" unpacked; done
mv -T unpacked "$folder"
