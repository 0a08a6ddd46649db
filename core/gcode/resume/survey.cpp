#include "core/gcode/resume/survey.hpp"

#include <algorithm>

#include "core/gcode/arc.hpp"
#include "core/gcode/belief.hpp"

namespace reticle::gcode {
namespace {

void add_move(Survey& found, const Belief& before, const Move& move) {
    const Vec3 from = start_of(move, before.position);
    found.top = std::max(found.top, move.to.z);
    if (move.motion == Motion::rapid) {
        const bool crosses = before.known.z && from.z == move.to.z && from.xy() != move.to.xy();
        if (crosses) found.highest_crossing = std::max(found.highest_crossing, move.to.z);
        return;
    }
    const bool is_upright = move.is_arc() && move.plane != Plane::xy;
    const double highest =
        is_upright ? Arc(from, move).bounds().max.z : std::max(from.z, move.to.z);
    found.highest_cut = std::max(found.highest_cut, before.known.z ? highest : infinity);
    found.lowest_cut = std::min(found.lowest_cut, move.to.z);
}

std::span<const Step> steps_of_tool(std::span<const Step> steps, std::size_t step) {
    const auto changes_tool = [&](std::size_t i) {
        return std::holds_alternative<ToolChange>(steps[i].action);
    };
    std::size_t first = step;
    std::size_t last = step;
    while (first > 0 && !changes_tool(first - 1)) --first;
    while (last < steps.size() && !changes_tool(last)) ++last;
    return steps.subspan(first, last - first);
}

}  // namespace

Survey survey(std::span<const Step> steps, std::size_t work_system) {
    Survey found;
    Belief belief;
    for (const Step& step : steps) {
        const auto* move = std::get_if<Move>(&step.action);
        if (move != nullptr && move->known.z && belief.work_system == work_system) {
            add_move(found, belief, *move);
        }
        belief.follow(step.action);
        if (!found.retract) found.retract = belief.retract;
    }
    return found;
}

std::optional<float> plunge_feed(std::span<const Step> steps, std::size_t step) {
    std::optional<float> downwards;
    std::optional<float> any;
    double z = infinity;
    for (const Step& each : steps_of_tool(steps, step)) {
        const auto* move = std::get_if<Move>(&each.action);
        if (move == nullptr) continue;
        if (move->motion != Motion::rapid && !move->inverse_time) {
            std::optional<float>& slowest = move->to.z < z ? downwards : any;
            slowest = std::min(slowest.value_or(move->feed), move->feed);
        }
        z = move->to.z;
    }
    return downwards ? downwards : any;
}

}  // namespace reticle::gcode
