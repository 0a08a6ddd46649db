#include "core/machine/envelope.hpp"

namespace reticle {
namespace {

/// Controllers report to a thousandth, so a move to the very limit may seem to pass it.
constexpr double rounding = 0.001;

/// Clips the segment to the zone one axis at a time; whatever is left of it is inside.
bool enters(Vec3 from, Vec3 to, const KeepOut& zone) {
    const Box2 area = zone.area.grown(keep_out_margin);
    const Box3 box{with_z(area.min, -infinity), with_z(area.max, zone.top)};
    double in = 0;
    double out = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double run = to[axis] - from[axis];
        if (run == 0) {
            if (from[axis] < box.min[axis] || from[axis] > box.max[axis]) return false;
            continue;
        }
        const double a = (box.min[axis] - from[axis]) / run;
        const double b = (box.max[axis] - from[axis]) / run;
        in = std::max(in, std::min(a, b));
        out = std::min(out, std::max(a, b));
    }
    return in <= out;
}

std::string overrun(Vec3 point, const Box3& limits) {
    const Vec3 beyond = point - limits.clamp(point);
    std::size_t axis = 0;
    for (std::size_t other = 1; other < 3; ++other) {
        if (std::abs(beyond[other]) > std::abs(beyond[axis])) axis = other;
    }
    return tr("go {:.2f} mm beyond the machine's travel in {}{}", std::abs(beyond[axis]),
              "XYZ"[axis], beyond[axis] > 0 ? '+' : '-');
}

}  // namespace

std::optional<Obstacle> first_obstacle(const MachinePath& path, const std::optional<Travel>& travel,
                                       const std::vector<KeepOut>& keep_outs) {
    for (std::size_t i = 1; i < path.size(); ++i) {
        const Vec3 to = path[i].at();
        if (travel && !travel->limits.grown(rounding).contains(to)) {
            return Obstacle{path[i].step, overrun(to, travel->limits)};
        }
        for (std::size_t zone = 0; zone < keep_outs.size(); ++zone) {
            if (enters(path[i - 1].at(), to, keep_outs[zone])) {
                return Obstacle{path[i].step, tr("enter keep-out zone {}", zone + 1)};
            }
        }
    }
    return std::nullopt;
}

}  // namespace reticle
