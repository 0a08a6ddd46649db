// Between OpenCV's way of giving a camera and Reticle's.
#pragma once

#include <opencv2/core/affine.hpp>

#include "core/geometry/viewpoint.hpp"

namespace reticle::vision {

inline cv::Matx33d matrix_of(const Lens& lens) {
    return {lens.focal.x, 0, lens.centre.x, 0, lens.focal.y, lens.centre.y, 0, 0, 1};
}

/// `turn` and `shift` are OpenCV's rvec and tvec: from the table to the camera.
inline Viewpoint viewpoint_of(const Lens& lens, const cv::Vec3d& turn, const cv::Vec3d& shift) {
    const cv::Matx33d axes = cv::Affine3d(turn).rotation();
    const auto row = [&](int i) { return Vec3{axes(i, 0), axes(i, 1), axes(i, 2)}; };
    const cv::Vec3d eye = -(axes.t() * shift);
    return {lens, {eye[0], eye[1], eye[2]}, row(0), row(1), row(2)};
}

}  // namespace reticle::vision
