// The card that the simulated operator holds under the overhead camera, to calibrate its lens.
#pragma once

#include <vector>

#include "drivers/sim/overhead_mounting.hpp"

namespace reticle::sim {

enum class Pattern { chessboard, circles };

struct BoardPose {
    /// Of the inner corners, or of the circles.
    static constexpr int columns = 9, rows = 6;
    static constexpr double pitch = 25;

    Vec3 centre;   ///< in the table frame
    Vec3 degrees;  ///< about the table's X, then Y, then Z, from lying flat with its rows along X
    Pattern pattern = Pattern::chessboard;

    /// In the table frame. Whole numbers from (0, 0) are the inner corners or circles.
    Vec3 point(double column, double row) const;
    bool operator==(const BoardPose&) const = default;
};

/// Tilted, above the bed and in view: towards each corner of the picture in turn, then each
/// side, then in the middle.
std::vector<BoardPose> poses_under(const OverheadMounting& mounting, double bed, unsigned seed,
                                   int count, Pattern pattern);

/// Where a hand is, `time` after it began to go round the poses. It holds each for 1.5 s.
BoardPose waved(const std::vector<BoardPose>& poses, Seconds time);

/// Over a BGRA picture of that view, smeared by how far it has come from `before`.
void paint_board(const Viewport& view, const cv::Mat& picture, const BoardPose& pose,
                 const BoardPose& before);

}  // namespace reticle::sim
