// The controllers that G-code is written for.
#pragma once

namespace reticle::gcode {

enum class Dialect { grbl, linuxcnc, marlin, nk105 };

}  // namespace reticle::gcode
