// What a machine can do, and whether a program asks for more.
#pragma once

#include <optional>

#include "core/gcode/dialect.hpp"
#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// The defaults are those of a three-axis GRBL machine.
struct Abilities {
    std::optional<bool> laser;   ///< else a spindle. Where unknown, no mismatch is refused
    bool rotary = false;         ///< an A axis
    bool spindle_sync = false;   ///< tapping and threading
    bool surface_speed = false;  ///< G96
    bool work_systems = true;    ///< G55 to G59
};

/// The most that a controller of this dialect may be able to do.
Abilities abilities_of(Dialect dialect);

/// Refuses, with its line, the first thing that the machine cannot do.
void require_abilities(const Program& program, const Abilities& abilities);

/// Many posts say A0 whether or not there is an A axis. A machine with none must not be told.
void drop_idle_a(Program& program, const Abilities& abilities);

/// Whether the program does what only a beam can. One that would suit either is not.
bool is_laser_program(const Program& program);

}  // namespace reticle::gcode
