// One tool's moves, from the place where tools are changed and back to it.
#pragma once

#include "core/turning/blank.hpp"
#include "core/turning/cutter.hpp"

namespace reticle::turning {

/// The air that a rapid leaves between the tool and the stock.
inline constexpr double clearance = 0.5;

struct Leg {
    Vec2 to;
    double feed = 0;   ///< 0 for a rapid
    double pitch = 0;  ///< of a threading pass
};

/// In its blank's frame.
struct Route {
    Route(const Blank& blank) : at(blank.home), rapid(blank.rapid) {}

    void go(Vec2 to, double feed = 0, double pitch = 0);
    /// By rapids: up to `height` if it is below that, along Z, and down.
    void cross(double height, Vec2 to);
    /// Straight down to `bottom`, backing off after each `peck` to break the chip.
    void peck_down(double bottom, double peck, double feed);

    std::vector<Leg> legs;
    Vec2 at;
    double rapid;
    double seconds = 0;
};

/// By rapids over all that stands between here and `to`.
void travel(Route& route, const Stance& stance, const Skyline& stock, Vec2 to);

/// What one tool does between two changes.
struct Visit {
    const Cutter* cutter = nullptr;
    Route route;
    Skyline left;  ///< the stock afterwards
};

}  // namespace reticle::turning
