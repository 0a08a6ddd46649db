#include "core/artwork/dxf/spline.hpp"

#include <array>

#include "core/base/refusal.hpp"

namespace reticle::artwork::dxf {
namespace {

constexpr std::size_t most_degree = 11;

void require(bool holds) {
    if (!holds) throw Refusal(tr("A spline's points, knots and weights do not agree."));
}

struct Nurbs {
    std::size_t degree = 0;
    std::vector<double> knots;
    std::vector<Vec3> weighted;  ///< X and Y times the weight, and the weight

    /// By de Boor's algorithm. `t` is from knot `span` to the next.
    Vec2 at(std::size_t span, double t) const {
        std::array<Vec3, most_degree + 1> points;
        const std::size_t first = span - degree;
        std::copy_n(&weighted[first], degree + 1, points.begin());
        for (std::size_t round = 1; round <= degree; ++round) {
            for (std::size_t i = degree; i >= round; --i) {
                const double share =
                    (t - knots[first + i]) / (knots[span + 1 + i - round] - knots[first + i]);
                points[i] = points[i - 1] * (1 - share) + points[i] * share;
            }
        }
        return points[degree].xy() / points[degree].z;
    }
};

Nurbs nurbs_of(const Record& spline, const std::function<Vec2(Vec3)>& project) {
    const std::vector<Vec3> points = spline.points(10);
    std::vector<double> weights = spline.numbers(41);
    if (weights.empty()) weights.assign(points.size(), 1);
    Nurbs nurbs{static_cast<std::size_t>(spline.integer(71, 3)), spline.numbers(40)};
    require(nurbs.degree >= 1 && nurbs.degree <= most_degree && points.size() > nurbs.degree);
    const std::size_t knots = points.size() + nurbs.degree + 1;
    if (nurbs.knots.empty()) {
        for (std::size_t i = 0; i < knots; ++i)
            nurbs.knots.push_back(static_cast<double>(std::clamp(i, nurbs.degree, points.size())));
    }
    require(nurbs.knots.size() == knots && std::ranges::is_sorted(nurbs.knots) &&
            weights.size() == points.size() && std::ranges::min(weights) > 0);
    for (std::size_t i = 0; i < points.size(); ++i)
        nurbs.weighted.push_back(with_z(project(points[i]), 1) * weights[i]);
    return nurbs;
}

void draw_nurbs(const Nurbs& nurbs, Pen& pen) {
    bool started = false;
    for (std::size_t span = nurbs.degree; span < nurbs.weighted.size(); ++span) {
        const double from = nurbs.knots[span];
        const double to = nurbs.knots[span + 1];
        if (from == to) continue;
        if (!started) pen.move_to(nurbs.at(span, from));
        started = true;
        pen.curve([&](double t) { return nurbs.at(span, t); }, from, to);
    }
}

/// The slope at each fit point of the cubic that CAD programs draw through them: its parameter is
/// the length of the chords, and an end with no tangent has no curvature. Each equation is
/// dominated by its own unknown, so that sweeping them converges, round a loop too.
std::vector<Vec3> slopes_at(const std::vector<Vec3>& points, const Record& spline) {
    const std::size_t count = points.size();
    const bool closed = spline.flag(1);
    std::vector<Vec3> slopes(count);
    for (int sweep = 0; sweep < 40; ++sweep) {
        for (std::size_t i = 0; i < count; ++i) {
            Vec3 sum;
            double weight = 0;
            const auto lean_on = [&](std::size_t other, Vec3 chord) {
                sum = sum + (chord * (3 / length(chord)) - slopes[other]) / length(chord);
                weight += 2 / length(chord);
            };
            const std::size_t before = (i + count - 1) % count;
            const std::size_t after = (i + 1) % count;
            if (closed || i > 0) lean_on(before, points[i] - points[before]);
            if (closed || after > 0) lean_on(after, points[after] - points[i]);
            const Vec3 given = closed       ? Vec3{}
                               : i == 0     ? spline.point(12)
                               : after == 0 ? spline.point(13)
                                            : Vec3{};
            slopes[i] = given == Vec3{} ? sum / weight : given / length(given);
        }
    }
    return slopes;
}

void draw_through_fit_points(const Record& spline, const std::function<Vec2(Vec3)>& project,
                             Pen& pen) {
    std::vector<Vec3> points = spline.points(11);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (spline.flag(1) && points.size() > 1 && length(points.front() - points.back()) < 1e-9)
        points.pop_back();
    require(points.size() >= 2);
    const std::vector<Vec3> slopes = slopes_at(points, spline);
    pen.move_to(project(points[0]));
    for (std::size_t i = 0; i < points.size() - (spline.flag(1) ? 0 : 1); ++i) {
        const std::size_t next = (i + 1) % points.size();
        const double third = length(points[next] - points[i]) / 3;
        pen.cubic_to(project(points[i] + slopes[i] * third),
                     project(points[next] - slopes[next] * third), project(points[next]));
    }
}

}  // namespace

void draw_spline(const Record& spline, const std::function<Vec2(Vec3)>& project, Pen& pen) {
    if (spline.find(10)) {
        draw_nurbs(nurbs_of(spline, project), pen);
    } else {
        draw_through_fit_points(spline, project, pen);
    }
}

}  // namespace reticle::artwork::dxf
