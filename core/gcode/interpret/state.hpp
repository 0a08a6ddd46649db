// All that the lines so far have set, in parts that each look after one thing.
#pragma once

#include "core/gcode/interpret/compensation.hpp"
#include "core/gcode/interpret/equipment.hpp"
#include "core/gcode/interpret/frames.hpp"
#include "core/gcode/interpret/rotary.hpp"
#include "core/gcode/interpret/tools.hpp"

namespace reticle::gcode {

struct State {
    State(Draft& into, const ReadOptions& given) : draft(into), options(given) {}
    State(const State&) = delete;
    State& operator=(const State&) = delete;

    Draft& draft;
    const ReadOptions& options;
    Modes modes{draft, options};
    Tools tools{draft, modes, options.tools};
    Equipment equipment{draft, modes, options};
    Position position{draft};
    Rotary rotary{draft};
    Frames frames{draft, modes, position};
    Compensation compensation{draft};
};

/// What a parameter such as #<_x> tells of the state, in the file's units; nothing for any other
/// name. Refuses one that is not known at this point.
std::optional<double> reading(State& state, std::string_view name);

}  // namespace reticle::gcode
