// The printed sheet that lies on the simulated table. It has its own transform and its own arcs,
// so that a mistake in the product's cannot cancel out.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::sim {

/// Where the print truly lies: bowed, then stretched, then turned, then shifted.
struct Pose {
    Vec2 shift;
    double degrees = 0;
    Vec2 stretch{1, 1};
    /// How far the middle of `span` sags across its longer side, as half a sine wave. A third as
    /// much of a lopsided bulge goes along it.
    double bow = 0;
    Box2 span;  ///< `print_for` makes it the sheet. While it is empty there is no bow

    Vec2 on_table(Vec2 printed) const;
    /// The first step alone.
    Vec2 bowed(Vec2 printed) const;
    /// With points added along the way, so that straight lines bend.
    std::vector<Vec2> bowed_line(const std::vector<Vec2>& printed) const;
    std::vector<Vec2> line_on_table(const std::vector<Vec2>& printed) const;
};

struct Stroke {
    std::vector<Vec2> points;
    Box2 bounds;
    bool closed = false;
};

/// In the program's frame, `pose` aside.
struct Print {
    Pose pose;
    std::vector<Mark> marks;
    std::vector<Stroke> strokes;  ///< every feed move, seen from above
    Box2 drawing;                 ///< round the strokes alone
    Box2 sheet;
    std::string caption;  ///< lettering across the middle
    bool light_marks = false;
    bool drilled = false;  ///< it is a copper-clad board, and its marks are holes through it
    std::map<std::size_t, Vec2> misprints;  ///< how far marks are from their places, by index
    double top = 0;                         ///< Z of the printed face

    /// The sheet's edge, in the table frame.
    std::vector<Vec2> outline() const;
    /// Round the sheet, in the table frame.
    Box2 footprint() const;
};

/// The sheet that the program was made to cut.
Print print_for(const gcode::Program& program, const Pose& pose);

}  // namespace reticle::sim
