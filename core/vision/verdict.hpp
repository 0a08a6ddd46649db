// Decides whether what was measured is a mark. Every limit that rejects a look-alike is here.
#pragma once

#include <optional>

#include "core/vision/departures.hpp"

namespace reticle::vision {

struct Evidence {
    Ink ink = Ink::dark;
    Rim rim;
    std::optional<Rim> inner_rim;  ///< of an outlined mark whose inside is large enough to trace
    MarkFit fit;
    double faintest_part = 1;
    Departures departures;  ///< of a small mark
};

/// The worst fault, as a fraction of what is allowed: above 1, this is no mark.
double worst_fault(const Evidence& evidence, double most_aspect);

}  // namespace reticle::vision
