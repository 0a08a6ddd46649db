#include "core/vision/piece/pattern.hpp"

#include "core/base/refusal.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double traced_radius = 50;
constexpr double traced_roughness = 0.25;

double perimeter_of(const Contours& contours) {
    double sum = 0;
    for (const Contour& contour : contours) sum += length_of(contour);
    return sum;
}

double radius_of(const Contours& contours, Vec2 centre) {
    double radius = 0;
    for (const Contour& contour : contours) {
        for (const Vec2 point : contour.points) radius = std::max(radius, length(point - centre));
    }
    return radius;
}

/// Onto the centroid of the outer edge, about which any symmetry must turn.
Affine centring_of(const Contours& outline, bool has_scale) {
    const auto outside = std::ranges::max_element(outline, {}, area_of);
    if (outside == outline.end() || !(area_of(*outside) > 0))
        throw Refusal(tr("The drawing has no closed outline."));
    Vec2 centre;
    const double whole = length_of(*outside);
    for (std::size_t i = 0; i < outside->sides(); ++i) {
        const Vec2 from = outside->points[i];
        const Vec2 to = outside->end_of(i);
        centre = centre + (from + to) * (length(to - from) / whole / 2);
    }
    const double scale = has_scale ? 1 : traced_radius / radius_of(outline, centre);
    return Affine::scaling(Vec2::all(scale)) * Affine::shifting(-centre);
}

/// Evens out the stairs that pixels leave.
Contours smoothed(Contours contours) {
    constexpr std::size_t window = 7;
    for (Contour& contour : contours) {
        const std::vector<EdgePoint> points = points_along({contour}, traced_roughness);
        if (!contour.closed || points.size() < 4 * window) continue;
        contour.points.assign(points.size(), {});
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (std::size_t j = 0; j < window; ++j)
                contour.points[i] = contour.points[i] + points[(i + j) % points.size()].at / window;
        }
    }
    return contours;
}

std::vector<EdgePoint> sampled(const Contours& contours, double spacing) {
    std::vector<EdgePoint> points;
    for (const Contour& contour : contours) {
        const auto own = points_along({contour}, std::min(spacing, length_of(contour) / 10));
        points.insert(points.end(), own.begin(), own.end());
    }
    return points;
}

std::vector<Edgel> as_edgels(const std::vector<EdgePoint>& points) {
    std::vector<Edgel> edgels;
    edgels.reserve(points.size());
    for (const EdgePoint& point : points) edgels.push_back({point.at, point.outward});
    return edgels;
}

}  // namespace

Pattern::Pattern(const Contours& outline, bool has_scale)
    : centring_(centring_of(outline, has_scale)),
      contours_(has_scale ? mapped(outline, centring_) : smoothed(mapped(outline, centring_))),
      radius_(radius_of(contours_, {})),
      roughness_(has_scale ? 0 : traced_roughness),
      spacing_(radius_ / 200),
      points_(sampled(contours_, std::max(radius_ / 100, perimeter_of(contours_) / 320))),
      own_edges_(as_edgels(sampled(contours_, spacing_)), spacing_),
      symmetry_(count_symmetry()),
      handed_(symmetry_ != 0 && !has_mirror_line()) {}

const Contour& Pattern::outside() const {
    return *std::ranges::max_element(contours_, {}, area_of);
}

bool Pattern::has_edge_at(Vec2 point, double within) const {
    bool found = false;
    own_edges_.each_in(square_about(point, within + spacing_), [&](const Edgel& edgel) {
        const Vec2 to = point - edgel.at;
        found = found || (std::abs(dot(to, edgel.normal)) < within &&
                          std::abs(cross(to, edgel.normal)) < std::max(within, spacing_));
    });
    return found;
}

bool Pattern::survives(const Affine& map) const {
    const auto stays = [&](Vec2 at) { return has_edge_at(map(at), 0.06 + 2 * roughness_); };
    return std::ranges::all_of(points_, stays, &EdgePoint::at) &&
           std::ranges::all_of(own_edges_.edgels(), stays, &Edgel::at);
}

/// A mirror line takes the furthest corner to itself or to another as far.
bool Pattern::has_mirror_line() const {
    const std::vector<Vec2>& corners = outside().points;
    const Vec2 furthest = std::ranges::max(corners, {}, [](Vec2 corner) { return length(corner); });
    return std::ranges::any_of(corners, [&](Vec2 corner) {
        return length(corner) > length(furthest) - 0.06 - roughness_ &&
               survives(Affine::turning(heading(corner) + heading(furthest)) * mirror);
    });
}

int Pattern::count_symmetry() const {
    const auto survives = [this](double angle) { return this->survives(Affine::turning(angle)); };
    if (survives(1) && survives(2.4) && survives(0.3)) return 0;
    constexpr int most_teeth = 120;
    for (int count = most_teeth; count > 1; --count) {
        // Most of a round outline survives a small turn, so a large one is tried as well.
        const int half = count / 2;
        if (survives(2 * pi * half / count) && survives(2 * pi / count)) return count;
    }
    return 1;
}

std::vector<Affine> Pattern::near_symmetries(double step) const {
    const std::vector<EdgePoint> rim = points_along({outside()}, length_of(outside()) / 40);
    const int turns = std::max(1, cvCeil(period() * radius_ / step));
    std::vector<Affine> maps;
    for (const Affine& side : {Affine{}, mirror}) {
        if (side == mirror && !handed_) break;
        for (int i = 0; i < turns; ++i) {
            const Affine map = Affine::turning(period() * i / turns) * side;
            const auto stays = [&](const EdgePoint& point) {
                return has_edge_at(map(point.at), step);
            };
            if (4 * std::ranges::count_if(rim, stays) >= 3 * std::ssize(rim)) maps.push_back(map);
        }
    }
    return maps;
}

}  // namespace reticle::vision::piece
