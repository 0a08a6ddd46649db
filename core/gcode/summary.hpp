// A program in a few figures.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

struct Summary {
    std::size_t moves = 0;  ///< G53, G28 and G30 too, though their lengths cannot be known
    double cut_length = 0;  ///< all feed moves
    double rapid_length = 0;
    /// Of the work-frame moves, arcs' bulges included; empty if there are none. An axis that is
    /// never commanded is at 0.
    Box3 bounds;
    std::vector<int> tools;  ///< each once, in order of first use
};

Summary summarize(const Program& program);

}  // namespace reticle::gcode
