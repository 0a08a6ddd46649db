#include "drivers/sim/parts.hpp"

namespace reticle::sim {

Part cam() {
    constexpr double base = 35, lobe = 65.5;
    constexpr double rise = 140, fall = 85;  // degrees, before the lobe and after it
    constexpr int corners = 720;
    std::vector<Vec2> outside;
    outside.reserve(corners);
    for (int i = 0; i < corners; ++i) {
        const double angle = 360.0 * i / corners - 180;
        const double from_lobe = std::min(angle < 0 ? -angle / rise : angle / fall, 1.0);
        const double lift = (1 + std::cos(pi * from_lobe)) / 2;  // simple harmonic motion
        outside.push_back(direction(radians(angle)) * std::lerp(base, lobe, lift));
    }
    return {{outside, circle({}, 16)}, 16.5, Stuff::mdf};
}

Part disc() {
    return {{circle({}, 105), circle({30, 0}, 18), circle({-14, 27}, 11)}, 16.5, Stuff::mdf};
}

Part plate() {
    return {{rectangle({{}, {100, 100}})}, 9.2, Stuff::aluminium};
}

}  // namespace reticle::sim
