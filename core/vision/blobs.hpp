// The first, generous look: everything in a picture that might be a mark, roughly placed.
#pragma once

#include <vector>

#include "core/vision/outline.hpp"
#include "core/vision/pyramid.hpp"

namespace reticle::vision {

struct Blob {
    Outline outline;  ///< in full-size pixels
    Ink ink = Ink::dark;
};

/// Blobs of about `least_px` to `most_px`. One mark usually gives several, and one that could be
/// either shape is given as both.
std::vector<Blob> find_blobs(const Pyramid& pyramid, double least_px, double most_px);

}  // namespace reticle::vision
