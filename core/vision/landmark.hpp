// Telling whether a fixed camera has moved, by a piece of its picture that does not.
#pragma once

#include <optional>

#include <opencv2/core/mat.hpp>

#include "core/geometry/target.hpp"

namespace reticle::vision {

/// What lies round a tap, in 8-bit BGR. Refuses a place too plain to show a move in any direction.
Landmark learn_landmark(const cv::Mat& picture, Vec2 tap);

/// How many pixels it has moved, if that is a few at most, whatever the light. Nothing if it is
/// hidden, or further off. Quick enough for every frame.
std::optional<Vec2> landmark_shift(const cv::Mat& picture, const Landmark& landmark);

/// The same from a wide search, which tells a bumped camera from a hidden landmark.
std::optional<Vec2> seek_landmark(const cv::Mat& picture, const Landmark& landmark);

}  // namespace reticle::vision
