// The work on one side of the part: what stands there now, and what must be left. The inside is
// mirrored in the axis, so that on both sides the material is below and the tools come from above.
#pragma once

#include "core/turning/recipe.hpp"
#include "core/turning/skyline.hpp"

namespace reticle::turning {

/// No tool comes nearer than this to the chuck.
inline constexpr double chuck_clearance = 1;

struct Blank {
    Side side = Side::outside;
    Skyline stock;  ///< with the chuck
    Skyline keep;   ///< the part, the chuck, and the bar behind the part
    Range part;
    double run_out = 0;  ///< turned to size behind the part, for a thread that goes to its end
    double hole = 0;     ///< the radius of the stock's own bore
    double chuck_face = -infinity;
    double allowance = 0;
    double rapid = 0;
    Vec2 home;  ///< where tools are changed

    /// The greatest Z at which there is stock.
    double front() const;
    /// All that has to be machined.
    Range length() const { return {part.from - run_out, front()}; }
};

/// Tools may run on by `overrun` into the bar behind the part, if there is any.
Blank outside_of(const Part& part, const Recipe& recipe, double overrun, Vec2 home);

/// Of stock that has been faced back to `front`.
Blank inside_of(const Part& part, const Recipe& recipe, const Blank& outside, double front);

/// The half section of the stock that the job touches or must avoid.
Box2 stock_of(const Part& part, const Recipe& recipe, double overrun);

/// Empty if there is none.
Box2 chuck_of(const Part& part, const Recipe& recipe);

/// Refuses stock that does not hold the part, and figures that make no sense.
void check_recipe(const Part& part, const Recipe& recipe);

}  // namespace reticle::turning
