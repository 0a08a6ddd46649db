// Seeded programs in LinuxCNC's G-code, each the same on every run.
#pragma once

#include <string>

namespace reticle::gcode {

/// Lines, arcs, cycles, offsets, expressions, loops and calls, in mm and inches.
std::string random_program(unsigned seed);

/// An outline of lines and arcs under G41 or G42. Some have corners too tight for the cutter.
std::string random_compensated_outline(unsigned seed);

}  // namespace reticle::gcode
