#include "core/vision/pyramid.hpp"

#include <opencv2/imgproc.hpp>

namespace reticle::vision {
namespace {

constexpr int least_side = 12;

Grey grey_of(const cv::Mat& picture) {
    CV_Assert(picture.type() == CV_8UC1 || picture.type() == CV_8UC3);
    if (picture.channels() == 1) return picture;
    Grey grey;
    cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    return grey;
}

/// An odd last row or column is left out, so that the scale is exactly a half.
Grey halved(const Grey& grey) {
    const cv::Size size = grey.size() / 2;
    Grey half;
    cv::resize(grey(cv::Rect({}, size * 2)), half, size, 0, 0, cv::INTER_AREA);
    return half;
}

}  // namespace

Pyramid::Pyramid(const cv::Mat& picture) {
    if (std::min(picture.rows, picture.cols) < least_side) return;
    levels_.push_back(grey_of(picture));
    while (std::min(levels_.back().rows, levels_.back().cols) >= 2 * least_side) {
        levels_.push_back(halved(levels_.back()));
    }
}

}  // namespace reticle::vision
