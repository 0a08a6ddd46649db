// Takes one sketched rim to a measured mark, or to nothing.
#pragma once

#include <optional>

#include "core/vision/rim.hpp"

namespace reticle::vision {

struct Measured {
    Outline outline;
    Ink ink = Ink::dark;
    double hollow = 0;      ///< the size of an outlined mark's inside, as a fraction of its own
    double size_doubt = 0;  ///< how much smaller it may truly be, as a fraction
    double fault = 0;       ///< 0 for a perfect mark, 1 for one that barely passes
};

std::optional<Measured> measure(const InkPicture& picture, const Rim& sketch, double most_aspect);

}  // namespace reticle::vision
