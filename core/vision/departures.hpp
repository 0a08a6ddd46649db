// How a mark departs from its fitted model in the ways that look-alikes do. Every pixel near both
// its edges has a say, so this shows what the rim's probes lose in the noise of a small mark.
#pragma once

#include <map>

#include "core/vision/mark_fit.hpp"

namespace reticle::vision {

/// In pixels.
struct Departure {
    double amount = 0;
    double error = 0;  ///< the standard error that the picture's noise gives it
};

struct Departures {
    std::map<int, Departure> lobes;  ///< a circle's waves, by their count: a polygon's corners
    Departure swell;                 ///< of a ring's stroke at two opposite sides: a letter o
    Departure rounding;              ///< how far a square's sides draw in at its corners
};

Departures departures_from(const InkPicture& picture, const MarkFit& fit);

}  // namespace reticle::vision
