// A program in a few figures.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

struct Summary {
    std::size_t moves = 0;
    double cut_length = 0;  ///< all feed moves
    double rapid_length = 0;
    Box3 bounds;             ///< of the work-frame moves, arcs' bulges included
    std::vector<int> tools;  ///< each once, in order of first use
};

Summary summarize(const Program& program);

}  // namespace reticle::gcode
