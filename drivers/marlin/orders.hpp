// What a job, a jog or a typed line comes to. Positions are in the board's own coordinates.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <variant>

#include "core/machine/controller.hpp"

namespace reticle::marlin {

/// A straight move.
struct Go {
    Vec3 to;
    double feed = infinity;  ///< mm/min; infinity for a rapid
};

/// A line that moves nothing, or homes.
struct Say {
    enum class For {
        driver,  ///< a build that lacks the command is no trouble
        job,
        console,
    };
    std::string text;
    For whom = For::driver;
};

/// Dwells and pauses are kept on this side, where a Stop need not wait for them.
struct Wait {
    Seconds duration = 0;
};

struct Hold {
    std::string reason;
};

using Order = std::variant<Go, Say, Wait, Hold>;
using Orders = std::deque<Order>;

/// G54 and its kin are a build option, and G92 means different things in different builds. So the
/// board is left in its own coordinates, and all offsets are kept here.
struct Zeros {
    std::array<Vec3, 6> stored;
    int active = 0;
    /// Machine zero. It is put at the top of the travel, where programs expect G53 Z0 to be.
    Vec3 corner;

    Vec3& origin() { return stored.at(static_cast<std::size_t>(active)); }

    Offsets offsets() const {
        Offsets result{.active = active, .stored = stored};
        for (Vec3& each : result.stored) each = each - corner;
        result.origin = result.stored.at(static_cast<std::size_t>(active));
        return result;
    }
};

}  // namespace reticle::marlin
