// Adjusts a lens and the pose of every board together, by Levenberg and Marquardt's method.
// cv::calibrateCamera does so in time that is cubic in the views; here it is linear, which leaves
// time to try many models of distortion.
#pragma once

#include <bitset>

#include "core/vision/lens.hpp"

namespace reticle::vision {

/// Which of Lens::distortion may be other than zero. k1 is the lowest bit.
using Terms = std::bitset<8>;

struct BoardShot {
    std::size_t view = 0;
    std::vector<cv::Point2d> pixels;
    cv::Vec3d turn;  ///< from the board to the camera
    cv::Vec3d shift;
    double squared_miss = 0;  ///< the mean over its points
};

struct Bundle {
    std::vector<cv::Point3d> board;
    std::vector<BoardShot> shots;
    Lens lens;
    double focal_doubt = infinity;

    double squared_miss() const;
};

/// A plain lens, and each board where that would put it.
Bundle first_guess(const std::vector<BoardView>& views, const std::vector<std::size_t>& chosen,
                   const Board& board);

Bundle adjusted(Bundle bundle, Terms terms);

}  // namespace reticle::vision
