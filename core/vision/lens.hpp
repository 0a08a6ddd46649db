// Calibrates a lens from pictures of a printed board, and places a camera from points that it sees.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <opencv2/core/mat.hpp>

#include "core/geometry/viewpoint.hpp"

namespace reticle::vision {

enum class Pattern : std::uint8_t { chessboard, circles };

/// Columns and rows count a chessboard's inner corners, or the circles of a square grid.
struct Board {
    Pattern pattern = Pattern::chessboard;
    int columns = 9;
    int rows = 6;
    double square = 25;  ///< from one point to the next
};

struct BoardView {
    std::vector<Vec2> points;  ///< pixels, row by row
    int width = 0;             ///< of the picture
    int height = 0;
    double blur = 0;  ///< the standard deviation of an edge's spread, in pixels
};

/// In a grey or BGR picture. Refuses if the whole board is not there, or is blurred.
BoardView find_board(const cv::Mat& picture, const Board& board);

struct LensFit {
    Lens lens;
    double rms = 0;                     ///< pixels
    double focal_doubt = 0;             ///< one standard deviation, as a fraction
    std::vector<std::size_t> outliers;  ///< the views that were left out, in order
};

/// Refuses views that would leave the lens a guess.
LensFit fit_lens(const std::vector<BoardView>& views, const Board& board);

/// Chooses, from live video, the views worth calibrating with.
class BoardCollector {
public:
    enum class Verdict : std::uint8_t { kept, moving, seen_before };
    static constexpr std::size_t coverage_columns = 4;
    static constexpr std::size_t coverage_rows = 3;
    /// How many views reach each part of the picture, by row from the top.
    using Coverage = std::array<std::array<int, coverage_columns>, coverage_rows>;

    explicit BoardCollector(const Board& board = {}) : board_(board) {}

    /// A picture of another size starts the collection afresh.
    Verdict offer(BoardView view);

    const std::vector<BoardView>& views() const { return views_; }
    Coverage coverage() const;
    bool enough() const { return !lack(); }
    /// What the operator should do next.
    std::string advice() const;

private:
    std::optional<std::string> lack() const;

    Board board_;
    std::vector<BoardView> views_;
    BoardView last_;
};

struct PoseFit {
    Viewpoint viewpoint;            ///< left-handed if the picture is mirrored
    std::vector<double> misses_px;  ///< of each point
};

/// From four or more points, not in a line, that are seen from above.
PoseFit fit_viewpoint(const Lens& lens, const std::vector<Vec3>& table,
                      const std::vector<Vec2>& pixels);

}  // namespace reticle::vision
