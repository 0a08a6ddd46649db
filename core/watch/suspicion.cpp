#include "core/watch/suspicion.hpp"

#include "core/watch/field.hpp"

namespace reticle::watch {
namespace {

constexpr int least_frames = 3;
/// Longer than one late frame or report can mislead for.
constexpr Seconds least_time = 0.09;
constexpr Seconds forgotten_after = 1;

}  // namespace

Comparison compare(const FieldMap& map, std::size_t camera, Vec2 pixel, const Stretch& stretch,
                   Vec3 bias) {
    Vec3 planned = stretch.points.front();
    Vec2 from = map.pixel(planned + bias);
    double nearest = length(pixel - from);
    for (std::size_t i = 1; i < stretch.points.size(); ++i) {
        const Vec2 to = map.pixel(stretch.points[i] + bias);
        const double share = nearest_fraction(pixel, from, to);
        if (const double miss = length(from + (to - from) * share - pixel); miss < nearest) {
            nearest = miss;
            planned = stretch.points[i - 1] * (1 - share) + stretch.points[i] * share;
        }
        from = to;
    }
    const Vec3 seen = locate(map, camera, pixel, planned + bias) - bias;
    const Vec3 middle = (stretch.points.front() + stretch.points.back()) / 2;
    return {planned, seen - planned, seen - middle};
}

void Suspicion::raise(const Evidence& evidence) {
    if (frames_ == 0 || dot(evidence.error, evidence_.error) <= 0) {
        evidence_ = evidence;
        frames_ = 0;
    }
    if (length(evidence.error) > length(evidence_.error))
        evidence_ = {evidence_.time, evidence.error, evidence_.line, evidence.likely};
    latest_ = evidence.time;
    ++frames_;
}

void Suspicion::lower(Seconds time, bool could_have_shown) {
    if (could_have_shown || time - latest_ > forgotten_after) frames_ = 0;
}

bool Suspicion::has_lasted() const {
    return frames_ >= least_frames && latest_ - evidence_.time >= least_time;
}

}  // namespace reticle::watch
