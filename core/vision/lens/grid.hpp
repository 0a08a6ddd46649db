// The steps of finding a board: likely points, the grid among them, and its exact measurement.
#pragma once

#include <optional>
#include <vector>

#include <opencv2/core/mat.hpp>

#include "core/geometry/vec.hpp"

namespace reticle::vision {

/// Pixels, by row and then column.
using Grid = std::vector<std::vector<Vec2>>;

/// Where two dark and two light squares meet, to the nearest pixel.
std::vector<Vec2> find_crossings(const cv::Mat& grey);
/// The centres of dark ellipses.
std::vector<Vec2> find_dots(const cv::Mat& grey);

/// Each whole grid of 3 by 3 or more that the points form, grown as far as it goes.
std::vector<Grid> find_grids(std::vector<Vec2> points);
Grid transposed(const Grid& grid);

struct MeasuredGrid {
    std::vector<Vec2> points;
    std::vector<double> blurs;  ///< of many edges, in pixels
};

/// Nothing if a point turns out to be something else.
std::optional<MeasuredGrid> measure_crossings(const cv::Mat& grey, const Grid& grid);
std::optional<MeasuredGrid> measure_dots(const cv::Mat& grey, const Grid& grid);

}  // namespace reticle::vision
