// Reads the picture along short lines that cross an outline, and finds the edges on them.
#pragma once

#include <vector>

#include "core/vision/outline.hpp"
#include "core/vision/pyramid.hpp"

namespace reticle::vision {

/// A picture read so that ink is high and its ground is low.
struct InkPicture {
    Grey grey;
    Ink ink = Ink::dark;

    /// 0 to 255, between pixels too. Beyond the border, the border's value.
    double at(Vec2 pixel) const;
    Box2 bounds() const { return {{0, 0}, {grey.cols - 1.0, grey.rows - 1.0}}; }
    InkPicture inverted() const { return {grey, opposite(ink)}; }
};

struct Probe {
    Vec2 origin;       ///< on the outline
    Vec2 outward;      ///< a unit vector
    double width = 1;  ///< the picture is averaged over this, across the probe

    Vec2 at(double offset) const { return origin + outward * offset; }
};

/// `count` probes, a multiple of four, in order round the outline. Those of a square keep clear
/// of its corners, which blur rounds off.
std::vector<Probe> probes_round(const Outline& outline, int count, double blur);

/// Along the diagonals of a square.
std::vector<Probe> corner_probes(const Outline& square);

/// A place where the ink ends, going outwards.
struct Edge {
    double offset = 0;  ///< along the probe
    double slope = 0;   ///< grey levels a pixel
    double blur = 0;    ///< standard deviation, pixels
    double ink = 0;     ///< the level just inside
    double ground = 0;  ///< the level just outside

    double contrast() const { return ink - ground; }
};

/// Every such place between two offsets, in order. `smoothing` is a standard deviation in pixels;
/// about the picture's own blur is best.
std::vector<Edge> edges_along(const InkPicture& picture, const Probe& probe, double from, double to,
                              double smoothing);

}  // namespace reticle::vision
