#include "core/vision/mark_model.hpp"

#include <array>

namespace reticle::vision {
namespace {

constexpr double least_blur = 0.3;  // a pixel's own width gives this much
constexpr double least_stroke = 0.7;

/// The normal distribution's integral and density.
struct Step {
    double height = 0;
    double slope = 0;
};

/// From a table, because erf and exp would take most of a fit's time.
Step blurred_step(double t) {
    constexpr int per_unit = 64;
    constexpr int reach = 5;
    static const auto table = [] {
        std::array<Step, 2 * reach * per_unit + 2> steps;
        for (std::size_t i = 0; i < steps.size(); ++i) {
            const double x = static_cast<double>(i) / per_unit - reach;
            steps[i] = {std::erfc(-x / std::numbers::sqrt2) / 2,
                        std::exp(-x * x / 2) / std::sqrt(2 * pi)};
        }
        return steps;
    }();
    const double place = (std::clamp<double>(t, -reach, reach) + reach) * per_unit;
    const auto index = static_cast<std::size_t>(place);
    const double part = place - static_cast<double>(index);
    const Step& a = table[index];
    const Step& b = table[index + 1];
    return {a.height + part * (b.height - a.height), a.slope + part * (b.slope - a.slope)};
}

/// How much of a blurred, filled shape covers a point, with the derivatives of that.
struct Cover {
    double amount = 0;
    Vec2 by_place;
    double by_half = 0;
    double by_blur = 0;
};

Cover disc_cover(Vec2 own, double radius, double blur) {
    const double from_centre = std::max(length(own), 1e-9);
    const double t = (radius - from_centre) / blur;
    const Step step = blurred_step(t);
    const double slope = step.slope / blur;
    return {step.height, own * (-slope / from_centre), slope, -slope * t};
}

/// A Gaussian blurs x and y separately, so the corners come out right.
Cover square_cover(Vec2 own, double half, double blur) {
    const Vec2 t = Vec2{half - std::abs(own.x), half - std::abs(own.y)} / blur;
    const Step x = blurred_step(t.x);
    const Step y = blurred_step(t.y);
    const Vec2 slope = Vec2{x.slope * y.height, y.slope * x.height} / blur;
    return {x.height * y.height,
            {-std::copysign(slope.x, own.x), -std::copysign(slope.y, own.y)},
            slope.x + slope.y,
            -dot(slope, t)};
}

Plane changed_plane(const Plane& plane, const double* change) {
    return {plane.middle + change[0], plane.slope + Vec2{change[1], change[2]}};
}

}  // namespace

MarkModel::Prediction MarkModel::predict(Vec2 pixel) const {
    const auto cover = outline.shape == MarkShape::circle ? disc_cover : square_cover;
    const Vec2 own = outline.to_own(pixel);
    const Cover outer = cover(own, outline.half, blur);
    const Cover inner = stroke ? cover(own, outline.half - *stroke, blur) : Cover{};

    const Vec2 arm = pixel - outline.centre;
    const double depth = contrast.at(arm);
    const double ink = outer.amount - inner.amount;
    const Vec2 gradient = (outer.by_place - inner.by_place) * depth;
    const Outline::Change moved = outline.response(pixel, gradient);
    return {.level = ground.at(arm) + depth * ink,
            .slope = length(gradient),
            .response = {moved[0], moved[1], moved[2], moved[3], moved[4],
                         depth * (outer.by_half - inner.by_half),
                         depth * (outer.by_blur - inner.by_blur), depth * inner.by_half, 1, arm.x,
                         arm.y, ink, ink * arm.x, ink * arm.y}};
}

MarkModel MarkModel::changed(const Change& change) const {
    MarkModel next{.outline = outline.changed(Outline::Change(change.val)),
                   .blur = std::max(least_blur, blur + change[blur_part]),
                   .ground = changed_plane(ground, &change[ground_part]),
                   .contrast = changed_plane(contrast, &change[contrast_part])};
    if (stroke) next.stroke = std::max(least_stroke, *stroke + change[stroke_part]);
    return next;
}

}  // namespace reticle::vision
