// Numbers as they are written for a controller: four decimals at most, and no exponent.
#pragma once

#include <string>

#include "core/geometry/vec.hpp"

namespace reticle::gcode {

/// What a controller reads back after append_word().
double rounded(double value);
Vec3 rounded(Vec3 point);

/// Appends a word such as, after a blank unless it is the first.
void append_word(std::string& line, char letter, double value);

}  // namespace reticle::gcode
