// Measures a board's points to a small fraction of a pixel, and the blur of its edges.
#include <array>

#include <opencv2/imgproc.hpp>

#include "core/vision/least_squares.hpp"
#include "core/vision/lens/grid.hpp"

namespace reticle::vision {
namespace {

template <class Pixel>
double sample(const cv::Mat& picture, Vec2 at) {
    at = Box2{{0, 0}, {picture.cols - 1.001, picture.rows - 1.001}}.clamp(at);
    const int x = static_cast<int>(at.x);
    const int y = static_cast<int>(at.y);
    const auto along = [&](const Pixel* row) {
        return row[x] + (at.x - x) * (row[x + 1] - row[x]);
    };
    const double upper = along(picture.ptr<Pixel>(y));
    return upper + (at.y - y) * (along(picture.ptr<Pixel>(y + 1)) - upper);
}

/// From the board to the picture, about one point and in steps of the grid: the perspective of a
/// block of points round it, and a cubic for what distortion adds to that.
class LocalMap {
public:
    LocalMap(const Grid& grid, std::size_t row, std::size_t column) {
        const auto [top, rows] = block_round(row, grid.size());
        const auto [left, columns] = block_round(column, grid[0].size());
        std::vector<Vec2> board(rows * columns);
        std::vector<Vec2> pixels(rows * columns);
        for (std::size_t i = 0; i < board.size(); ++i) {
            const std::size_t r = top + i / columns;
            const std::size_t c = left + i % columns;
            board[i] = {static_cast<double>(c) - static_cast<double>(column),
                        static_cast<double>(r) - static_cast<double>(row)};
            pixels[i] = grid[r][c];
        }
        perspective_ =
            cv::getPerspectiveTransform(corners_of(board, columns), corners_of(pixels, columns));
        const auto fit = [&](double Vec2::* axis) {
            LeastSquares<10> rest;
            for (std::size_t i = 0; i < board.size(); ++i)
                rest.add(powers_of(board[i]), (pixels[i] - (*this)(board[i])).*axis, 1);
            for (const int cube : {8, 9}) rest.damp(cube, 1e-3);  // three rows cannot tell a cube
            return rest.solve()->x;
        };
        std::tie(x_, y_) = std::pair(fit(&Vec2::x), fit(&Vec2::y));
    }

    Vec2 operator()(Vec2 board) const {
        const cv::Vec3d seen = perspective_ * cv::Vec3d(board.x, board.y, 1);
        return Vec2{seen[0], seen[1]} / seen[2] +
               Vec2{x_.dot(powers_of(board)), y_.dot(powers_of(board))};
    }

    /// The least distance in pixels between neighbouring rows or columns.
    double pitch() const {
        const Vec2 across = (*this)({0.5, 0}) - (*this)({-0.5, 0});
        const Vec2 down = (*this)({0, 0.5}) - (*this)({0, -0.5});
        return std::abs(cross(across, down)) / std::max(length(across), length(down));
    }

private:
    using Powers = cv::Vec<double, 10>;

    static Powers powers_of(Vec2 board) {
        const auto [x, y] = board;
        return {1, x, y, x * x, x * y, y * y, x * x * y, x * y * y, x * x * x, y * y * y};
    }

    /// The first index of the block, and its size.
    static std::pair<std::size_t, std::size_t> block_round(std::size_t index, std::size_t count) {
        const std::size_t size = std::min<std::size_t>(count, 5);
        return {std::min(index - std::min(index, size / 2), count - size), size};
    }

    static std::array<cv::Point2f, 4> corners_of(const std::vector<Vec2>& block,
                                                 std::size_t columns) {
        const auto at = [&](std::size_t i) { return cv::Point2d(block[i].x, block[i].y); };
        return {at(0), at(columns - 1), at(block.size() - 1), at(block.size() - columns)};
    }

    cv::Matx33d perspective_;
    Powers x_;
    Powers y_;
};

struct Edge {
    double fraction = 0;  ///< of the way along the line that crosses it
    double blur = 0;
};

/// The one step in brightness between two points of the board. Lengths of line are summed, not
/// searched for, so that noise averages out.
std::optional<Edge> edge_between(const cv::Mat& grey, const LocalMap& map, Vec2 from, Vec2 to) {
    const double pixels = length(map(to) - map(from));
    if (!(pixels < grey.cols + grey.rows)) return std::nullopt;  // a false grid's map
    const int count = std::max(16, static_cast<int>(2 * pixels));
    std::vector<double> levels(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i)
        levels[static_cast<std::size_t>(i)] =
            sample<uchar>(grey, map(from + (to - from) * ((i + 0.5) / count)));
    const double first = quantile({levels.begin(), levels.begin() + count / 6}, 0.5);
    const double last = quantile({levels.end() - count / 6, levels.end()}, 0.5);
    if (std::abs(last - first) < 8) return std::nullopt;
    const auto share_below = [&](double low, double high) {
        double sum = 0;
        for (const double level : levels)
            sum += std::clamp((high - (level - first) / (last - first)) / (high - low), 0.0, 1.0);
        return sum / count;
    };
    constexpr double sigmas_between = 1.393;  // of a Gaussian edge, from the one band to the other
    const double spread = share_below(0.6, 0.9) - share_below(0.1, 0.4);
    return Edge{share_below(0.15, 0.85), spread * pixels / sigmas_between};
}

/// The point about which the picture is the same after a half turn. Blur, perspective and a
/// camera's tone curve all leave that at the crossing; a slope in the light is solved for.
std::optional<Vec2> centre_of_symmetry(const cv::Mat& grey, Vec2 start, double radius) {
    constexpr int rings = 8;
    const int reach = static_cast<int>(1.5 * radius) + 3;
    const cv::Rect window =
        cv::Rect(static_cast<int>(start.x) - reach, static_cast<int>(start.y) - reach,
                 2 * reach + 1, 2 * reach + 1) &
        cv::Rect({}, grey.size());
    if (window.width < 2 || window.height < 2) return std::nullopt;
    cv::Mat patch;
    grey(window).convertTo(patch, CV_32F);
    cv::GaussianBlur(patch, patch, {}, std::max(1.0, radius / rings));
    const auto level = [&](Vec2 at) {
        return sample<float>(patch, at - Vec2{1.0 * window.x, 1.0 * window.y});
    };

    Vec2 centre = start;
    for (int round = 0; round < 12; ++round) {
        LeastSquares<4> fit;
        for (int y = 0; y <= rings; ++y) {
            for (int x = y == 0 ? 1 : -rings; x <= rings; ++x) {
                if (x * x + y * y > rings * rings) continue;
                const Vec2 out = Vec2{1.0 * x, 1.0 * y} * (radius / rings);
                const auto odd = [&](Vec2 by) {
                    return level(centre + by + out) - level(centre + by - out);
                };
                const Vec2 light = out * level(centre + out);
                fit.add({odd({0.5, 0}) - odd({-0.5, 0}), odd({0, 0.5}) - odd({0, -0.5}), light.x,
                         light.y},
                        -odd({}), 1);
            }
        }
        const auto step = fit.solve();
        if (!step) return std::nullopt;
        centre = centre + Vec2{step->x[0], step->x[1]};
        if (length(centre - start) > radius) return std::nullopt;
        if (std::hypot(step->x[0], step->x[1]) < 0.003) break;
    }
    return centre;
}

/// In steps of the grid, roughly.
std::optional<double> dot_radius(const cv::Mat& grey, const LocalMap& map) {
    constexpr double reach = 0.6;
    std::vector<double> radii;
    for (const Vec2 way : {Vec2{1, 1}, Vec2{-1, 1}, Vec2{-1, -1}, Vec2{1, -1}}) {
        const auto edge = edge_between(grey, map, {}, way * (reach / length(way)));
        if (edge) radii.push_back(edge->fraction * reach);
    }
    if (radii.size() < 3) return std::nullopt;
    return quantile(radii, 0.5);
}

/// The circle is fitted on the board, where it is one. In the picture, perspective moves the middle
/// of its outline away from the image of its centre.
std::optional<Vec2> dot_centre(const cv::Mat& grey, const LocalMap& map,
                               std::vector<double>& blurs) {
    constexpr int rays = 48;
    const std::optional<double> radius = dot_radius(grey, map);
    if (!radius || *radius > 0.47) return std::nullopt;
    const double reach = std::min(0.8 * *radius, 0.8 * (1 - 2 * *radius));
    Vec2 lean;
    for (int i = 0; i < rays; ++i) {
        const Vec2 way = direction(2 * pi * i / rays);
        const auto edge = edge_between(grey, map, way * (*radius - reach), way * (*radius + reach));
        if (!edge) return std::nullopt;
        lean = lean + way * (edge->fraction * 2 * reach);
        blurs.push_back(edge->blur);
    }
    return map(lean * (2.0 / rays));
}

}  // namespace

std::optional<MeasuredGrid> measure_crossings(const cv::Mat& grey, const Grid& grid) {
    // Over a wider window, distortion would bend the squares' edges.
    const double widest = std::max(10.0, std::max(grey.cols, grey.rows) / 100.0);
    MeasuredGrid measured;
    for (std::size_t row = 0; row < grid.size(); ++row) {
        for (std::size_t column = 0; column < grid[row].size(); ++column) {
            const LocalMap map(grid, row, column);
            if (!(map.pitch() > 2)) return std::nullopt;
            const Vec2 start = grid[row][column];
            const double room =
                std::min({start.x, start.y, grey.cols - 1 - start.x, grey.rows - 1 - start.y});
            const auto centre =
                centre_of_symmetry(grey, start, std::min({0.3 * map.pitch(), widest, room}));
            if (!centre) return std::nullopt;
            measured.points.push_back(*centre);
            if (row + 1 == grid.size() || column + 1 == grid[row].size()) continue;
            for (const auto& edge : {edge_between(grey, map, {0.5, -0.4}, {0.5, 0.4}),
                                     edge_between(grey, map, {-0.4, 0.5}, {0.4, 0.5})}) {
                if (!edge) return std::nullopt;
                measured.blurs.push_back(edge->blur);
            }
        }
    }
    return measured;
}

/// Twice over, since the local maps are only as good as the points that they are made from.
std::optional<MeasuredGrid> measure_dots(const cv::Mat& grey, const Grid& grid) {
    MeasuredGrid measured;
    Grid better = grid;
    for (int round = 0; round < 2; ++round) {
        const Grid rough = better;
        measured = {};
        for (std::size_t row = 0; row < grid.size(); ++row) {
            for (std::size_t column = 0; column < grid[row].size(); ++column) {
                const auto centre = dot_centre(grey, LocalMap(rough, row, column), measured.blurs);
                if (!centre) return std::nullopt;
                measured.points.push_back(better[row][column] = *centre);
            }
        }
    }
    return measured;
}

}  // namespace reticle::vision
