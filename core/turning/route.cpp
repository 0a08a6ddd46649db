#include "core/turning/route.hpp"

namespace reticle::turning {

void Route::go(Vec2 to, double feed, double pitch) {
    const double distance = length(to - at);
    if (distance < 1e-6) return;
    seconds += 60 * distance / (feed > 0 ? feed : rapid);
    legs.push_back({to, feed, pitch});
    at = to;
}

void Route::cross(double height, Vec2 to) {
    height = std::max({height, at.y, to.y});
    go({at.x, height});
    go({to.x, height});
    go(to);
}

void Route::peck_down(double bottom, double peck, double feed) {
    constexpr double back_off = 0.2;
    const Vec2 top = at;
    const int pecks = static_cast<int>(std::ceil((top.y - clearance - bottom) / peck - 1e-6));
    for (int i = 1; i < pecks; ++i) {
        go({top.x, std::lerp(top.y - clearance, bottom, 1.0 * i / pecks)}, feed);
        go(at + Vec2{0, back_off});
    }
    go({top.x, bottom}, feed);
}

void travel(Route& route, const Stance& stance, const Skyline& stock, Vec2 to) {
    // A wall that the tool stands against is not in its way.
    const Range between =
        Range{std::min(route.at.x, to.x), std::max(route.at.x, to.x)}.grown(-1e-4);
    route.cross(between.size() > 0 ? stance.clear_height(stock, between) + clearance : nothing, to);
}

}  // namespace reticle::turning
