#include "core/vision/piece/plan.hpp"

#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double most_pixels = 1.5e6;
/// Finer than this, a plan shows more of the grain and no more of the piece.
constexpr double finest_useful_pixel = 0.08;

void check(const Shot& shot) {
    const Lens& lens = shot.viewpoint.lens;
    const int type = shot.picture.type();
    CV_Assert(type == CV_8UC1 || type == CV_8UC3);
    if (shot.picture.cols != lens.width || shot.picture.rows != lens.height) {
        throw Refusal(tr("The picture is {} x {}, but the camera was calibrated at {} x {}.",
                         shot.picture.cols, shot.picture.rows, lens.width, lens.height));
    }
    if (std::isnan(shot.height) || shot.height < 0 || shot.height >= shot.viewpoint.eye.z) {
        throw Refusal(tr("The top of the piece must lie between the table and the camera."));
    }
}

Box2 area_in_view(const Shot& shot) {
    constexpr int parts = 16;
    const Viewpoint& view = shot.viewpoint;
    // A tilted camera may see to the horizon, but measures nothing at a grazing angle.
    const Box2 steep = square_about(view.eye.xy(), 3 * (view.eye.z - shot.height));
    Box2 area;
    for (int row = 0; row <= parts; ++row) {
        for (int column = 0; column <= parts; ++column) {
            const Vec2 pixel{(view.lens.width - 1.0) * column / parts,
                             (view.lens.height - 1.0) * row / parts};
            const Vec2 table = view.to_table(pixel, shot.height);
            if (view.shows(with_z(table, shot.height), -1)) area.add(steep.clamp(table));
        }
    }
    return area;
}

/// The camera's pixel for each of the plan's. The lens is smooth, so most are interpolated.
cv::Mat2f pixels_for(const Shot& shot, const Plan& plan, cv::Size size) {
    constexpr int stride = 16;
    constexpr float nowhere = std::numeric_limits<float>::quiet_NaN();
    cv::Mat2f nodes(size.height / stride + 3, size.width / stride + 3, {nowhere, nowhere});
    for (int row = 0; row < nodes.rows; ++row) {
        for (int column = 0; column < nodes.cols; ++column) {
            const Vec2 node = Vec2{column - 0.5, row - 0.5} * stride - Vec2::all(0.5);
            const Vec3 table = with_z(plan.to_table(node), shot.height);
            if (!shot.viewpoint.shows(table, -shot.picture.cols)) continue;
            const Vec2 pixel = shot.viewpoint.to_pixel(table);
            nodes(row, column) = cv::Vec2d(pixel.x, pixel.y);
        }
    }
    cv::Mat2f pixels;
    cv::resize(nodes, pixels, {}, stride, stride, cv::INTER_LINEAR);
    return pixels(cv::Rect({stride, stride}, size));
}

std::vector<Colour> colours_along(const cv::Mat& strip) {
    constexpr int count = 16;
    cv::Mat few;  // in three rows, since a slot may lie along one
    cv::resize(strip, few, strip.cols > strip.rows ? cv::Size(count, 3) : cv::Size(3, count), 0, 0,
               cv::INTER_LINEAR);
    if (few.channels() == 1) cv::cvtColor(few, few, cv::COLOR_GRAY2BGR);
    std::vector<Colour> colours;
    colours.reserve(few.total());
    for (const cv::Vec3b& bgr : cv::Mat3b(few)) colours.push_back(from_bgr(bgr[0], bgr[1], bgr[2]));
    return colours;
}

}  // namespace

Plan::Plan(const Shot& shot, const Box2& wanted) : walls_(shot) {
    check(shot);
    const Box2 in_view = area_in_view(shot);
    area_ = {highest(in_view.min, wanted.min), lowest(in_view.max, wanted.max)};
    if (area_.size().x <= 0 || area_.size().y <= 0) {
        throw Refusal(tr("The camera does not see that place."));
    }
    const double native = shot.viewpoint.mm_per_px(with_z(area_.centre(), shot.height));
    pixel_ = std::max({native, std::min(finest_useful_pixel, native * shot.picture.rows / 240),
                       std::sqrt(area_.size().x * area_.size().y / most_pixels)});
    const cv::Size size(cvCeil(area_.size().x / pixel_) + 1, cvCeil(area_.size().y / pixel_) + 1);

    const cv::Mat& picture = shot.picture;
    const int band = std::max(1, std::min(picture.rows, picture.cols) / 10);
    const auto rows = [&](int from) { return colours_along(picture.rowRange(from, from + band)); };
    const auto columns = [&](int from) {
        return colours_along(picture.colRange(from, from + band));
    };
    borders_ = {rows(0), rows(picture.rows - band), columns(0), columns(picture.cols - band)};

    cv::Mat2f pixels = pixels_for(shot, *this, size);
    constexpr double margin = 2;
    cv::inRange(pixels, cv::Scalar::all(margin),
                cv::Scalar(shot.picture.cols - 1 - margin, shot.picture.rows - 1 - margin), shown_);
    cv::Mat source = shot.picture;
    for (int halved = 1; pixel_ > 1.7 * native * halved; halved *= 2) {
        cv::pyrDown(source, source);
        pixels *= 0.5;
    }
    cv::Mat drawn;
    cv::remap(source, drawn, pixels, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    if (drawn.channels() == 1) cv::cvtColor(drawn, drawn, cv::COLOR_GRAY2BGR);
    cv::cvtColor(drawn, drawn, cv::COLOR_BGR2YCrCb);
    cv::GaussianBlur(drawn, colours_, {3, 3}, 0);
    // A JPEG's hues come in blocks, and an edge of hue alone would wander from one to the next.
    cv::GaussianBlur(colours_, drawn, {7, 7}, 1.3);
    cv::mixChannels(drawn, colours_, std::vector{1, 1, 2, 2});
}

bool Plan::is_all_round(const Colour& colour) const {
    const auto like_it = [&](const Colour& other) { return alike(colour, other, 0.2); };
    return std::ranges::all_of(borders_, [&](const std::vector<Colour>& border) {
        return 4 * std::ranges::count_if(border, like_it) > std::ssize(border);
    });
}

bool Plan::shows(Vec2 table) const {
    const Vec2 at = (table - area_.min) / pixel_;
    return at.x >= 0 && at.y >= 0 && at.x < shown_.cols - 1 && at.y < shown_.rows - 1 &&
           shown_(cvRound(at.y), cvRound(at.x)) != 0;
}

std::optional<Colour> Plan::colour_at(Vec2 table) const {
    if (!shows(table)) return std::nullopt;
    const Vec2 at = (table - area_.min) / pixel_;
    const int column = cvFloor(at.x);
    const int row = cvFloor(at.y);
    const auto in_row = [&](int y) {
        return Colour(colours_(y, column)) * (column + 1 - at.x) +
               Colour(colours_(y, column + 1)) * (at.x - column);
    };
    return in_row(row) * (row + 1 - at.y) + in_row(row + 1) * (at.y - row) - Colour(0, 128, 128);
}

}  // namespace reticle::vision::piece
