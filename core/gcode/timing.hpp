// How long a program takes.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// The defaults are what is assumed of an unknown machine.
struct MotionLimits {
    double rapid = 3000;                      ///< mm/min along the path; infinity: axes decide
    Vec3 max_rate = Vec3::all(infinity);      ///< mm/min
    Vec3 acceleration = Vec3::all(infinity);  ///< mm/s²
    double junction_deviation = 0.01;         ///< mm, as GRBL's $11
    double tool_change_seconds = 60;
};

/// For each step, the seconds from the program's start to that step's end.
std::vector<float> elapsed_seconds(const Program& program, const MotionLimits& limits);

}  // namespace reticle::gcode
