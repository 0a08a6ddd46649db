// The simulated iron, and the truth: where the tool really is and has been.
// The table frame has Z0 on top of the stock. Only the simulator and tests may read any of this.
#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "core/geometry/vec.hpp"
#include "core/machine/clock.hpp"

namespace reticle::sim {

/// In the table frame.
struct Build {
    Vec3 start{560, 430, 60};
    Vec3 switches{620, 480, 90};  ///< at the high end of each axis
    double backlash = 0.006;
    bool laser = false;              ///< the spindle's output lights a beam
    double probe_plate = -infinity;  ///< the Z at which the probe input closes
};

struct TruePoint {
    Seconds time = 0;
    Vec3 at;
    bool feeding = false;  ///< on the way here
    bool tool_on = false;
};

/// A straight piece of what the spinning tool took out of the stock.
struct Groove {
    Vec2 from;
    Vec2 to;
};

class Mechanics {
public:
    explicit Mechanics(const Build& build)
        : build_(build), motors_(build.start), tool_(build.start) {}

    const Build& build() const { return build_; }
    /// Where the motors have put the screws; the tool trails this by the backlash.
    Vec3 motors() const { return motors_; }
    Vec3 tool() const { return tool_; }
    bool spindle_on() const { return spindle_on_; }

    void turn_motors(Vec3 by, Seconds now, bool feeding);
    void set_spindle(bool on) { spindle_on_ = on; }

    /// Starts a new trace, with points at most 0.4 mm apart.
    void record(Seconds now);
    const std::vector<TruePoint>& trace() const { return trace_; }
    void fresh_stock();

    // For the camera, from any thread.
    Vec3 tool_at(Seconds time) const;
    std::vector<Groove> grooves_within(const Box2& area) const;

private:
    void extend_trace(Vec3 from, Seconds now, bool feeding);

    Build build_;
    Vec3 motors_;
    Vec3 tool_;
    bool spindle_on_ = false;
    std::vector<TruePoint> trace_;

    mutable std::mutex mutex_;  ///< guards what follows
    std::deque<TruePoint> history_{{-infinity, tool_}};
    std::vector<Groove> grooves_;
};

}  // namespace reticle::sim
