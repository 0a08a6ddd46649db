// Marlin cannot be told to hold, and does not say how far it has got. So moves are cut into short
// pieces, and this model of its planner tells how much of them is still to run.
#pragma once

#include <deque>

#include "core/gcode/timing.hpp"
#include "core/machine/clock.hpp"

namespace reticle::marlin {

struct Dynamics {
    gcode::MotionLimits axes;
    double path_acceleration = infinity;  ///< mm/s²
};

class Pacer {
public:
    /// Speeds are mm/s.
    struct Piece {
        Vec3 to;
        Vec3 along;
        double length = 0;
        double speed = 0;
        double acceleration = 0;
        double corner_speed = 0;  ///< the most at its start
        double reached = 0;       ///< at its end, if nothing made it brake
    };

    explicit Pacer(Vec3 at_rest = {}) : passed_(at_rest), last_{.to = at_rest} {}

    /// Where all that has been added ends.
    Vec3 end() const { return last_.to; }
    /// The end of the last piece that should have run by now, and when that was.
    Vec3 passed() const { return passed_; }
    Seconds passed_at() const { return passed_at_; }
    double speed() const { return entry_speed_; }
    bool empty() const { return pieces_.empty(); }

    /// The next `duration` of the way to `target`.
    Piece cut(Vec3 target, double speed, const Dynamics& dynamics, Seconds duration) const;
    /// How long the machine would then run before it came to rest.
    Seconds queued_with(const Piece& piece, Seconds now) const;
    void add(const Piece& piece, Seconds now);
    void advance(Seconds now);

private:
    void begin_first(Seconds at);

    std::deque<Piece> pieces_;
    Vec3 passed_;
    Seconds passed_at_ = 0;
    Piece last_;
    bool running_ = false;  ///< the first piece is, and can no longer be planned again
    Seconds due_ = 0;       ///< when it ends; or else when it will begin
    double entry_speed_ = 0;
    double exit_speed_ = 0;
};

}  // namespace reticle::marlin
