// Marks that look the same after a turn cannot tell which way round the sheet lies.
#pragma once

#include <vector>

#include "core/geometry/affine.hpp"
#include "core/geometry/mark.hpp"

namespace reticle::align {

/// Whether the camera would take one for the other.
bool look_alike(const Mark& a, const Mark& b);

/// The turns, in the program's frame, that carry every mark onto one like it. Standing still is
/// not among them.
std::vector<Affine> symmetries(const std::vector<Mark>& marks);

}  // namespace reticle::align
