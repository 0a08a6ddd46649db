// A program, with what a dialect lacks spelled out in what it has.
#pragma once

#include "core/gcode/dialect.hpp"
#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// For a file that will run without Reticle. Refuses what the dialect cannot do; spells out tool
/// changes; and where there is no G53, G28 or G30, lifts to the program's highest Z instead.
Program adapt(Program program, Dialect dialect);

}  // namespace reticle::gcode
