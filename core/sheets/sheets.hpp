// Targets and marks to print at true size. Each is the bytes of a one-page PDF with a 100 mm ruler
// to check the printer by, upright or on its side as fits. What fits neither way is refused.
#pragma once

#include <span>
#include <string>

#include "core/geometry/mark.hpp"

namespace reticle::sheets {

enum class Paper { a4, letter, a3 };

/// Of a chessboard's inner corners, or of circles.
struct Grid {
    int columns = 9;
    int rows = 6;
    double pitch = 25;
};

inline constexpr double usual_label_mark = 12;

std::string chessboard_pdf(const Grid& grid, Paper paper);

/// In square rows. A circle is half the pitch across.
std::string circles_pdf(const Grid& grid, Paper paper);

/// Labels to cut out: four to twelve round marks of that size for the table under an overhead
/// camera, and four of 4 mm to calibrate the head camera on.
std::string labels_pdf(double mark_size, Paper paper);

/// As they lie to one another in their program, with X to the right and Y up.
std::string marks_pdf(std::span<const Mark> marks, Paper paper);

}  // namespace reticle::sheets
