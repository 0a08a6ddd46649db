// find_edge: the nearest line that has a top face on one side of it.
#include "core/base/refusal.hpp"
#include "core/vision/piece/flank.hpp"
#include "core/vision/piece/follow.hpp"
#include "core/vision/piece/shape_fit.hpp"

namespace reticle::vision {
namespace {

using namespace piece;

constexpr double tap_reach = 18;
constexpr double surroundings = 110;
constexpr double widest_clamp = 32;

struct Edge {
    Segment part;
    double merit = 0;
    double distance = 0;
};

/// 1 if the face ends where the edge does, and the table wraps round it; -1 if it is the other way.
double merit_of_end(const Plan& plan, const Flank& flank, Vec2 end, Vec2 onward, Vec2 outward) {
    const double pixel = plan.pixel();
    std::vector<Colour> inside;
    std::vector<Colour> outside;
    for (int i = 0; i < 7; ++i) {
        const Vec2 past = end + onward * (4 + 2 * i + 4 * pixel);
        const auto in = plan.colour_at(past - outward * (5 * pixel));
        const auto out = plan.colour_at(past + outward * (5 * pixel));
        if (!in || !out) break;
        inside.push_back(*in);
        outside.push_back(*out);
    }
    if (inside.empty()) return 0;
    const bool face_within = alike(median_colour(inside), flank.face, 0.06);
    const bool face_without = alike(median_colour(outside), flank.face, 0.06);
    return face_within || face_without ? -1 : 1;
}

std::optional<Edge> weighed(const Plan& plan, const Line& line, const Segment& part, Vec2 near) {
    const Flank flank = flank_of(plan, line, part);
    if (!flank.possible()) return std::nullopt;
    Edge edge{part, flank.merit(), distance_to_segment(near, part.from, part.to)};
    edge.merit += merit_of_end(plan, flank, part.to, part.way(), part.outward()) +
                  merit_of_end(plan, flank, part.from, -part.way(), part.outward());
    const bool ends_short = length(part.to - part.from) < widest_clamp &&
                            plan.shows(part.to + part.way() * 3) &&
                            plan.shows(part.from - part.way() * 3);
    if (ends_short) edge.merit -= 2.5;
    if (edge.merit < -0.9) return std::nullopt;
    // Where nothing else tells which side is the piece, the tap does.
    if (dot(near - part.from, part.outward()) < 0) edge.merit += 0.25;
    return edge;
}

std::vector<Edge> edges_near(const Plan& plan, Vec2 near) {
    std::vector<Edge> edges;
    for (const Line& line : find_face_lines(plan, near, tap_reach)) {
        const Segment part{line.end_from(near, -line.way(), widest_clamp),
                           line.end_from(near, line.way(), widest_clamp)};
        if (line.length_seen(part) < 40 * plan.pixel() || line.share_seen(part) < 0.5 ||
            distance_to_segment(near, part.from, part.to) > tap_reach) {
            continue;
        }
        for (const Segment& either : {part, Segment{part.to, part.from}}) {
            if (const auto edge = weighed(plan, line, either, near)) edges.push_back(*edge);
        }
    }
    return edges;
}

}  // namespace

SeenPiece find_edge(const Shot& shot, Vec2 near) {
    const Plan plan(shot, square_about(near, surroundings));
    const std::vector<Edge> edges = edges_near(plan, near);
    if (edges.empty()) {
        throw Refusal(tr(
            "No straight edge of a piece shows there. Tap nearer to it, and check the thickness."));
    }
    const Edge& best = *std::ranges::min_element(edges, {}, [](const Edge& edge) {
        return edge.distance - 10 * std::min(edge.merit, 1.5) - 0.2 * edge.merit;
    });
    if (const auto line = follow(shot, best.part, Ends::both, plan.pixel())) {
        const Vec2 foot = line->from + line->way() * dot(near - line->from, line->way());
        const Affine placement = Affine::shifting(foot) * Affine::turning(heading(line->way()));
        const Contours shape = mapped({{{line->from, line->to}, false}}, placement.inverse());
        const ShapeFit fit = fit_shape(shot, shape, placement, Freedom::rigid, plan.pixel());
        if (fit.share_seen > 0.4 && fit.residual < 0.6 * tolerance_for(plan.pixel()))
            return piece_of(fit, shape);
    }
    throw Refusal(
        tr("The edge is too faint or too rough to measure. Clear it, and check the light."));
}

}  // namespace reticle::vision
