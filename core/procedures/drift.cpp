#include "core/procedures/drift.hpp"

#include "core/procedures/travel.hpp"
#include "core/procedures/view.hpp"

namespace reticle {
namespace {

/// Longer than the backlash, which must be taken up the same way for every picture.
constexpr Vec2 run_up{1, 1};
constexpr Vec2 sidestep{1.2, 1.2};
/// Two frames of a mark at rest agree to well within this.
constexpr double steady_px = 0.75;
/// What is left of the camera's tilt after calibration, for each millimetre between two heights.
constexpr double lean_doubt = 0.003;

void step_to(Rig& rig, Vec2 xy) {
    const auto level = [](Vec2 to) { return gcode::MachineMove{with_z(to, 0), xy_axes}; };
    rig.run({gcode::Spindle{}, level(xy - run_up), level(xy)});
}

/// The mark nearest the middle, with its place counted from there, at the calibration's scale.
std::optional<Sighting> nearest_mark(Rig& rig, const Calibration& head) {
    const View view = view_from(rig.look(head.lag), with_z(-head.offset, 0), head);
    std::optional<Sighting> best;
    for (const Sighting& seen : sightings(view)) {
        // The label that a dot is printed on is a mark too, but it is not always all in view.
        if (!best || (seen.size < best->size && length(seen.table - best->table) < best->size / 4))
            best = seen;
    }
    return best;
}

/// With the tool at `xy`. The mark is seldom as far from the lens as the stock was at calibration,
/// so the scale comes from a step aside. That also shows up a picture that has frozen.
std::optional<Mark> measure_from(Rig& rig, const Calibration& head, Vec2 xy) {
    step_to(rig, xy - sidestep);
    const auto aside = nearest_mark(rig, head);
    if (!aside) return std::nullopt;
    step_to(rig, xy);
    const auto first = nearest_mark(rig, head);
    const auto second = nearest_mark(rig, head);
    if (!first || !second ||
        length(first->table - second->table) > steady_px * head.optics.mm_per_px()) {
        return std::nullopt;
    }
    const Vec2 seen = (first->table + second->table) / 2;
    const Vec2 moved = aside->table - seen;
    const double scale = length(sidestep) / std::max(length(moved), 1e-6);
    if (scale > 4 || length(moved * scale - sidestep) > 0.1 * length(sidestep)) {
        throw Refusal(
            tr("The picture does not follow the machine. Check that the camera has not frozen."));
    }
    return Mark{rig.status().position.xy() + head.offset + seen * scale, second->shape,
                second->size * scale};
}

}  // namespace

void DriftLog::add(DriftLook look, const DriftSighting& seen, double threshold) {
    if (first) {
        look.drift = first->table - seen.table;
        const double allowed = threshold + lean_doubt * std::abs(seen.height - first->height);
        look.verdict =
            length(look.drift) > allowed ? DriftLook::Verdict::drifted : DriftLook::Verdict::steady;
    } else {
        look.verdict = DriftLook::Verdict::first;
        first = seen;
    }
    looks.push_back(std::move(look));
}

DriftMark learn_drift_mark(Rig& rig, const Calibration& head, double safe_height) {
    // Its place is stored, and means nothing after the next start unless the machine is homed.
    if (!rig.status().homed) throw Refusal(tr("Home the machine first."));
    rig.say(tr("Measuring the drift mark"));
    lift(rig, safe_height);
    std::optional<Mark> mark = measure_from(rig, head, rig.status().position.xy());
    if (mark) mark = measure_from(rig, head, mark->centre - head.offset);
    if (!mark || mark->size < 1) {
        throw Refusal(
            tr("No mark shows. Zero Z, then jog the camera over a dark dot or square of "
               "3 to 8 mm that is stuck to the table."));
    }
    return {*mark, rig.status().position.z};
}

DriftSighting sight_drift_mark(Rig& rig, const Calibration& head, const DriftMark& drift,
                               double height, double safe_height) {
    rig.say(tr("Looking at the drift mark"));
    rig.glance();  // a dead camera is refused before anything moves
    const ControllerStatus now = rig.status();
    // Z zero is this tool's, so this clears the stock however long the tool is.
    double z = std::max(height, now.offsets.origin.z + safe_height);
    if (now.travel) z = std::min(z, now.travel->clear.max.z);
    const Vec2 lean = head.lean * (z - drift.height);
    const Vec2 xy = drift.mark.centre - head.offset - lean;
    if (!rig.can_reach(xy))
        throw Refusal(tr("It is beyond the camera's travel, or too near a clamp."));

    find_way_to(rig, xy, z - now.offsets.origin.z);
    go_to(rig, xy, z, safe_height);
    const std::optional<Mark> seen = measure_from(rig, head, xy);
    if (!seen || seen->shape != drift.mark.shape ||
        std::abs(seen->size / drift.mark.size - 1) > 0.12)
        throw Refusal(tr("Clear it of chips and stock, or learn it again."));
    return {seen->centre + lean, z};
}

}  // namespace reticle
