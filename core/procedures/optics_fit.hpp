// The camera's optics, from where one mark was seen as the machine moved.
#pragma once

#include <vector>

#include "core/machine/calibration.hpp"

namespace reticle {

struct Observation {
    Vec2 machine;
    Vec2 pixel;
};

struct OpticsFit {
    Optics optics;
    Vec2 over_mark;  ///< the machine position that would centre the mark
    double worst_px = 0;
};

/// Three observations give the scale and angle; from seven on the lens is fitted too.
OpticsFit fit_optics(int width, int height, const std::vector<Observation>& observations);

}  // namespace reticle
