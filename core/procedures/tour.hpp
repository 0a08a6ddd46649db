// Showing the operator the print where the cut will run, since one view holds only a little of it.
#pragma once

#include "core/procedures/eye.hpp"

namespace reticle {

/// A few points of the cut, in the program's frame, at which a wrong placement would show: first
/// where the cut differs most from itself with the sheet turned round, then corners far apart.
std::vector<Vec2> telling_points(const gcode::Program& program, std::size_t count);

/// Looks at each of them that the camera can reach. `looked` is given each view.
void visit_cut_line(Eye& eye, const gcode::Program& program, const Affine& placement,
                    const std::function<void(const View&)>& looked);

}  // namespace reticle
