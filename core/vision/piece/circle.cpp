// find_circle: of the rings that the edgels suggest, the one that is the rim of a top face.
#include "core/base/refusal.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/piece/edge_map.hpp"
#include "core/vision/piece/shape_fit.hpp"

namespace reticle::vision {
namespace {

using namespace piece;

constexpr double tap_reach = 12;
constexpr double largest_unasked = 130;  // diameter
constexpr double least_radius = 3;       // pixels

struct Ring {
    Vec2 centre;
    double radius = 0;
    bool hole = false;
    double merit = 0;

    std::vector<EdgePoint> points() const {
        constexpr int count = 72;
        std::vector<EdgePoint> points;
        points.reserve(count);
        for (int i = 0; i < count; ++i) {
            const Vec2 way = direction(2 * pi * i / count);
            points.push_back({centre + way * radius, hole ? -way : way});
        }
        return points;
    }
};

/// By Kasa's linear fit.
std::optional<Ring> ring_through(std::span<const Edgel> arc) {
    const Vec2 origin = arc.front().at;
    LeastSquares<4> equations;
    equations.damp(3, 1);
    for (const Edgel& edgel : arc) {
        const Vec2 at = edgel.at - origin;
        equations.add({2 * at.x, 2 * at.y, 1, 0}, dot(at, at), 1);
    }
    const auto solved = equations.solve();
    if (!solved) return std::nullopt;
    const Vec2 centre{solved->x[0], solved->x[1]};
    return Ring{origin + centre, std::sqrt(std::max(0.0, solved->x[2] + dot(centre, centre)))};
}

/// A chain may run off a rim onto a shadow or a slot, so its halves and quarters are tried too.
void add_rings(std::span<const Edgel> arc, double pixel, std::vector<Ring>& rings) {
    if (arc.size() < 8) return;
    const auto ring = ring_through(arc);
    if (!ring || static_cast<double>(arc.size()) * pixel < 0.4 * ring->radius) return;
    rings.push_back(*ring);
    const bool round = std::ranges::all_of(arc, [&](const Edgel& edgel) {
        return std::abs(length(edgel.at - ring->centre) - ring->radius) < 0.7 * pixel;
    });
    if (round) return;
    add_rings(arc.first(arc.size() / 2), pixel, rings);
    add_rings(arc.subspan(arc.size() / 2), pixel, rings);
}

Ring drawn_in(Ring ring, const EdgeMap& edges, double pixel) {
    for (const double share : {0.12, 0.05, 0.02, 0.0}) {
        const double reach = 1.5 * pixel + share * ring.radius;
        std::vector<Offset> offsets;
        for (const EdgePoint& point : ring.points()) {
            if (const auto beyond = edges.nearest_across(point, reach))
                offsets.push_back({point, *beyond, pixel / 3});
        }
        const Affine move =
            adjust(Affine::shifting(ring.centre), offsets, {Freedom::scaled, pixel, pixel / 100})
                .move;
        ring.centre = move(ring.centre);
        ring.radius *= length(move.x_axis);
    }
    return ring;
}

/// 0 if too little of it is there. A rim is whole, has one colour all round, and a foot below it.
double merit_of(const Ring& ring, const Plan& plan, const EdgeMap& edges) {
    const double pixel = plan.pixel();
    const double reach = pixel + 0.01 * ring.radius;
    std::vector<Colour> faces;
    double rim = 0;
    double walls = 0;
    const std::vector<EdgePoint> points = ring.points();
    for (const EdgePoint& point : points) {
        const auto face =
            plan.colour_at(moved_out(point, -std::min(3 * pixel, ring.radius / 2)).at);
        if (!face || !plan.shows(point.at)) continue;
        faces.push_back(*face);
        const bool on_rim = edges.nearest_across(point, reach).has_value();
        if (on_rim) ++rim;
        const Vec2 foot = plan.walls().foot_below(point.at);
        if (plan.walls().width_at(point) < 3 * pixel ||
            (ring.hole && length(foot - ring.centre) > ring.radius))
            continue;
        walls += !edges.nearest_across({foot, point.outward}, 1.5 * reach) ? -0.1
                 : on_rim                                                  ? 0.4
                                                                           : 0.9;
    }
    const auto shown = static_cast<double>(faces.size());
    if (3 * faces.size() < points.size() || rim < 0.4 * shown ||
        rim + std::max(walls, 0.0) < 0.62 * shown)
        return 0;
    const Colour usual = median_colour(faces);
    const auto even =
        std::ranges::count_if(faces, [&](const Colour& face) { return alike(face, usual, 0.12); });
    constexpr double lighter_face = 0.25 / 255;  // all else equal, a dark disc is a hole
    return (rim + walls + 0.5 * static_cast<double>(even)) / shown + lighter_face * usual[0];
}

/// The rim, its foot and its shadow all suggest rings; those that overlap so are one thing.
bool are_rivals(const Ring& a, const Ring& b, const Walls& walls) {
    const auto [small, large] = std::minmax(a.radius, b.radius);
    const double foot_radius = length(walls.foot_below({large, 0}) - walls.foot_below({}));
    return small > 0.85 * foot_radius && length(a.centre - b.centre) < 1.5 * large;
}

/// Each rim within reach of the tap, once.
std::vector<Ring> rims_near(const Plan& plan, Vec2 near, double largest) {
    const auto in_reach = [&](const Ring& ring) {
        return ring.radius > least_radius * plan.pixel() && ring.radius < 1.3 * largest &&
               length(ring.centre - near) < 1.3 * (ring.radius + tap_reach);
    };
    const std::vector<Chain> chains = find_chains(plan);
    const EdgeMap edges(joined(chains), plan.pixel());
    std::vector<Ring> guesses;
    for (const Chain& chain : chains) add_rings(chain, plan.pixel(), guesses);
    std::vector<Ring> rings;
    for (const Ring& guess : guesses) {
        if (!in_reach(guess)) continue;
        Ring ring = drawn_in(guess, edges, plan.pixel());
        for (const bool hole : {true, false}) {
            ring.hole = hole;
            ring.merit = in_reach(ring) ? merit_of(ring, plan, edges) : 0;
            if (ring.merit > 0) rings.push_back(ring);
        }
    }
    std::vector<Ring> rims;
    std::ranges::copy_if(rings, std::back_inserter(rims), [&](const Ring& ring) {
        return std::ranges::none_of(rings, [&](const Ring& other) {
            return other.merit > ring.merit && are_rivals(ring, other, plan.walls());
        });
    });
    return rims;
}

/// The limits are of the radius.
std::optional<Ring> ring_meant(std::vector<Ring> rims, Vec2 near, double least, double most) {
    const auto outside_by = [near](const Ring& ring) {
        return length(ring.centre - near) - ring.radius;
    };
    std::ranges::sort(rims, {},
                      [&](const Ring& ring) { return outside_by(ring) + 1.3 * ring.radius; });
    bool in_another = false;  // then a neighbour of the right size is not what was meant
    for (const Ring& ring : rims) {
        const bool sized = ring.radius > least && ring.radius < most;
        if (sized && outside_by(ring) < (in_another ? 0 : tap_reach)) return ring;
        in_another = in_another || outside_by(ring) < 0;
    }
    return std::nullopt;
}

}  // namespace

SeenPiece find_circle(const Shot& shot, Vec2 near, std::optional<double> diameter) {
    const double least = diameter ? 0.4 * *diameter : 0;
    const double most = diameter ? 0.6 * *diameter : largest_unasked / 2;
    const Plan plan(shot, square_about(near, 2 * most + tap_reach));
    const std::optional<Ring> ring = ring_meant(rims_near(plan, near, most), near, least, most);
    if (!ring) {
        throw Refusal(diameter ? tr("No round hole or boss of {:g} mm shows there. Tap its middle.",
                                    *diameter)
                               : tr("No round hole or boss shows there. Tap its middle."));
    }
    const Contour round = circle_contour({}, 2 * ring->radius);
    const Contours shape{ring->hole ? reversed(round) : round};
    const ShapeFit fit =
        fit_shape(shot, shape, Affine::shifting(ring->centre), Freedom::scaled, plan.pixel());
    const auto shown = std::ranges::count_if(fit.stations, [&](const CheckedStation& checked) {
        return plan.shows(checked.station.middle.at);
    });
    if (fit.share_seen * static_cast<double>(fit.stations.size()) <
            0.4 * static_cast<double>(shown) ||
        fit.doubt > plan.pixel() || fit.residual > 0.7 * tolerance_for(plan.pixel())) {
        throw Refusal(
            tr("The edge is too faint or too rough to measure. Clear it, and check the light."));
    }
    SeenPiece piece = piece_of(fit, shape);
    piece.placement = Affine::shifting(fit.placement.shift);
    piece.size = Vec2::all(2 * ring->radius * length(fit.placement.x_axis));
    piece.turn_doubt = 0;
    piece.symmetry = 0;
    return piece;
}

}  // namespace reticle::vision
