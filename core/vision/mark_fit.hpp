// The fine measurement: fits the model of a mark to every pixel near its edges.
#pragma once

#include <optional>

#include "core/vision/mark_model.hpp"
#include "core/vision/rim.hpp"

namespace reticle::vision {

struct MarkFit {
    MarkModel model;
    double misfit = 0;        ///< what the model leaves unexplained, grey levels
    double grain = 0;         ///< the part of that which changes from pixel to pixel
    double noise = 0;         ///< the white noise that would disturb an edge as this picture's does
    double centre_error = 0;  ///< the standard error that this noise gives each of x and y
};

/// `stroke` is the rough one, or nothing for a filled mark.
std::optional<MarkFit> fit_mark(const InkPicture& picture, const Rim& rim,
                                std::optional<double> stroke);

}  // namespace reticle::vision
