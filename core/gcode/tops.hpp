// How high a program goes: the only safe height there is, where the machine's own is not known.
#pragma once

#include <array>
#include <span>

#include "core/gcode/program.hpp"

namespace reticle::gcode {

struct Top {
    double z = -infinity;
    bool is_clear = false;  ///< above Z0, or a height at which the program itself makes rapids

    bool exists() const { return z > -infinity; }
};

/// One for each work system.
std::array<Top, 6> find_tops(std::span<const Step> steps);

}  // namespace reticle::gcode
