#include "core/vision/outline.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision {
namespace {

constexpr int fit_rounds = 4;
constexpr std::size_t least_points = 12;

Vec2 outward_at(MarkShape shape, Vec2 own) {
    if (shape == MarkShape::circle) return own / std::max(length(own), 1e-9);
    if (std::abs(own.x) > std::abs(own.y)) return {std::copysign(1, own.x), 0};
    return {0, std::copysign(1, own.y)};
}

std::optional<Outline> improved(const Outline& outline, const std::vector<Vec2>& points) {
    const double typical_miss = median_of(
        points, [&](Vec2 point) { return std::abs(outline.distance(outline.to_own(point))); });
    const double cutoff = 1 + 6 * typical_miss;

    LeastSquares<6> equations;
    for (const Vec2 point : points) {
        const Vec2 own = outline.to_own(point);
        Outline::Change row = outline.response(point, outward_at(outline.shape, own));
        row[5] = -1;
        const double miss = outline.distance(own);
        equations.add(row, -miss, robust_weight(miss, cutoff));
    }
    if (outline.shape == MarkShape::circle) equations.damp(2, 1e9);  // a circle has no turn
    const auto solution = equations.solve();
    if (!solution) return std::nullopt;
    return outline.changed(solution->x);
}

}  // namespace

Vec2 Outline::to_pixel(Vec2 own) const {
    const Vec2 stretched = own + Vec2{dot(stretch, own), cross(own, stretch)};
    return centre + turned(stretched / (1 - dot(stretch, stretch)));
}

Outline Outline::changed(const Change& change) const {
    return {.shape = shape,
            .centre = centre + Vec2{change[0], change[1]},
            .half = half + change[5],
            .axis = turned(direction(change[2])),
            .stretch = stretch + Vec2{change[3], change[4]}};
}

Outline Outline::grown(double margin) const {
    Outline larger = *this;
    larger.half += margin;
    return larger;
}

Outline Outline::halved(int levels) const {
    const double scale = std::ldexp(1, -levels);
    const Vec2 to_corner = Vec2::all(0.5);  // it is the picture's corner that stays put
    Outline scaled = *this;
    scaled.centre = (centre + to_corner) * scale - to_corner;
    scaled.half *= scale;
    return scaled;
}

Box2 Outline::bounds() const {
    const Vec2 a = to_pixel({half, 0}) - centre;
    const Vec2 b = to_pixel({0, half}) - centre;
    const Vec2 reach = shape == MarkShape::circle ? Vec2{std::hypot(a.x, b.x), std::hypot(a.y, b.y)}
                                                  : highest(a, -a) + highest(b, -b);
    return {centre - reach, centre + reach};
}

std::optional<Outline> fit_outline(const Outline& guess, const std::vector<Vec2>& points) {
    if (points.size() < least_points) return std::nullopt;
    std::optional<Outline> outline = guess;
    for (int round = 0; round < fit_rounds; ++round) {
        outline = improved(*outline, points);
        const bool sane = outline && outline->half > guess.half / 2 &&
                          outline->half < guess.half * 2 && length(outline->stretch) < 0.3;
        if (!sane) return std::nullopt;
    }
    return outline;
}

}  // namespace reticle::vision
