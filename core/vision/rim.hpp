// Follows the edge of a blob all the way round, and fits an outline to it.
#pragma once

#include <optional>
#include <vector>

#include "core/vision/probe.hpp"

namespace reticle::vision {

struct Rim {
    Outline outline;
    /// In order round the outline, with offsets from it. Where none was found, one of no contrast.
    std::vector<Edge> edges;
    std::vector<Edge> corners;  ///< a square's four
    double probe_width = 0;
    double blur = 0;  ///< this and the next two are medians of the edges
    double slope = 0;
    double contrast = 0;

    /// What suits edges_along() for this rim and its neighbours.
    double smoothing() const { return std::max(1.0, blur); }
    /// The standard error of one edge's offset, in a picture with that much white noise.
    double edge_error(double noise) const;
    /// The root mean square of the offsets.
    double scatter() const;
    /// The standard error of a wave that runs all round, such as a shift, from that of one edge.
    double wave_error(double of_one_edge) const;
};

/// A quick look from a rough guess. Nothing if there is plainly no edge of that shape.
std::optional<Rim> sketch_rim(const InkPicture& picture, const Outline& guess);

/// A close look from a good guess.
std::optional<Rim> trace_rim(const InkPicture& picture, const Outline& guess, double blur);

}  // namespace reticle::vision
