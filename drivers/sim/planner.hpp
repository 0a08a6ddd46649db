// The simulated controller's motion: a short queue of straight moves, run with look-ahead.
#pragma once

#include <deque>
#include <functional>

#include "core/geometry/vec.hpp"
#include "core/machine/clock.hpp"

namespace reticle::sim {

struct Dynamics {
    Vec3 max_rate;      ///< mm/min
    Vec3 acceleration;  ///< mm/s²
    double junction_deviation = 0;
};

/// The overrides, as factors.
struct Haste {
    double feed = 1;
    double rapid = 1;
};

class Planner {
public:
    /// Told of the end of every move and of every advance, so the path between calls is straight.
    using Mover = std::function<void(Vec3 to, bool feeding, bool beam)>;

    explicit Planner(std::size_t capacity = 15) : capacity_(capacity) {}

    bool empty() const { return blocks_.empty(); }
    std::size_t free() const { return capacity_ - size(); }
    std::size_t size() const { return blocks_.size(); }
    double speed() const { return speed_; }  ///< mm/s
    Vec3 position() const { return position_; }

    /// `feed` is mm/min, or infinity for a rapid.
    void add(Vec3 target, double feed, const Dynamics& dynamics, bool beam = false);
    /// With `braking`, slows to rest along the path and keeps the rest of it.
    void advance(Seconds time, bool braking, Haste haste, const Mover& move);
    /// Forgets all moves, and stands at `position`.
    void clear(Vec3 position);

private:
    struct Block {
        Vec3 target;
        Vec3 along;
        double left = 0;
        double top_speed = 0;  ///< what the axes allow
        double feed = 0;       ///< what was asked; both mm/s
        double acceleration = 0;
        bool beam = false;
        double corner_speed = 0;  ///< the most at its start
        double exit_speed = 0;
    };

    void look_ahead();
    Seconds run_phase(Block& block, double wanted, Seconds time);

    std::size_t capacity_;
    std::deque<Block> blocks_;
    Vec3 position_;
    double speed_ = 0;
};

}  // namespace reticle::sim
