#!/usr/bin/env bash
# find_bench.sh [RUNS]: finds and cuts each part on the simulator, set-up included, and prints the
# table in docs/finding.md. The first three runs are at 0, 30 and 45 degrees; the rest lie anywhere.
set -euo pipefail
reticle=$(dirname "$0")/../../build/reticle
runs=${1:-10}
angles=(0 30 45)

# shellcheck disable=SC2016 # the names are jq's
summary='def worst(f): [.[] | f | values] | if length == 0 then "" else max * 1000 | round / 1000 end;
    def covered: [.[] | .overhead, .refined | values | .error <= .uncertainty];
    "| \($name) | \(map(select(.completed)) | length) of \(length) | \(worst(.overhead.error))" +
    " | \(worst(.overhead.angle_error)) | \(worst(.refined.error)) | \(worst(.max_error))" +
    " | \(covered | if length == 0 then "" else "\(map(select(.)) | length) of \(length)" end) |"'

row() {
    local name=$1 run place
    shift
    for ((run = 0; run < runs; ++run)); do
        ((run > 0)) || RANDOM=1
        place=(--place "$((120 + RANDOM % 170)),$((125 + RANDOM % 50)),${angles[run]:-$((RANDOM % 360))}")
        ((run < 3)) || place+=(--thickness "$((run % 2 == 1 ? 25 : 3 + RANDOM % 22))")
        [[ $1 == --bow ]] && place=(--place "$((60 + RANDOM % 60)),$((60 + RANDOM % 30)),$((RANDOM % 21 - 10))")
        "$reticle" simulate "$@" "${place[@]}" --seed $((run + 1)) --json || true
    done | jq -rs --arg name "$name" "$summary"
}

echo "| Piece | Cut | From overhead, mm | Degrees | Refined, mm | The cut, mm | Within the uncertainty |"
echo "|---|---|---|---|---|---|---|"
row "Plate, by its corner" --find corner
row "Plate, by its corner, with the probe" --find corner --refine probe
for part in plate cam disc; do row "${part^}, by its outline" --find outline --part $part; done
row "300 x 200 mm print, bowed by 1 mm" --bow 1
