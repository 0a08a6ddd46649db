// Looks for the board in a small copy of the picture first, and measures it in the full one.
#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/lens.hpp"
#include "core/vision/lens/grid.hpp"

namespace reticle::vision {
namespace {

constexpr int least_search_side = 240;
constexpr int most_enlarged_side = 800;
constexpr int most_search_side = 2600;

struct Level {
    cv::Mat grey;
    double scale = 1;  ///< its pixel i lies on the picture's pixel i * scale
};

/// Smallest first, each twice the size of the one before. A small picture is also enlarged.
std::vector<Level> levels_of(const cv::Mat& grey) {
    const auto side = [](const Level& level) { return std::max(level.grey.cols, level.grey.rows); };
    std::vector<Level> levels{{grey}};
    while (side(levels.front()) >= 2 * least_search_side) {
        Level half{{}, 2 * levels.front().scale};
        cv::pyrDown(levels.front().grey, half.grey);
        levels.insert(levels.begin(), half);
    }
    if (side(levels.back()) <= most_enlarged_side)
        cv::pyrUp(grey, levels.emplace_back(Level{{}, 0.5}).grey);
    std::erase_if(levels, [&](const Level& level) { return side(level) > most_search_side; });
    return levels;
}

/// A circle grid may be light on dark.
std::vector<Grid> grids_in(const cv::Mat& grey, Pattern pattern) {
    if (pattern == Pattern::chessboard) return find_grids(find_crossings(grey));
    std::vector<Grid> grids = find_grids(find_dots(grey));
    for (Grid& grid : find_grids(find_dots(~grey))) grids.push_back(std::move(grid));
    return grids;
}

/// Read like a page: rows run rightwards, and the board is seen from its front.
Grid in_order(Grid grid, const Board& board, double scale) {
    if (std::ssize(grid) != board.rows) grid = transposed(grid);
    const bool leftwards = grid[0].back().x < grid[0][0].x;
    for (std::vector<Vec2>& row : grid) {
        if (leftwards) std::ranges::reverse(row);
        for (Vec2& point : row) point = point * scale;
    }
    if (cross(grid[0].back() - grid[0][0], grid.back()[0] - grid[0][0]) < 0)
        std::ranges::reverse(grid);
    return grid;
}

/// Some blur is harmless, and more so on a board that is large in the picture.
BoardView sharp_view(const cv::Mat& grey, const Grid& grid, MeasuredGrid measured) {
    const double pitch = std::sqrt(
        std::abs(cross(grid.back().back() - grid[0][0], grid.back()[0] - grid[0].back())) /
        static_cast<double>(2 * (grid.size() - 1) * (grid[0].size() - 1)));
    const double blur = quantile(measured.blurs, 0.75);  // a shake blurs only half of the edges
    if (blur > std::max(2.5, 0.03 * pitch)) {
        throw Refusal(tr(
            "The board is blurred, by {:.1f} pixels. Hold it still, and check the focus.", blur));
    }
    return {std::move(measured.points), grey.cols, grey.rows, blur};
}

}  // namespace

BoardView find_board(const cv::Mat& picture, const Board& board) {
    using Size = std::pair<std::ptrdiff_t, std::ptrdiff_t>;
    const Size wanted = std::minmax<std::ptrdiff_t>({board.columns, board.rows});
    Size largest;
    cv::Mat grey = picture;
    if (picture.channels() == 3) cv::cvtColor(picture, grey, cv::COLOR_BGR2GRAY);
    const auto measure = board.pattern == Pattern::chessboard ? measure_crossings : measure_dots;
    for (const Level& level : grey.empty() ? std::vector<Level>() : levels_of(grey)) {
        for (const Grid& found : grids_in(level.grey, board.pattern)) {
            const Size size = std::minmax({std::ssize(found), std::ssize(found[0])});
            if (size != wanted) {
                if (size.first * size.second > largest.first * largest.second) largest = size;
                continue;
            }
            const Grid grid = in_order(found, board, level.scale);
            if (auto measured = measure(grey, grid))
                return sharp_view(grey, grid, std::move(*measured));
        }
    }
    if (2 * largest.first * largest.second < wanted.first * wanted.second)
        throw Refusal(tr("No board is in the picture. Show all of it, without glare."));
    throw Refusal(tr("No {} x {} board is in the picture, but {} x {} points of one are.",
                     board.columns, board.rows, largest.second, largest.first));
}

}  // namespace reticle::vision
