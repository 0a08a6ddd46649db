#!/usr/bin/env bash
# Installs what is missing, builds, and runs `reticle ARGS`.
# With no arguments: the panel on the simulator or, with no display, `reticle simulate`.
set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages build
build reticle

if (($# > 0)); then
    exec "$root/build/reticle" "$@"
elif [[ -n ${DISPLAY:-} ]]; then
    exec "$root/build/reticle" --simulate --window 1280x800
else
    echo "There is no display, so here is the sample job on the simulator." >&2
    exec "$root/build/reticle" simulate --picture "$root/build/simulated-cut.png"
fi
