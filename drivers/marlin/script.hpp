// Turns a run of a program's steps into orders, one step at a time.
#pragma once

#include "drivers/marlin/orders.hpp"

namespace reticle::marlin {

class Script {
public:
    /// Selects the work system that the program had chosen by then.
    Script(std::shared_ptr<const gcode::Program> program, std::size_t first, std::size_t last,
           Zeros& zeros);

    bool ended() const { return step_ == last_; }
    /// The first that has not been taken.
    std::size_t step() const { return step_; }
    /// For a machine that will be `at` that place.
    Orders take(Vec3 at);

private:
    void follow(const gcode::Move& move);
    void follow(const gcode::MachineMove& move);
    void follow(const gcode::StoredMove& move);
    void follow(const gcode::Spindle& spindle);
    void follow(const gcode::Coolant& coolant);
    void follow(const gcode::OwnCode& own);
    void follow(const gcode::Dwell& dwell) { orders_.emplace_back(Wait{dwell.seconds}); }
    void follow(const gcode::Pause& pause);
    void follow(const gcode::WorkSystem& system) { zeros_.active = system.index; }
    /// Zeroing Z stands in for a tool's length, and a move's own feed for one that follows the
    /// spindle.
    template <class Other>
    void follow(const Other& /*nothing to send*/) {}

    void go(Axes axes, Vec3 to, double feed = infinity);
    void say(std::string text) { orders_.emplace_back(Say{std::move(text), Say::For::job}); }

    std::shared_ptr<const gcode::Program> program_;
    std::size_t step_;
    std::size_t last_;
    Zeros& zeros_;
    Vec3 at_;
    Vec3 previous_;  ///< the end of the last Move, exactly as the program has it
    std::optional<gcode::Spindle> spindle_;
    std::optional<gcode::Coolant> coolant_;
    Orders orders_;
};

}  // namespace reticle::marlin
