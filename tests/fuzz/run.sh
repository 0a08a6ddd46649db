#!/usr/bin/env bash
# tests/fuzz/run.sh [SECONDS]: fuzzes the G-code reader and writers, with ASan and UBSan.
# Needs clang-19 and libclang-rt-19-dev. The corpus and any findings stay in build/fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."
out=build/fuzz
mkdir -p "$out/corpus"

flags=(-std=c++20 -O1 -g1 -I. -fsanitize=fuzzer -fsanitize=address -fsanitize=undefined
    -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
mapfile -t sources < <(find core/gcode tests/fuzz -name '*.cpp')
objects=()
for source in "${sources[@]}" core/base/{files,text}.cpp; do
    objects+=("$out/${source//\//_}.o")
    ccache clang++-19 "${flags[@]}" -c "$source" -o "${objects[-1]}"
done
clang++-19 "${flags[@]}" "${objects[@]}" -lfmt -o "$out/gcode_fuzzer"

"$out/gcode_fuzzer" -max_total_time="${1:-300}" -max_len=600 -timeout=20 -print_final_stats=1 \
    -artifact_prefix="$out/" "$out/corpus" tests/fuzz/seeds
