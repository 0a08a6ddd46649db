// What read_outline chooses among.
#pragma once

#include "core/artwork/drawing.hpp"
#include "core/artwork/outline.hpp"

namespace cv {
class Mat;
}

namespace reticle::artwork {

/// The largest closed figure that is not a frame, and what lies directly in it.
Outline outline_of(const Drawing& drawing, double tolerance = curve_tolerance);

/// The largest shape on a plain ground, in pixels from its marked origin, with Y up.
Outline outline_in_picture(const cv::Mat& bgr);

}  // namespace reticle::artwork
