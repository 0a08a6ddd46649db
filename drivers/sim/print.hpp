// The printed sheet that lies on the simulated table. It has its own transform and its own arcs,
// so that a mistake in the product's cannot cancel out.
#pragma once

#include <string>
#include <vector>

#include "core/gcode/program.hpp"

namespace reticle::sim {

/// Where the print truly lies: stretched, then turned, then shifted.
struct Pose {
    Vec2 shift;
    double degrees = 0;
    Vec2 stretch{1, 1};

    Vec2 on_table(Vec2 printed) const;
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

    /// Round the sheet, in the table frame.
    Box2 footprint() const;
};

/// The sheet that the program was made to cut.
Print print_for(const gcode::Program& program, const Pose& pose);

}  // namespace reticle::sim
