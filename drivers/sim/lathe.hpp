// The simulator as a lathe. The table frame has X0 on the spindle's axis and Z0 on the work's face.
#pragma once

#include "core/gcode/program.hpp"
#include "drivers/sim/simulator.hpp"

namespace reticle::sim {

/// Only grblHAL has an encoder on its spindle.
Design lathe_design(Firmware firmware);

/// How much nearer the axis, in X, and the chuck, in Z, that tool's tip is than tool 1's.
Vec3 stick_out(int tool);

void put_in(Mechanics& mechanics, int tool);

/// In millimetres: the farthest that the tip strayed from the program's cuts while it fed, or that
/// any of them lies from where it fed, whichever is more.
double turning_error(const gcode::Program& program, const std::vector<TruePoint>& trace);

}  // namespace reticle::sim
