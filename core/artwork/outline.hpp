// The edges of one piece, from whatever describes it: a drawing, a CAM picture or its program.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/gcode/program.hpp"
#include "core/geometry/contour.hpp"

namespace reticle::artwork {

struct Outline {
    /// The outside, counter-clockwise, and then its holes. In the source's own frame, and true to
    /// 0.002 mm.
    Contours contours;
    bool has_scale = true;  ///< if not, a unit is one of a picture's pixels
    std::vector<std::string> warnings;
};

struct OutlineOptions {
    std::optional<double> width;  ///< scales the outline about its origin, to this size in X
    double tool_diameter = 0;     ///< for a program
};

/// A file that is no DXF, SVG or picture by its extension is read as a program.
Outline read_outline(const std::filesystem::path& path, const OutlineOptions& options = {});

/// By its extension: a DXF, an SVG, a picture, or one of the usual ones for G-code.
bool is_outline_file(const std::filesystem::path& path);

/// What a cutter leaves inside the program's outermost closed cut. It has no holes.
Outline outline_of(const gcode::Program& program, double tool_diameter);

}  // namespace reticle::artwork
