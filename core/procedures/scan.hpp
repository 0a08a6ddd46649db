// Pictures of a part of the table, taken with the head camera and stitched into one.
#pragma once

#include "core/gcode/program.hpp"
#include "core/procedures/eye.hpp"
#include "core/procedures/piece.hpp"

namespace reticle {

/// From as low as keeps the pictures few, but no lower than `head` looks from, nor above the
/// travel.
Calibration scanning_from(const Calibration& head, const Box2& area,
                          const ControllerStatus& status);

/// `area` is in the frame that `to_table` maps from. Refuses more than 300 pictures.
View scan(Eye& eye, const Box2& area, const Affine& to_table = {});

/// The program's moves and marks, and a little more.
View scan_sheet(Eye& eye, const gcode::Program& program, const Affine& placement);

/// Roughly, since each view saw the walls from another side: they must be refined.
std::vector<Piece> pieces_in_scan(const View& scanned, const Search& search);

}  // namespace reticle
