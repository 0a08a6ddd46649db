#include "drivers/camera/backlog.hpp"

#include <algorithm>
#include <utility>

namespace reticle::camera {
namespace {

constexpr Seconds least_stall = 0.25;
constexpr Seconds least_usual_gap = 1.0 / 120;

}  // namespace

bool Backlog::holds(Seconds arrived) {
    const std::optional<Seconds> before = std::exchange(last_, arrived);
    if (!before) return false;
    const Seconds gap = arrived - *before;
    const Seconds usual = std::max(usual_gap_.value_or(gap), least_usual_gap);

    const bool stalled = gap > std::max(least_stall, 3 * usual);
    const bool catching_up = queued_ >= 1 && gap < 0.7 * usual;
    queued_ = stalled ? gap / usual : catching_up ? queued_ - 1 : 0;
    // A stall counts a little, so that a camera that slows down in dim light is believed again.
    if (!catching_up) usual_gap_ = usual + (std::min(gap, 3 * usual) - usual) / 8;
    return stalled || catching_up;
}

}  // namespace reticle::camera
