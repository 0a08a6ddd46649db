// A part, a recipe and a rack of tools in; the quickest safe lathe program out, with its reasons.
//
// A screen draws `stock` and `chuck`, each tool's `area` in its own colour, and `unreached` in red.
// Before cutting it must put the program to gcode::require_abilities: threads need spindle sync.
#pragma once

#include "core/gcode/program.hpp"
#include "core/machine/tool_rack.hpp"
#include "core/turning/recipe.hpp"

namespace reticle::turning {

struct ToolUse {
    int number = 0;
    Contours area;       ///< what it takes out of the half section
    double seconds = 0;  ///< without its change
    std::string why;
};

struct IdleTool {
    int number = 0;
    std::string why;
};

struct Plan {
    /// X is a radius, and the coordinates are those of each tool's tip: see tool_shape.hpp.
    gcode::Program program;
    std::vector<ToolUse> tools;  ///< in the order of their first use
    std::vector<IdleTool> idle;
    double seconds = 0;  ///< with the changes

    Box2 stock;  ///< its half section, as far back as the chuck
    Box2 chuck;  ///< empty if there is none
    Contours unreached;
    double unreached_area = 0;  ///< mm² of the half section
    std::string advice;         ///< on what is unreached; empty if nothing is
    std::vector<std::string> warnings;
};

/// Refuses a part of which nothing can be cut, and a thread or a parting cut that cannot be made.
Plan plan(const Part& part, const Recipe& recipe, const ToolRack& rack,
          const Progress& progress = {});

}  // namespace reticle::turning
