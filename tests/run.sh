#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest: `-R grbl`, say.
set -euo pipefail
# shellcheck source=packaging/setup.sh
source "$(dirname "$0")/../packaging/setup.sh"

install_packages build test
build all
"$root/tests/fetch_rs274.sh" || echo "LinuxCNC's rs274 could not be fetched." >&2

ctest --test-dir "$root/build" --output-on-failure --no-tests=error --parallel "$(nproc)" "$@"
grep -h '^SKIPPED' "$root/build/Testing/Temporary/LastTest.log" | sort -u || true
