// The edges in a picture, between its pixels, and carried on where something hides them.
#pragma once

#include <opencv2/core/mat.hpp>

#include "core/geometry/contour.hpp"

namespace reticle::artwork {

/// Where `grey` crosses `level`, in pixels. A contour round what is brighter has a positive area.
Contours trace_level(const cv::Mat& grey, double level);

/// Cuts out what lies under the mask, and links the loose ends as they were heading: to a corner
/// where both are straight, else by a smooth curve.
Contours bridged(const Contours& contours, const cv::Mat& hidden);

}  // namespace reticle::artwork
