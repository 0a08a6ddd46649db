#include "core/vision/target.hpp"

#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/dot/middle.hpp"

namespace reticle::vision {
namespace {

constexpr double least_radius = 4.5;
constexpr double most_radius = 90;
constexpr double least_tint = 30;  ///< grey levels

/// Height changes the size by up to a third, and a slant or a blur by a little more.
bool is_about(double radius, const Target& target, double slack) {
    return radius > (0.62 - slack) * target.radius && radius < (1.42 + slack) * target.radius;
}

std::vector<Stain> candidates(const cv::Mat& picture, const Target& target, cv::Rect window) {
    window &= cv::Rect{{}, picture.size()};
    if (window.empty() || picture.type() != CV_8UC3) return {};
    const int step = std::max(target.radius < 5.5 ? 1 : 2, static_cast<int>(target.radius / 5));
    auto stains = stains_of(picture, ColourKey(target), window, step);
    std::erase_if(stains, [&](const Stain& stain) { return !is_about(stain.radius, target, 0.2); });
    return stains;
}

std::optional<Spot> spot_of(const cv::Mat& picture, const Target& target, const Stain& stain) {
    if (stain.cut) return std::nullopt;
    const auto oval = oval_of(picture, ColourKey(target), stain);
    if (!oval || !is_about(oval->radius, target, 0)) return std::nullopt;
    const auto middle = middle_of(picture, *oval);
    if (!middle) return std::nullopt;
    return Spot{*middle, oval->radius};
}

Refusal too_dull() {
    return Refusal(
        tr("That is grey, or too like what lies round it. Tap a bright red, green or "
           "blue dot on a plain white or grey ground."));
}

Refusal too_large() {
    return Refusal(
        tr("That patch of colour is too large. Use a smaller dot, or move the camera back."));
}

Refusal at_border() {
    return Refusal(
        tr("The dot is at the edge of the picture. Jog it towards the middle, or turn "
           "the camera."));
}

/// The pixels round a tap that have about its colour, before anything is known of the ground.
Stain stain_under(const cv::Mat& picture, cv::Point tap) {
    cv::Mat smooth;
    cv::blur(picture, smooth, {3, 3});
    const auto tint_at = [&](cv::Point at) {
        return length(tint_against(colour_of(smooth.at<cv::Vec3b>(at)), Vec3::all(128)));
    };
    // The rim is half ground, so a tap there is taken a little way in.
    const cv::Rect about = cv::Rect{tap.x - 3, tap.y - 3, 7, 7} & cv::Rect{{}, picture.size()};
    for (int y = about.y; y < about.br().y; ++y)
        for (int x = about.x; x < about.br().x; ++x)
            if (tint_at({x, y}) > 1.1 * tint_at(tap)) tap = {x, y};
    const Vec3 colour = colour_of(smooth.at<cv::Vec3b>(tap));
    const double tint = tint_at(tap);
    if (tint < least_tint) throw too_dull();

    cv::Mat1b like(picture.size());
    for (int y = 0; y < like.rows; ++y) {
        for (int x = 0; x < like.cols; ++x) {
            const Vec3 other = colour_of(smooth.at<cv::Vec3b>(y, x));
            const double gain = std::clamp(dot(other, colour) / dot(colour, colour), 0.75, 1.3);
            like(y, x) = length(other - colour * gain) < 0.35 * tint ? 1 : 0;
        }
    }
    cv::Rect box;
    const int area = cv::floodFill(like, tap, 2, &box);
    const cv::Mat region = like == 2;
    const cv::Moments moments = cv::moments(region, true);
    const cv::Scalar mean = cv::mean(picture, region);
    return {{moments.m10 / moments.m00, moments.m01 / moments.m00},
            std::sqrt(area / pi),
            {mean[0], mean[1], mean[2]},
            (box & cv::Rect{1, 1, picture.cols - 2, picture.rows - 2}) != box};
}

/// The dot as the tracker will see it, once its ground is known.
Stain whole_stain(const cv::Mat& picture, const Target& rough, Vec2 pixel) {
    const auto stains = stains_of(picture, ColourKey(rough), {{}, picture.size()}, 1);
    const auto gap = [&](const Stain& stain) { return length(stain.pixel - pixel) / stain.radius; };
    const auto nearest = std::ranges::min_element(stains, {}, gap);
    if (nearest == stains.end() || gap(*nearest) > 3) return {};
    return *nearest;
}

}  // namespace

Target learn_target(const cv::Mat& picture, Vec2 tap) {
    if (!in_picture(picture, tap))
        throw Refusal(tr("That is outside the picture. Tap the middle of the coloured dot."));
    if (picture.type() != CV_8UC3)
        throw Refusal(tr("This camera shows no colour. Watching needs a colour camera."));

    Stain stain = stain_under(picture, {cvRound(tap.x), cvRound(tap.y)});
    Target target;
    for (int round = 0; round < 2; ++round) {
        if (stain.radius > most_radius) throw too_large();
        if (stain.cut) throw at_border();
        target = {stain.colour, colour_round(picture, stain.pixel, 1.3 * stain.radius + 5),
                  stain.radius};
        if (length(tint_against(target.colour, target.ground)) < least_tint) throw too_dull();
        stain = whole_stain(picture, target, stain.pixel);
        if (stain.radius < least_radius - 1) break;
    }
    if (stain.radius > most_radius) throw too_large();
    const auto oval =
        stain.radius < least_radius - 1 ? std::nullopt : oval_of(picture, ColourKey(target), stain);
    target.radius = oval ? oval->radius : stain.radius;
    if (target.radius < least_radius)
        throw Refusal(
            tr("The dot is too small in the picture. Use a larger one, or bring the "
               "camera closer."));
    if (oval && track_target(picture, target, oval->pixel, 3)) return target;

    const Vec2 room = Vec2::all(1.2 * stain.radius + 8);
    if (!in_picture(picture, stain.pixel - room) || !in_picture(picture, stain.pixel + room))
        throw at_border();
    throw Refusal(
        tr("That is not a clean round dot. Wipe it, clear what touches it, and have it "
           "face the camera."));
}

cv::Mat target_mask(const cv::Mat& picture, const Target& target) {
    cv::Mat1b mask(picture.size(), 0);
    if (picture.type() != CV_8UC3) return mask;
    const ColourKey key(target);
    for (int y = 0; y < mask.rows; ++y)
        for (int x = 0; x < mask.cols; ++x)
            mask(y, x) = key.matches(colour_of(picture.at<cv::Vec3b>(y, x))) ? 255 : 0;
    return mask;
}

std::optional<Spot> track_target(const cv::Mat& picture, const Target& target, Vec2 near,
                                 double reach) {
    if (!std::isfinite(near.x + near.y) || !(reach >= 0)) return std::nullopt;
    const Box2 frame{{}, {1.0 * picture.cols, 1.0 * picture.rows}};
    const Vec2 half = Vec2::all(reach + 2.4 * target.radius + 4);
    const Vec2 from = frame.clamp(near - half);
    const Vec2 to = frame.clamp(near + half);
    const auto stains = candidates(
        picture, target,
        {cv::Point{cvRound(from.x), cvRound(from.y)}, cv::Point{cvRound(to.x), cvRound(to.y)}});
    // Only the nearest: were that spoiled, its neighbour would pass for a slip.
    const auto gap = [&](const Stain& stain) { return length(stain.pixel - near); };
    const auto nearest = std::ranges::min_element(stains, {}, gap);
    if (nearest == stains.end() || gap(*nearest) > reach + target.radius) return std::nullopt;
    const auto spot = spot_of(picture, target, *nearest);
    return spot && length(spot->pixel - near) <= reach ? spot : std::nullopt;
}

std::vector<Spot> find_targets(const cv::Mat& picture, const Target& target) {
    std::vector<Spot> spots;
    for (const Stain& stain : candidates(picture, target, {{}, picture.size()}))
        if (const auto spot = spot_of(picture, target, stain)) spots.push_back(*spot);
    return spots;
}

}  // namespace reticle::vision
