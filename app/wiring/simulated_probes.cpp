#include "app/wiring/simulated_probes.hpp"

namespace reticle {
namespace {

constexpr double setter_top = 18;
constexpr double inside_corner = 4;
constexpr double block_side = 50;

sim::ProbeSurface block(const ProbeKit& kit, const Corner& corner, Vec2 tool) {
    const Vec2 stock_corner = tool - corner.inward * inside_corner;
    Box2 area;
    area.add(stock_corner - corner.inward * kit.block_wall);
    area.add(stock_corner + corner.inward * block_side);
    return [area = area.grown(corner.tool_diameter / 2), top = kit.block_top](Vec3 tip) {
        return tip.z <= top && area.contains(tip.xy());
    };
}

}  // namespace

sim::ProbeSurface set_out(Probed probed, const ProbeKit& kit, const Corner& corner, Vec2 tool) {
    switch (probed) {
        case Probed::plate: return [top = kit.plate](Vec3 tip) { return tip.z <= top; };
        case Probed::block: return block(kit, corner, tool);
        case Probed::setter: return [](Vec3 tip) { return tip.z <= setter_top; };
        default:
            return
                [](Vec3 tip) { return tip.z <= 0.2 * std::sin(tip.x / 40) * std::cos(tip.y / 55); };
    }
}

}  // namespace reticle
