// The one model of a program: absolute millimetre moves and events, each with its source line.
// Preview, bounds, alignment and streaming all use it, so what is drawn is what is cut.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "core/geometry/mark.hpp"
#include "core/geometry/vec.hpp"

namespace reticle::gcode {

enum class Motion : std::uint8_t { rapid, line, clockwise, counterclockwise };
enum class Plane : std::uint8_t { xy, zx, yz };

/// A move in the active work system, from wherever the step before left the tool.
struct Move {
    Vec3 to;
    Vec3 centre;     ///< arcs only; absolute. An arc that ends where it starts is a full turn
    float feed = 0;  ///< mm/min; unused by rapids
    Motion motion = Motion::rapid;
    Plane plane = Plane::xy;
    /// The axes that this move commands. The others stay where the machine has them, and their
    /// values in `to` serve only for drawing. X and Y are always known together.
    Axes known = all_axes;

    bool is_arc() const { return motion >= Motion::clockwise; }
};

/// G53: a straight move in machine coordinates. Never placed.
struct MachineMove {
    Vec3 to;
    Axes axes;
    float feed = 0;  ///< 0 for a rapid
};

/// G28 or G30: a rapid by way of `via` to a position stored in the controller. Never placed.
struct StoredMove {
    enum class Target : std::uint8_t { g28, g30 };
    Target target = Target::g28;
    Axes axes;              ///< none: every axis goes straight to the stored position
    bool relative = false;  ///< `via` is a distance rather than a work position
    Vec3 via;
};

struct Dwell {
    double seconds = 0;
};

/// The whole state of the spindle from here on.
struct Spindle {
    enum class Turn : std::uint8_t { off, clockwise, counterclockwise };
    Turn turn = Turn::off;
    double rpm = 0;  ///< negative where the program never gave a speed
};

/// The whole state of the coolant from here on.
struct Coolant {
    bool flood = false;
    bool mist = false;
};

struct ToolChange {
    int tool = 0;
};

/// M0: wait for the operator.
struct Pause {};

struct WorkSystem {
    int index = 0;  ///< 0 to 5 for G54 to G59
};

using Action = std::variant<Move, MachineMove, StoredMove, Dwell, Spindle, Coolant, ToolChange,
                            Pause, WorkSystem>;

struct Step {
    Action action;
    std::uint32_t line = 0;  ///< in the user's file, from 1
};

struct Warning {
    std::uint32_t line = 0;
    std::string text;
};

/// A program that was read from a file ends with the spindle and coolant off.
struct Program {
    std::vector<Step> steps;
    std::vector<Mark> marks;
    std::vector<Warning> warnings;
};

}  // namespace reticle::gcode
