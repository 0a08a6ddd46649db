#include "core/gcode/tops.hpp"

namespace reticle::gcode {

std::array<Top, 6> find_tops(std::span<const Step> steps) {
    std::array<Top, 6> tops;
    Top* top = tops.data();
    for (const Step& step : steps) {
        if (const auto* system = std::get_if<WorkSystem>(&step.action)) {
            top = &tops.at(static_cast<std::size_t>(system->index));
        }
        const auto* move = std::get_if<Move>(&step.action);
        if (move == nullptr || !move->known.z || move->to.z < top->z) continue;
        if (move->to.z > top->z) *top = {move->to.z, move->to.z > 0};
        if (move->motion == Motion::rapid) top->is_clear = true;
    }
    return tops;
}

}  // namespace reticle::gcode
