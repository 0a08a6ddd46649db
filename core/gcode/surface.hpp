// Cutting to an even depth in work that is not flat.
#pragma once

#include <cstddef>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Heights on a grid, row by row from area.min, in the frame of the program's moves.
struct HeightMap {
    Box2 area;
    std::size_t columns = 0;
    std::size_t rows = 0;
    std::vector<double> heights;

    /// Bilinear; the edge's height outside.
    double at(Vec2 point) const;
    friend bool operator==(const HeightMap&, const HeightMap&) = default;
};

/// Adds the map's height to every Z, splitting cuts (arcs too) so that they stay within 0.005 mm of
/// the surface. Refuses, with the line, a cut below Z0 more than 1 mm outside the map, and what
/// cannot follow it (taps, threads, A, a lathe, a second work system). Moves in Z alone stay so,
/// steps keep their lines, and G53, G28 and G30 are untouched.
Program follow_surface(const Program& program, const HeightMap& map);

}  // namespace reticle::gcode
