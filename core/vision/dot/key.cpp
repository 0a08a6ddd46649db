#include "core/vision/dot/key.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

/// Takes the cells that hang together with `first` out of `open`, whose border is clear.
std::vector<cv::Point> take_connected(cv::Mat1b& open, cv::Point first) {
    std::vector<cv::Point> cells{first};
    open(first) = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        for (const cv::Point way : {cv::Point{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
            const cv::Point next = cells[i] + way;
            if (open(next) == 0) continue;
            open(next) = 0;
            cells.push_back(next);
        }
    }
    return cells;
}

Stain stain_of(const cv::Mat& picture, const std::vector<cv::Point>& cells, cv::Rect window,
               int step) {
    const auto pixel_of = [&](cv::Point cell) {
        return window.tl() + (cell - cv::Point{1, 1}) * step;
    };
    const cv::Rect inner{window.x + step, window.y + step, window.width - 2 * step,
                         window.height - 2 * step};
    const auto count = static_cast<double>(cells.size());
    Stain stain;
    stain.radius = step * std::sqrt(count / pi);
    for (const cv::Point cell : cells) {
        const cv::Point at = pixel_of(cell);
        stain.pixel = stain.pixel + Vec2{at.x / count, at.y / count};
        stain.cut = stain.cut || !inner.contains(at);
    }
    // Blur mixes the ground into all but the middle.
    std::vector<Vec3> colours;
    for (const cv::Point cell : cells) {
        const cv::Point at = pixel_of(cell);
        if (length(Vec2{1.0 * at.x, 1.0 * at.y} - stain.pixel) < 0.6 * stain.radius)
            colours.push_back(colour_of(picture.at<cv::Vec3b>(at)));
    }
    stain.colour = median_colour(colours);
    return stain;
}

}  // namespace

Vec3 median_colour(const std::vector<Vec3>& colours) {
    return {median_of(colours, &Vec3::x), median_of(colours, &Vec3::y),
            median_of(colours, &Vec3::z)};
}

Vec3 tint_against(Vec3 colour, Vec3 ground) {
    const Vec3 lifted = ground + Vec3::all(4);  // black has no hue to compare with
    return colour - lifted * (dot(colour, lifted) / dot(lifted, lifted));
}

ColourKey::ColourKey(const Target& target) {
    const Vec3 ground = target.ground + Vec3::all(4);
    const Vec3 tint = tint_against(target.colour, target.ground);
    const double squared = std::max(dot(tint, tint), 1.0);
    to_dot_ = tint / squared;
    to_ground_ = (ground - to_dot_ * dot(target.colour, ground)) / dot(ground, ground);
    to_light_ = to_dot_ + to_ground_;
    // A little stray light would count for much of a dark ground.
    to_ground_ = to_ground_ * std::min(1.0, 2 * length(ground) / (length(target.colour) + 1));
    to_neither_ = Vec3{tint.y * ground.z - tint.z * ground.y, tint.z * ground.x - tint.x * ground.z,
                       tint.x * ground.y - tint.y * ground.x} /
                  (squared * length(ground));
}

std::vector<Stain> stains_of(const cv::Mat& picture, const ColourKey& key, cv::Rect window,
                             int step) {
    const int columns = (window.width + step - 1) / step;
    const int rows = (window.height + step - 1) / step;
    cv::Mat1b open(rows + 2, columns + 2, std::uint8_t{0});
    for (int row = 0; row < rows; ++row) {
        const cv::Vec3b* pixel = picture.ptr<cv::Vec3b>(window.y + row * step) + window.x;
        for (int column = 0; column < columns; ++column)
            open(row + 1, column + 1) =
                key.matches(colour_of(pixel[static_cast<std::ptrdiff_t>(column) * step])) ? 1 : 0;
    }
    std::vector<Stain> stains;
    for (int row = 1; row <= rows; ++row) {
        for (int column = 1; column <= columns; ++column) {
            if (open(row, column) == 0) continue;
            const auto cells = take_connected(open, {column, row});
            if (cells.size() >= 4) stains.push_back(stain_of(picture, cells, window, step));
        }
    }
    return stains;
}

}  // namespace reticle::vision
