// What lies inside and outside a rim: is the mark filled or outlined, or only a hole in another?
#pragma once

#include <optional>

#include "core/vision/mark_model.hpp"
#include "core/vision/rim.hpp"

namespace reticle::vision {

/// How far the ink reaches in from the rim; nothing if it fills the mark. Blur makes a thin
/// stroke seem wider than it is.
std::optional<double> stroke_inside(const InkPicture& picture, const Rim& rim);

/// The ink at the faintest place along an outlined mark's stroke, as a fraction of the usual.
double faintest_part(const InkPicture& picture, const MarkModel& model);

/// Whether the ground outside the rim is itself only a stroke. What passes for ink is then the
/// paper, seen inside an outlined mark, a letter or the cell of a table.
bool is_hole(const InkPicture& picture, const Rim& rim);

/// Whether a square meets another corner to corner, as on a chessboard or in a bar code.
bool is_chequer(const InkPicture& picture, const Rim& rim);

/// Whether the ground ends in a square round a circle, or in a circle round a square. A stroke
/// has the same shape on both sides, so this is a patch that was printed to set the mark off.
bool is_on_patch(const InkPicture& picture, const Rim& rim);

}  // namespace reticle::vision
