// Whether a piece is the one drawn. Wherever its edge was not found, something must be hiding it.
#pragma once

#include "core/vision/piece/edge_map.hpp"
#include "core/vision/piece/shape_fit.hpp"

namespace reticle::vision::piece {

/// `roughness` is how far the drawing itself may be from the truth.
bool is_as_drawn(const Plan& plan, const EdgeMap& edges, const ShapeFit& fit, double roughness);

}  // namespace reticle::vision::piece
