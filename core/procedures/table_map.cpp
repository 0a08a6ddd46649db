#include "core/procedures/table_map.hpp"

#include <opencv2/imgproc.hpp>

namespace reticle {
namespace {

constexpr std::size_t most_patches = 400;
constexpr double patch_width = 320;
constexpr double most_stitched_side = 4000;
/// With fewer, what is on the table would be taken for the light.
constexpr std::size_t views_for_light = 9;

/// What the views have in common: the lamp, and the lens's dark rim. It is the median of each
/// view over its own mean, which edges on the table do not sway.
cv::Mat light_of(const std::vector<View>& views) {
    cv::Mat light(12, 16, CV_32F, cv::Scalar(1));
    if (views.size() >= views_for_light) {
        cv::Mat all;
        for (const View& view : views) {
            cv::Mat small;
            cv::resize(view.picture, small, light.size(), 0, 0, cv::INTER_AREA);
            cv::cvtColor(small, small, cv::COLOR_BGR2GRAY);
            small.convertTo(small, CV_32F, 1, 1);
            all.push_back(cv::Mat(small.reshape(1, 1) / cv::mean(small)[0]));
        }
        cv::sort(all, all, cv::SORT_EVERY_COLUMN);
        light = all.row(all.rows / 2).reshape(1, light.rows).clone();
    }
    cv::resize(light, light, views[0].picture.size());
    cv::cvtColor(light, light, cv::COLOR_GRAY2BGR);
    return light;
}

/// Adds the view to `sum`, weighted down to nothing at its rim so that no seam shows.
void blend_in(const View& view, const cv::Mat& light, const View& whole, cv::Mat& sum,
              cv::Mat& weights) {
    const Box2 ground = view.covers();
    const auto pixel = [&](Vec2 table) {
        const Vec2 at = whole.optics.to_pixel(table - whole.centre);
        return cv::Point(static_cast<int>(at.x), static_cast<int>(at.y));
    };
    const cv::Rect part = cv::Rect(pixel(ground.min), pixel(ground.max)) & cv::Rect({}, sum.size());
    cv::Mat_<cv::Vec2f> map(part.size());
    cv::Mat_<cv::Vec3f> weight(part.size());
    const Vec2 middle = view.optics.centre_px();
    for (int row = 0; row < part.height; ++row) {
        for (int column = 0; column < part.width; ++column) {
            const Vec2 at = view.optics.to_pixel(
                whole.to_table({1.0 * (part.x + column), 1.0 * (part.y + row)}) - view.centre);
            const Vec2 inside =
                highest({}, middle - Vec2{std::abs(at.x - middle.x), std::abs(at.y - middle.y)});
            map(row, column) = {static_cast<float>(at.x), static_cast<float>(at.y)};
            weight(row, column) = cv::Vec3f::all(static_cast<float>(inside.x * inside.y));
        }
    }
    cv::Mat even;
    cv::divide(view.picture, light, even, 1, CV_32F);
    cv::Mat laid;
    cv::remap(even, laid, map, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
    sum(part) += laid.mul(weight);
    weights(part) += weight;
}

}  // namespace

void add_patch(TableMap& map, const View& view) {
    std::erase_if(map, [&](const auto& old) {
        return length(old->centre - view.centre) < view.optics.view_radius() / 8;
    });
    if (map.size() >= most_patches) map.erase(map.begin());

    map.push_back(std::make_shared<const View>(
        shrunk(view, view.optics.mm_per_px() * view.optics.width / patch_width)));
}

View shrunk(const View& view, double mm_per_px) {
    View small = view;
    const double scale = view.optics.mm_per_px() / mm_per_px;
    if (scale >= 1) return small;
    Optics& optics = small.optics;
    optics.width = std::max(2, static_cast<int>(std::lround(optics.width * scale)));
    optics.height = std::max(2, static_cast<int>(std::lround(optics.height * scale)));
    optics.mm_per_column = optics.mm_per_column * view.optics.width / optics.width;
    optics.mm_per_row = optics.mm_per_row * view.optics.height / optics.height;
    small.picture.release();
    cv::resize(view.picture, small.picture, {optics.width, optics.height}, 0, 0, cv::INTER_AREA);
    return small;
}

View stitched(const std::vector<View>& views) {
    Box2 ground;
    for (const View& view : views) {
        ground.add(view.covers().min);
        ground.add(view.covers().max);
    }
    const double pixel =
        std::max({views.at(0).optics.mm_per_px(), ground.size().x / most_stitched_side,
                  ground.size().y / most_stitched_side});
    View whole{{},
               {static_cast<int>(ground.size().x / pixel),
                static_cast<int>(ground.size().y / pixel),
                {pixel, 0},
                {0, -pixel}},
               ground.centre()};
    // Where nothing was seen, a trace of dark grey is all that there is.
    constexpr double trace = 1e-3;
    cv::Mat weights(whole.optics.height, whole.optics.width, CV_32FC3, cv::Scalar::all(trace));
    cv::Mat sum = weights * 24;
    const cv::Mat light = light_of(views);
    for (const View& view : views) blend_in(view, light, whole, sum, weights);
    cv::divide(sum, weights, whole.picture, 1, CV_8U);
    return whole;
}

}  // namespace reticle
