// A DXF SPLINE, seen from above.
#pragma once

#include "core/artwork/dxf/records.hpp"
#include "core/artwork/pen.hpp"

namespace reticle::artwork::dxf {

/// `project` takes the record's points to the pen's.
void draw_spline(const Record& spline, const std::function<Vec2(Vec3)>& project, Pen& pen);

}  // namespace reticle::artwork::dxf
