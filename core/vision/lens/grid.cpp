// Finds grids by growing them a whole row at a time, which clutter can hardly imitate.
#include "core/vision/lens/grid.hpp"

#include <array>
#include <set>

#include <opencv2/imgproc.hpp>

namespace reticle::vision {
namespace {

constexpr std::size_t most_points = 3000;

/// A crossing looks the same after a half turn, and like its negative after a quarter turn.
bool is_crossing(const cv::Mat_<float>& smooth, cv::Point at) {
    static const std::array<cv::Point, 8> half_ring{
        {{4, 0}, {4, 2}, {3, 3}, {2, 4}, {0, 4}, {-2, 4}, {-3, 3}, {-4, 2}}};
    std::array<float, 8> even{};
    float odd = 0;
    for (std::size_t i = 0; i < half_ring.size(); ++i) {
        even[i] = (smooth(at + half_ring[i]) + smooth(at - half_ring[i])) / 2;
        odd += std::abs(smooth(at + half_ring[i]) - smooth(at - half_ring[i])) / 8;
    }
    const auto [dark, light] = std::ranges::minmax(even);
    return light - dark > 10 && odd < 0.45F * (light - dark);
}

/// Positive at a saddle of the brightness.
cv::Mat_<float> saddle_strength(const cv::Mat_<float>& smooth) {
    cv::Mat_<float> strength(smooth.size(), 0);
    for (int y = 1; y + 1 < smooth.rows; ++y) {
        const float* above = smooth[y - 1];
        const float* row = smooth[y];
        const float* below = smooth[y + 1];
        for (int x = 1; x + 1 < smooth.cols; ++x) {
            const float xy = (below[x + 1] - below[x - 1] - above[x + 1] + above[x - 1]) / 4;
            strength(y, x) = xy * xy - (row[x - 1] - 2 * row[x] + row[x + 1]) *
                                           (above[x] - 2 * row[x] + below[x]);
        }
    }
    return strength;
}

struct Ranked {
    double rank = 0;
    Vec2 at;
};

std::vector<Vec2> best_of(std::vector<Ranked> found) {
    std::ranges::sort(found, std::greater(), &Ranked::rank);
    std::vector<Vec2> points(std::min(found.size(), most_points));
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = found[i].at;
    return points;
}

/// `points` are in order of X.
std::optional<Vec2> nearest(const std::vector<Vec2>& points, Vec2 to, double within) {
    std::optional<Vec2> best;
    for (auto point = std::ranges::lower_bound(points, to.x - within, {}, &Vec2::x);
         point != points.end() && point->x < to.x + within; ++point) {
        if (length(*point - to) >= within) continue;
        within = length(*point - to);
        best = *point;
    }
    return best;
}

bool add_row(Grid& grid, const std::vector<Vec2>& points) {
    const std::vector<Vec2>& last = grid.back();
    std::vector<Vec2> row;
    for (std::size_t i = 0; i < last.size(); ++i) {
        Vec2 step = last[i] - grid[grid.size() - 2][i];
        if (grid.size() > 2)  // perspective shrinks each step by about the same ratio
            step =
                step * (length(step) / length(grid[grid.size() - 2][i] - grid[grid.size() - 3][i]));
        const double pitch = std::min(length(step), length(last[i] - last[i == 0 ? 1 : i - 1]));
        const std::optional<Vec2> next = nearest(points, last[i] + step, 0.3 * pitch);
        if (!next) return false;
        row.push_back(*next);
    }
    grid.push_back(std::move(row));
    return true;
}

std::size_t size_of(const Grid& grid) {
    return grid.empty() ? 0 : grid.size() * grid[0].size();
}

Grid grown(Grid grid, const std::vector<Vec2>& points) {
    for (int failures = 0; failures < 4 && size_of(grid) <= points.size();) {
        failures = add_row(grid, points) ? 0 : failures + 1;
        grid = transposed(grid);
        std::ranges::reverse(grid);  // a quarter turn, to bring up the next side
    }
    return grid;
}

/// On a slanted board a diagonal neighbour may be the nearest, so every pair is tried.
Grid largest_grid_at(Vec2 seed, const std::vector<Vec2>& points) {
    std::array<Vec2, 7> near{};
    const auto distance = [seed](Vec2 point) { return dot(point - seed, point - seed); };
    std::ranges::partial_sort_copy(points, near, {}, distance, distance);
    Grid best;
    for (std::size_t i = 1; i < near.size(); ++i) {
        for (std::size_t j = i + 1; j < near.size(); ++j) {
            const Vec2 u = near[i] - seed;
            const Vec2 v = near[j] - seed;
            if (std::abs(cross(u, v)) <= 0.5 * length(u) * length(v)) continue;
            const std::optional<Vec2> fourth = nearest(points, seed + u + v, 0.3 * length(u));
            if (!fourth) continue;
            Grid grid = grown({{seed, near[i]}, {near[j], *fourth}}, points);
            if (size_of(grid) > size_of(best)) best = std::move(grid);
        }
    }
    return best;
}

}  // namespace

std::vector<Vec2> find_crossings(const cv::Mat& grey) {
    constexpr int margin = 4;
    cv::Mat_<float> smooth;
    grey.convertTo(smooth, CV_32F);
    cv::GaussianBlur(smooth, smooth, {9, 9}, 1.5);
    const cv::Mat_<float> strength = saddle_strength(smooth);
    cv::Mat_<float> peak;
    cv::dilate(strength, peak, cv::Mat::ones(7, 7, CV_8U));
    std::vector<Ranked> found;
    for (int y = margin; y < grey.rows - margin; ++y) {
        for (int x = margin; x < grey.cols - margin; ++x) {
            if (strength(y, x) < 0.5F || strength(y, x) < peak(y, x)) continue;
            if (!is_crossing(smooth, {x, y})) continue;
            found.push_back({strength(y, x), {1.0 * x, 1.0 * y}});
            peak(cv::Rect(x - 3, y, 7, 4)) = std::numeric_limits<float>::max();  // settles ties
        }
    }
    return best_of(std::move(found));
}

std::vector<Vec2> find_dots(const cv::Mat& grey) {
    cv::Mat smooth;
    cv::Mat ground;
    cv::GaussianBlur(grey, smooth, {5, 5}, 1);
    cv::blur(grey, ground, {61, 61});
    std::vector<std::vector<cv::Point>> outlines;
    cv::findContours(smooth + 12 < ground, outlines, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE);
    std::vector<Ranked> found;
    for (const std::vector<cv::Point>& outline : outlines) {
        if (cv::contourArea(outline, true) > -16) continue;  // a speck, or the edge of a hole
        const cv::Moments m = cv::moments(outline);
        // Of all shapes, an ellipse has the most area for its second moments.
        const double fullness =
            m.m00 * m.m00 / (4 * pi * std::sqrt(m.mu20 * m.mu02 - m.mu11 * m.mu11));
        const double stoutness = m.m00 * m.m00 / (2 * pi * (m.mu20 + m.mu02));
        if (fullness > 0.97 && stoutness > 0.55)
            found.push_back({m.m00, Vec2{m.m10, m.m01} / m.m00});
    }
    return best_of(std::move(found));
}

Grid transposed(const Grid& grid) {
    Grid result(grid[0].size(), std::vector<Vec2>(grid.size()));
    for (std::size_t row = 0; row < grid.size(); ++row) {
        for (std::size_t column = 0; column < result.size(); ++column)
            result[column][row] = grid[row][column];
    }
    return result;
}

std::vector<Grid> find_grids(std::vector<Vec2> points) {
    std::vector<Grid> grids;
    if (points.size() < 9) return grids;
    std::ranges::sort(points, {}, &Vec2::x);
    std::set<std::pair<double, double>> taken;
    for (const Vec2 seed : points) {
        if (taken.contains({seed.x, seed.y})) continue;
        Grid grid = largest_grid_at(seed, points);
        if (grid.size() < 3 || grid[0].size() < 3) continue;
        for (const std::vector<Vec2>& row : grid) {
            for (const Vec2 point : row) taken.emplace(point.x, point.y);
        }
        grids.push_back(std::move(grid));
    }
    return grids;
}

}  // namespace reticle::vision
