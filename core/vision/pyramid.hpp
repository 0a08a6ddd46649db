// A grey picture at full size, half size, quarter size and so on.
#pragma once

#include <vector>

#include <opencv2/core/mat.hpp>

namespace reticle::vision {

using Grey = cv::Mat_<uchar>;

/// Which way a mark differs from its ground.
enum class Ink { dark, light };

inline Ink opposite(Ink ink) {
    return ink == Ink::dark ? Ink::light : Ink::dark;
}

class Pyramid {
public:
    /// `picture` is 8-bit grey or BGR.
    explicit Pyramid(const cv::Mat& picture);

    int levels() const { return static_cast<int>(levels_.size()); }
    /// A pixel of level n is the mean of a block of the picture, 2^n pixels a side.
    const Grey& operator[](int level) const { return levels_[static_cast<std::size_t>(level)]; }

private:
    std::vector<Grey> levels_;
};

}  // namespace reticle::vision
