#include "core/vision/patch_match.hpp"

#include <opencv2/imgproc.hpp>

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

using Cell = PatchMatch::Cell;
constexpr int side = PatchMatch::cell_side;
constexpr int area = side * side;
using Tile = cv::Matx<float, side, side>;

/// Column by column, which the compiler may do four at a time.
double product(const Tile& a, const Tile& b) {
    std::array<float, side> sums{};
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x) sums[static_cast<std::size_t>(x)] += a(y, x) * b(y, x);
    double sum = 0;
    for (const float column : sums) sum += column;
    return sum;
}

template <class Value>
Tile tile_of(Value value) {
    Tile tile;
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x) tile(y, x) = value(y, x);
    return tile;
}

void take_out(Tile& tile, const Tile& part, double energy) {
    const auto share = static_cast<float>(product(tile, part) / energy);
    for (int i = 0; i < area; ++i) tile.val[i] -= share * part.val[i];
}

/// Less the plane that suits it best, which is all that uneven light adds to so small a piece.
Tile levelled(Tile tile) {
    constexpr float middle = (side - 1) / 2.0F;
    constexpr double ramp_energy = area * (area - 1) / 12.0;
    static const Tile flat = Tile::ones();
    static const Tile across = tile_of([](int, int x) { return static_cast<float>(x) - middle; });
    static const Tile down = across.t();
    take_out(tile, flat, area);
    take_out(tile, across, ramp_energy);
    take_out(tile, down, ramp_energy);
    return tile;
}

/// Without this, reading between pixels would pull each answer towards a whole pixel.
cv::Mat1f smoothed(const cv::Mat1b& grey) {
    static const cv::Matx<float, 5, 1> kernel{1 / 16.0F, 4 / 16.0F, 6 / 16.0F, 4 / 16.0F,
                                              1 / 16.0F};
    cv::Mat1f smooth;
    cv::sepFilter2D(grey, smooth, CV_32F, kernel, kernel, {-1, -1}, 0, cv::BORDER_REPLICATE);
    return smooth;
}

Vec2 least_and_most(const cv::Matx22d& matrix) {
    const double mean = (matrix(0, 0) + matrix(1, 1)) / 2;
    const double apart = std::hypot((matrix(0, 0) - matrix(1, 1)) / 2, matrix(0, 1));
    return {std::max(0.0, mean - apart), mean + apart};
}

/// What one cell of the picture has in common with the remembered one.
struct Reading {
    double energy = 0;
    double common = 0;
    cv::Vec2d pull;
};

Reading read(const Cell& cell, const cv::Mat1f& picture, Vec2 corner) {
    const int left = cvFloor(corner.x) + cell.corner.x;
    const int top = cvFloor(corner.y) + cell.corner.y;
    const auto right = static_cast<float>(corner.x - std::floor(corner.x));
    const auto down = static_cast<float>(corner.y - std::floor(corner.y));
    Tile seen;
    for (int y = 0; y < side; ++y) {
        const float* above = picture[top + y] + left;
        const float* below = picture[top + y + 1] + left;
        for (int x = 0; x < side; ++x)
            seen(y, x) = (above[x] + (above[x + 1] - above[x]) * right) * (1 - down) +
                         (below[x] + (below[x + 1] - below[x]) * right) * down;
    }
    seen = levelled(seen);
    return {product(seen, seen),
            product(seen, cell.grey),
            {product(seen, cell.across), product(seen, cell.down)}};
}

/// The gain of the middle cell, where each counts by its contrast.
double gain_of(const std::vector<Cell>& cells, const std::vector<Reading>& readings) {
    std::vector<std::pair<double, double>> gains;
    double half = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        gains.emplace_back(readings[i].common / cells[i].energy, std::sqrt(cells[i].energy));
        half += gains.back().second / 2;
    }
    std::ranges::sort(gains);
    for (const auto& [gain, weight] : gains) {
        half -= weight;
        if (half <= 0) return gain;
    }
    return 0;
}

struct Step {
    Vec2 move;
    double doubt = 0;     ///< pixels, in the worst direction
    cv::Matx22d matched;  ///< the firmness of the cells that look as they did
};

std::optional<Step> step_from(const std::vector<Cell>& cells,
                              const std::vector<Reading>& readings) {
    const double gain = gain_of(cells, readings);
    if (gain < 0.2) return std::nullopt;
    std::vector<double> misfits;  // squared grey levels for each pixel, in the remembered light
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Reading& seen = readings[i];
        const double own = std::clamp(seen.common / cells[i].energy, 0.8 * gain, 1.25 * gain);
        const double left = seen.energy - 2 * own * seen.common + own * own * cells[i].energy;
        misfits.push_back(std::max(left, 0.0) / (area * gain * gain));
    }
    const double noise = std::max(quantile(misfits, 0.3), 0.1);

    Step step;
    cv::Matx22d firmness;
    cv::Vec2d pull;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const double contrast = cells[i].energy / area;
        const double usual = 2 * noise + 0.002 * contrast;
        // Far more than usual is no noise, but something in the way.
        const double weight = 1 / (usual + misfits[i] * misfits[i] / usual);
        firmness += cells[i].firmness * weight;
        pull += readings[i].pull * (weight / gain);
        if (misfits[i] < 0.25 * contrast && misfits[i] < 4 * usual)
            step.matched += cells[i].firmness;
    }
    const double least = least_and_most(firmness).x;
    if (least < 1e-6) return std::nullopt;
    const cv::Vec2d move = firmness.inv() * pull;
    step.move = {-move[0], -move[1]};
    step.doubt = 3 / std::sqrt(least);  // smoothing has made about nine pixels into one
    return step;
}

}  // namespace

PatchMatch::PatchMatch(const cv::Mat1b& square) {
    const cv::Mat1f grey = smoothed(square);
    cells_.reserve(grey.total() / area);
    for (int top = margin; top + side + margin <= grey.rows; top += side) {
        for (int left = margin; left + side + margin <= grey.cols; left += side) {
            const auto at = [&](int y, int x) { return grey(top + y, left + x); };
            Cell& cell = cells_.emplace_back();
            cell.corner = {left, top};
            cell.grey = levelled(tile_of(at));
            cell.across =
                levelled(tile_of([&](int y, int x) { return (at(y, x + 1) - at(y, x - 1)) / 2; }));
            cell.down =
                levelled(tile_of([&](int y, int x) { return (at(y + 1, x) - at(y - 1, x)) / 2; }));
            cell.energy = product(cell.grey, cell.grey) + 1e-3;
            // So that a change of gain pulls neither way.
            take_out(cell.across, cell.grey, cell.energy);
            take_out(cell.down, cell.grey, cell.energy);
            const double both = product(cell.across, cell.down);
            cell.firmness = {product(cell.across, cell.across), both, both,
                             product(cell.down, cell.down)};
            firmness_ += cell.firmness;
        }
    }
}

Vec2 PatchMatch::detail() const {
    const Vec2 squares = least_and_most(firmness_);
    return {std::sqrt(squares.x), std::sqrt(squares.y)};
}

std::optional<Vec2> PatchMatch::shift_in(const cv::Mat1b& grey, cv::Point corner) const {
    if (cells_.empty()) return std::nullopt;
    const cv::Mat1f picture = smoothed(grey);
    const cv::Point last = cells_.back().corner + cv::Point{side, side};
    const Box2 room{Vec2::all(-margin), {grey.cols - last.x - 1.001, grey.rows - last.y - 1.001}};
    std::vector<Reading> readings(cells_.size());
    Vec2 shift;
    for (int round = 0; round < 10; ++round) {
        const Vec2 at = Vec2{1.0 * corner.x, 1.0 * corner.y} + shift;
        if (!room.contains(at)) break;
        for (std::size_t i = 0; i < cells_.size(); ++i) readings[i] = read(cells_[i], picture, at);
        const auto step = step_from(cells_, readings);
        if (!step) break;
        shift = shift + step->move;
        if (std::max(std::abs(shift.x), std::abs(shift.y)) > slack) break;
        if (length(step->move) > 0.015) continue;
        const bool enough = least_and_most(step->matched).x > 0.3 * least_and_most(firmness_).x;
        if (enough && step->doubt < 0.12) return shift;
        break;
    }
    return std::nullopt;
}

}  // namespace reticle::vision
