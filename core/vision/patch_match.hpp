// Laying a remembered square of grey on a picture, to a fraction of a pixel. It is compared in
// cells, each with its own light, so that a shadow or a chip spoils only those that it falls on.
#pragma once

#include <optional>
#include <vector>

#include <opencv2/core.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::vision {

class PatchMatch {
public:
    /// At each side of the square, this many pixels only serve to smooth the rest.
    static constexpr int margin = 3;
    static constexpr int cell_side = 12;
    /// The pixels of a picture that a match may need, beyond each side of the square.
    static constexpr int slack = 3;

    explicit PatchMatch(const cv::Mat1b& square);

    /// How the grey changes along the direction in which it does so least and most: the root of the
    /// summed squares of its slope.
    Vec2 detail() const;

    /// How far the square lies from `corner` in `grey`, if that is a pixel or two.
    std::optional<Vec2> shift_in(const cv::Mat1b& grey, cv::Point corner) const;

    /// The remembered grey and its slopes in one cell, each less the plane that suits it best.
    struct Cell {
        cv::Point corner;
        cv::Matx<float, cell_side, cell_side> grey, across, down;
        double energy = 0;     ///< of `grey`
        cv::Matx22d firmness;  ///< the summed products of the slopes
    };

private:
    std::vector<Cell> cells_;
    cv::Matx22d firmness_;
};

}  // namespace reticle::vision
