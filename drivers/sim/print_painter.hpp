// Paints what is printed: a sheet, and labels.
#pragma once

#include "drivers/sim/canvas.hpp"

namespace reticle::sim {

/// Paper, or copper for a drilled board, over all that is in view.
void paint_ground(const Canvas& canvas, const Print& print);
/// The same, as far as the sheet's edges.
void paint_sheet(const Canvas& canvas, const Print& print);
/// The artwork, the caption and the marks.
void paint_ink(const Canvas& canvas, const Print& print);

/// At the canvas's present level.
void paint_sticker(const Canvas& canvas, const Mark& mark);

}  // namespace reticle::sim
