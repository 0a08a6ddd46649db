// The simulated iron, and the truth: where the tool really is and has been.
// The table frame has Z0 on top of the stock, unless a scene says otherwise. Only the simulator
// and tests may read any of this.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <functional>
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
    Vec3 pitch{1, 1, 1};  ///< how far each screw truly moves for a millimetre's steps
    bool laser = false;   ///< the spindle's output lights a beam
    Axes backwards;       ///< motors that are wired the wrong way round, until $3 corrects them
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
    double floor = -infinity;  ///< its lowest Z. A beam marks whatever is under it
};

/// Whether the probe's circuit is closed with the tool's tip there.
using ProbeSurface = std::function<bool(Vec3 tool_tip)>;

class Mechanics {
public:
    explicit Mechanics(const Build& build)
        : build_(build), motors_(build.start), head_(build.start) {}

    const Build& build() const { return build_; }
    /// Where the motors have put the screws; the tool trails this by the backlash.
    Vec3 motors() const { return motors_; }
    /// What the motors were told, added up: it knows nothing of slips or of the screws' pitch.
    Vec3 turned() const { return turned_; }
    /// The turn that would bring them to the switches.
    Vec3 turn_to_switches() const;
    /// Its tip.
    Vec3 tool() const { return tip_of(head_); }
    bool spindle_on() const { return spindle_on_; }

    bool probe_closed() const { return touches(tool()); }
    /// How far the tool has come since the probe changed, within the last turn of the motors.
    Vec3 past_contact() const;

    /// `by` is how the screws would move the head, if their pitch were true.
    void turn_motors(Vec3 by, Seconds now, bool feeding);
    /// Lost steps: the screws end up that much further on, and the controller is none the wiser.
    void slip(Vec3 by, Seconds now);
    void set_spindle(bool on) { spindle_on_ = on; }

    /// Starts a new trace, with points at most 0.4 mm apart.
    void record(Seconds now);
    const std::vector<TruePoint>& trace() const { return trace_; }

    // From any thread.
    /// Forgets the grooves. New ones are made below `top`.
    void fresh_stock(double top = 0);
    /// It is asked on the machine thread. Without one the probe never closes.
    void set_probe_surface(ProbeSurface surface);
    /// How much longer the tool is than the first one. The tip drops by that; the head stays.
    void set_tool_length(double extra) { tool_length_ = extra; }
    /// Where the first tool's tip would be, which is what the camera is fixed to.
    Vec3 head_at(Seconds time) const;
    /// The same, without the stair of the board's ticks.
    Vec3 smooth_head_at(Seconds time) const;
    Vec3 tool_at(Seconds time) const { return tip_of(head_at(time)); }
    std::vector<Groove> grooves_within(const Box2& area) const;
    /// Rises whenever the grooves change.
    std::uint64_t groove_revision() const { return groove_revision_; }

private:
    struct Moment {
        Seconds time = 0;
        Vec3 at;
    };

    Vec3 slipped_by(Seconds time) const;
    Vec3 tip_of(Vec3 head) const { return head - Vec3{0, 0, tool_length_}; }
    bool touches(Vec3 tip) const;
    void extend_trace(Vec3 from, Seconds now, bool feeding);

    Build build_;
    Vec3 motors_;
    Vec3 head_;
    Vec3 turned_;
    Vec3 last_turn_;
    std::atomic<double> tool_length_ = 0;
    bool spindle_on_ = false;
    std::vector<TruePoint> trace_;

    mutable std::mutex mutex_;                        ///< guards what follows
    std::deque<Moment> history_{{-infinity, head_}};  ///< of the head, less the slips
    std::vector<Moment> slips_{{-infinity, {}}};      ///< each with the sum so far
    ProbeSurface probe_surface_;
    std::vector<Groove> grooves_;
    double stock_top_ = 0;
    std::atomic<std::uint64_t> groove_revision_ = 0;
};

}  // namespace reticle::sim
