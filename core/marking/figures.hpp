// The small circles, squares and holes in a program that could serve as its marks.
#pragma once

#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::marking {

inline constexpr double least_size = 0.5;

/// Steps [first, last).
struct Visit {
    std::size_t first = 0;
    std::size_t last = 0;
};

struct Figure {
    Mark mark;  ///< as the tool's axis draws it, so a drilled hole's size is 0
    int tool = 0;
    /// Each time that the program comes down on it, from the descent to the last cut.
    std::vector<Visit> visits;

    /// Drilled, or milled in a circle too small to be a mark itself.
    bool is_hole() const { return mark.size < least_size; }
};

struct Figures {
    std::vector<Figure> all;  ///< in the order of the program
    /// The tools that draw figures and nothing else.
    std::vector<int> marking_tools;
};

/// A figure is up to 12 mm across, and may be an outline or filled in, in one pass or several.
/// Squares must lie along the axes. Only the first 5,000 are found.
Figures find_figures(const gcode::Program& program);

}  // namespace reticle::marking
