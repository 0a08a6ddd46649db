#include "core/machine/beam.hpp"

#include <utility>

namespace reticle {
namespace {

/// Follows the program, and says of each step whether the beam must be off for it.
class Watch {
public:
    bool operator()(const gcode::Move& move) {
        const bool approaches = move.implied || (move.known.x && !on_the_work_);
        on_the_work_ = on_the_work_ || move.known.x;
        if (move.sets_power()) beam.rpm = move.power;
        return approaches && move.motion != gcode::Motion::rapid;
    }
    bool operator()(const gcode::MachineMove& move) {
        on_the_work_ = on_the_work_ && move.axes == z_axis;
        return move.feed != 0;
    }
    bool operator()(const gcode::StoredMove& move) {
        on_the_work_ = on_the_work_ && move.axes == z_axis;
        return false;
    }
    bool operator()(const gcode::Spindle& spindle) {
        beam = spindle;
        return false;
    }
    bool operator()(const gcode::Pause& /*pause*/) { return true; }
    template <class Other>
    bool operator()(const Other& /*burns_nothing_new*/) {
        return false;
    }

    gcode::Spindle beam;

private:
    bool on_the_work_ = false;
};

}  // namespace

gcode::Program keep_beam_off_between_cuts(gcode::Program program) {
    const std::vector<gcode::Step> steps = std::exchange(program.steps, {});
    program.steps.reserve(steps.size() + 16);
    Watch watch;
    for (const gcode::Step& step : steps) {
        const bool shield = std::visit(watch, step.action) && watch.beam.on();
        if (shield) program.steps.push_back({gcode::Spindle{}, step.line});
        program.steps.push_back(step);
        if (shield) program.steps.push_back({watch.beam, step.line});
    }
    return program;
}

}  // namespace reticle
