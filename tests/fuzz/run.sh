#!/usr/bin/env bash
# tests/fuzz/run.sh [SECONDS] [gcode|drawing]: fuzzes the G-code reader and writers, or the DXF and
# SVG readers, with ASan and UBSan.
# Needs clang-19 and libclang-rt-19-dev. The corpus and any findings stay in build/fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."
target=${2:-gcode}
out=build/fuzz/$target
mkdir -p "$out/corpus"

flags=(-std=c++20 -O1 -g1 -I. -fsanitize=fuzzer -fsanitize=address -fsanitize=undefined
    -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
if [[ $target == gcode ]]; then
    mapfile -t sources < <(find core/gcode -name '*.cpp')
    seeds=tests/fuzz/seeds longest=600 libraries=(-lfmt)
else
    sources=(core/artwork/{drawing,join,pen}.cpp core/artwork/{dxf,svg}/*.cpp
        core/artwork/outline/{figures,from_drawing}.cpp core/geometry/{contour,region}.cpp)
    seeds=tests/fuzz/drawing_seeds longest=2000 libraries=(-lfmt -lpugixml -lpolyclipping)
    flags+=(-isystem /usr/include/polyclipping)
fi
objects=()
for source in "${sources[@]}" "tests/fuzz/${target}_fuzzer.cpp" core/base/{files,text,words}.cpp; do
    objects+=("$out/${source//\//_}.o")
    ccache clang++-19 "${flags[@]}" -c "$source" -o "${objects[-1]}"
done
clang++-19 "${flags[@]}" "${objects[@]}" "${libraries[@]}" -o "$out/fuzzer"

"$out/fuzzer" -max_total_time="${1:-300}" -max_len="$longest" -timeout=20 -print_final_stats=1 \
    -artifact_prefix="$out/" "$out/corpus" "$seeds"
