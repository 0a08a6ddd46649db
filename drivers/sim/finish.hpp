// What the simulated stuffs look like.
#pragma once

#include "drivers/sim/canvas.hpp"

namespace reticle::sim {

/// A wall in full light.
unsigned wall_colour(Stuff stuff);
unsigned groove_colour(Stuff stuff);

/// These cover all that is in view. The grain lies in the canvas's present frame.
void paint_grain(const Canvas& canvas, Stuff stuff);
void paint_worn_table(const Canvas& canvas);

}  // namespace reticle::sim
