// Numbers as they are written for a controller: four decimals at most, and no exponent.
#pragma once

#include <string>
#include <string_view>

#include "core/geometry/vec.hpp"

namespace reticle::gcode {

/// What a controller reads back after append_word().
double rounded(double value);
Vec3 rounded(Vec3 point);

/// Appends the chosen axes, under `letters`: XYZ or IJK.
void append_axes(std::string& line, std::string_view letters, Axes axes, Vec3 values);

/// Appends a word such as, after a blank unless it is the first.
void append_word(std::string& line, char letter, double value);

}  // namespace reticle::gcode
