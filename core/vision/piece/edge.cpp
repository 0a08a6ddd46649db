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
    Flank flank;
    double merit = 0;
    double distance = 0;
};

/// 1 if the face ends where the edge does, and the table wraps round it. -1 if the face goes on, or
/// the edge passes under another.
double merit_of_end(const Plan& plan, const std::vector<Line>& lines, const Flank& flank, Vec2 end,
                    Vec2 onward, Vec2 outward) {
    const double pixel = plan.pixel();
    for (const Line& other : lines) {
        if (length(other.nearest_to(end) - end) > 5 * pixel) continue;
        const auto runs = [&](Vec2 way) {
            return other.length_seen({end + way * (6 * pixel), end + way * (40 * pixel)}) >
                   24 * pixel;
        };
        if (std::abs(cross(other.way(), onward)) < 0.05) {
            if (runs(onward)) return 0;  // the same edge, against another ground
        } else if (runs(other.way()) && runs(-other.way())) {
            return -1;
        }
    }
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
    const auto is_face = [&](const Colour& colour) {
        return magnitude(colour - flank.face) <
               std::min(magnitude(colour - flank.table), magnitude(colour - flank.beyond));
    };
    if (is_face(median_colour(inside)) || is_face(median_colour(outside))) return -1;
    return flank.beside_slot && !alike(median_colour(inside), flank.table) ? 0 : 1;
}

std::optional<Edge> weighed(const Plan& plan, const std::vector<Line>& lines, const Line& line,
                            const Segment& part, Vec2 near) {
    const Flank flank = flank_of(plan, line, part);
    if (!flank.possible()) return std::nullopt;
    Edge edge{part, flank, flank.merit(), distance_to_segment(near, part.from, part.to)};
    edge.merit += merit_of_end(plan, lines, flank, part.to, part.way(), part.outward()) +
                  merit_of_end(plan, lines, flank, part.from, -part.way(), part.outward());
    const bool ends_short = length(part.to - part.from) < widest_clamp &&
                            plan.shows(part.to + part.way() * 3) &&
                            plan.shows(part.from - part.way() * 3);
    if (ends_short) edge.merit -= 2.5;
    if (flank.is_narrow) edge.merit = std::min(edge.merit, -0.75);
    if (edge.merit < -0.9) return std::nullopt;
    // Where nothing else tells which side is the piece, the tap does.
    if (dot(near - part.from, part.outward()) < 0) edge.merit += 0.25;
    return edge;
}

std::vector<Edge> edges_near(const Plan& plan, const std::vector<Line>& lines, Vec2 near) {
    std::vector<Edge> edges;
    for (const Line& line : lines) {
        const Segment part{line.end_from(near, -line.way(), widest_clamp),
                           line.end_from(near, line.way(), widest_clamp)};
        if (line.length_seen(part) < 40 * plan.pixel() || line.share_seen(part) < 0.5 ||
            distance_to_segment(near, part.from, part.to) > tap_reach) {
            continue;
        }
        for (const Segment& either : {part, Segment{part.to, part.from}}) {
            if (const auto edge = weighed(plan, lines, line, either, near)) edges.push_back(*edge);
        }
    }
    // An edge, its wall's foot and its shadow run side by side, and only the best is the edge.
    std::vector<Edge> best;
    std::ranges::copy_if(edges, std::back_inserter(best), [&](const Edge& edge) {
        return std::ranges::none_of(edges, [&](const Edge& other) {
            return other.merit > edge.merit + 0.3 &&
                   std::abs(cross(edge.part.way(), other.part.way())) < 0.05;
        });
    });
    return best;
}

}  // namespace

SeenPiece find_edge(const Shot& shot, Vec2 near) {
    const Plan plan(shot, square_about(near, surroundings));
    const std::vector<Line> lines = find_face_lines(plan, near, tap_reach);
    const std::vector<Edge> edges = edges_near(plan, lines, near);
    if (edges.empty()) {
        throw Refusal(tr(
            "No straight edge of a piece shows there. Tap nearer to it, and check the thickness."));
    }
    const Edge& best = *std::ranges::min_element(edges, {}, [](const Edge& edge) {
        return edge.distance - 10 * std::min(edge.merit, 1.5) - 0.2 * edge.merit;
    });
    if (const auto line =
            follow(shot, plan, top_edge(plan, lines, best.flank, best.part), Ends::both)) {
        const Vec2 foot = line->from + line->way() * dot(near - line->from, line->way());
        const Affine placement = Affine::shifting(foot) * Affine::turning(heading(line->way()));
        const Contours shape = mapped({{{line->from, line->to}, false}}, placement.inverse());
        const ShapeFit fit = fit_shape(shot, shape, placement, Freedom::rigid, plan.pixel());
        SeenPiece piece = piece_of(fit, shape);
        if (fit.share_seen > 0.4 && fit.residual < 0.6 * tolerance_for(plan.pixel()) &&
            is_sure(piece, plan.pixel()))
            return piece;
    }
    throw Refusal(
        tr("The edge is too faint or too rough to measure. Clear it, and check the light."));
}

}  // namespace reticle::vision
