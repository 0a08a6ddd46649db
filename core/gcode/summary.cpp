#include "core/gcode/summary.hpp"

#include <set>

#include "core/gcode/arc.hpp"

namespace reticle::gcode {
namespace {

/// An axis counts only where it is commanded: a first move in Z says nothing about X and Y.
void extend(Box3& bounds, const Box3& by, Axes axes) {
    bounds.min = with_axes(bounds.min, axes, lowest(bounds.min, by.min));
    bounds.max = with_axes(bounds.max, axes, highest(bounds.max, by.max));
}

void close_unused_axes(Box3& bounds) {
    if (bounds == Box3{}) return;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (bounds.min[axis] > bounds.max[axis]) bounds.min[axis] = bounds.max[axis] = 0;
    }
}

void add_move(Summary& summary, Vec3 from, const Move& move) {
    extend(summary.bounds, move.is_arc() ? Arc(from, move).bounds() : Box3{move.to, move.to},
           move.known);
    if (move.implied) return;
    ++summary.moves;
    double& total = move.motion == Motion::rapid ? summary.rapid_length : summary.cut_length;
    total += move_length(from, move);
}

}  // namespace

Summary summarize(const Program& program) {
    Summary summary;
    for_each_move(program, [&](Vec3 from, const Move& move) { add_move(summary, from, move); });
    close_unused_axes(summary.bounds);

    std::set<int> seen;
    for (const Step& step : program.steps) {
        if (const auto* change = std::get_if<ToolChange>(&step.action)) {
            if (seen.insert(change->tool).second) summary.tools.push_back(change->tool);
        } else if (is_motion(step.action) && !std::holds_alternative<Move>(step.action)) {
            ++summary.moves;
        }
    }
    return summary;
}

}  // namespace reticle::gcode
