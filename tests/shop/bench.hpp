// The real driver and machine on the simulator, homed, with a record of what went on the wire.
#pragma once

#include <doctest/doctest.h>

#include "app/wiring/simulated_shop.hpp"

namespace reticle::test {

class Bench : public SimulatedShop {
public:
    /// With homing switched off it is left unhomed; otherwise the tool is put at (100, 100, 5).
    explicit Bench(const sim::Design& design = {});

    void pass(Seconds duration) { simulator.loop.wait(duration); }
    Press press() const { return machine.press_now(); }
    ControllerStatus status() const { return machine.snapshot().controller; }
    JobProgress job() const { return machine.snapshot().job; }
    /// The truth, in the table frame, which is also G54.
    Vec3 tool() const { return simulator.mechanics.tool(); }
    bool spindle_on() const { return simulator.mechanics.spindle_on(); }
    bool moving() const { return simulator.board.moving(); }

    void load(std::string_view text);
    std::shared_ptr<const JobPlan> plan() const;
    void cut(std::string_view text);
    /// The text of the command's refusal; empty if it was obeyed.
    std::string refusal(Machine::Reply reply) const;
    /// Renews the lease as a finger would, for that long.
    void keep_holding(Seconds duration);

    std::string sent;  ///< since the set-up ended
};

/// One stroke of 2 mm a line, X rising, from X100: line N of it ends at X = 100 + 2N.
std::string strokes(int count, int feed = 1200);

/// What `deed` is refused with; empty if it is not.
std::string refusal_of(const std::function<void()>& deed);

inline bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace reticle::test
