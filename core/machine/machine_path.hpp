// A program as the machine will really travel it: one polyline in machine coordinates.
// The travel check, the progress and the drawing all use this.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"
#include "core/machine/controller.hpp"

namespace reticle {

/// The end of a segment. Floats are good to 0.0002 mm over two metres, and go straight to the GPU.
struct PathPoint {
    float x = 0;
    float y = 0;
    float z = 0;
    std::uint32_t step = 0;  ///< the step whose segment ends here
    bool rapid = true;

    Vec3 at() const { return {x, y, z}; }
};

/// The first point is where the tool starts.
using MachinePath = std::vector<PathPoint>;

inline constexpr double path_tolerance = 0.002;

MachinePath trace_path(const gcode::Program& program, std::size_t first_step, Vec3 machine_start,
                       const Offsets& offsets);

/// The program in its own frame, without the moves that only a machine gives a meaning.
MachinePath outline_of(const gcode::Program& program);

}  // namespace reticle
