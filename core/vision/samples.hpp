// The pixels that say where a mark's edges are.
#pragma once

#include <vector>

#include "core/vision/mark_model.hpp"
#include "core/vision/probe.hpp"

namespace reticle::vision {

struct Sample {
    Vec2 pixel;
    double level = 0;
};

/// The picture near the mark's edges, in blocks of `side` pixels.
std::vector<Sample> samples_near(const InkPicture& picture, const MarkModel& model, int side);

/// No more than about `most` of them, spread evenly.
std::vector<Sample> thinned(const std::vector<Sample>& samples, std::size_t most);

}  // namespace reticle::vision
