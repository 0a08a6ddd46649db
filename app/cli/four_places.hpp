// How a measurement is given in JSON.
#pragma once

#include <cmath>

namespace reticle::cli {

inline double four_places(double value) {
    return std::round(value * 1e4) / 1e4 + 0.0;  // adding zero turns -0 into 0
}

}  // namespace reticle::cli
