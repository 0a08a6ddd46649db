// Cuts jogs into `$J` lines. The caller sends one only when the last has been answered.
#pragma once

#include <deque>
#include <optional>

#include "core/gcode/timing.hpp"
#include "drivers/grbl/window.hpp"

namespace reticle::grbl {

/// Positions are machine coordinates.
class JogFeeder {
public:
    void queue(Vec3 from, Vec3 target, double feed);
    /// Keeps just enough queued to hold the speed, so that little runs on if the feeding stops.
    void hold(Vec3 from, Vec3 limit, double feed, const gcode::MotionLimits& limits);

    bool holding() const { return hold_.has_value(); }
    std::size_t queued() const { return queue_.size(); }
    bool empty() const { return !holding() && queue_.empty(); }

    /// `round_trip` is how long the controller takes to answer.
    std::optional<Line> take(Vec3 reported, Seconds round_trip);

private:
    struct Hold {
        Vec3 limit;
        double speed = 0;    ///< mm/s
        double braking = 0;  ///< mm
    };

    Line line_to(Vec3 target, double feed);

    std::deque<Line> queue_;
    std::optional<Hold> hold_;
    std::optional<Vec3> end_;  ///< of the last line made
};

}  // namespace reticle::grbl
