// find_corner: where two lines both end, with one face between them.
#include "core/base/refusal.hpp"
#include "core/vision/piece/flank.hpp"
#include "core/vision/piece/follow.hpp"
#include "core/vision/piece/shape_fit.hpp"

namespace reticle::vision {
namespace {

using namespace piece;

constexpr double tap_reach = 22;
constexpr double first_leg = 25;    // how much of each edge must be mostly there
constexpr double longest_leg = 70;  // how much of it is weighed
constexpr double widest_clamp = 32;
constexpr double shortest_edge = 15;
constexpr double least_sine = 0.34;  // of the angle between the edges

/// An edge of a corner, running away from it.
struct Leg {
    const Line* line = nullptr;
    Vec2 way;
    Vec2 end;
    bool starts_late = false;
    bool ends_short = false;
    bool overshoots = false;  ///< the line carries on past the corner
};

struct Corner {
    Vec2 at;
    Leg leaving;
    Leg arriving;
    Flank leaving_flank;
    Flank arriving_flank;
    double merit = 0;

    bool walled() const { return leaving_flank.walled || arriving_flank.walled; }
    bool convex() const { return cross(leaving.way, arriving.way) > 0; }
};

std::optional<Leg> leg_from(const Plan& plan, const Line& line, Vec2 corner, Vec2 way) {
    const double pixel = plan.pixel();
    const auto part = [&](double from, double to) {
        return Segment{corner + way * from, corner + way * to};
    };
    // The corner itself may be rounded, chipped, or lost over a slot.
    const double rounding = std::min(13.0, line.length_shown(part(0, first_leg)) / 2);
    const double least = std::max(18 * pixel, 0.35 * line.length_shown(part(0, first_leg)));
    if (line.length_seen(part(0, rounding)) == 0 || line.length_seen(part(0, first_leg)) < least)
        return std::nullopt;
    Leg leg{.line = &line, .way = way, .end = line.end_from(corner, way, widest_clamp)};
    const double run = length(leg.end - corner);
    // Where a clamp's side meets the edge, it runs in for no more than this.
    if (line.length_seen(part(0, run)) < shortest_edge &&
        line.length_shown(part(run, run + 10)) > 5)
        return std::nullopt;
    leg.starts_late = line.length_seen(part(0, rounding / 2)) == 0;
    leg.ends_short = run < widest_clamp && line.length_shown(part(run, run + 10)) > 5;
    leg.end = corner + way * std::min(run, longest_leg);
    leg.overshoots = line.share_seen(part(-3 * pixel, -std::min(8.0, 40 * pixel))) > 0.55;
    return leg;
}

/// Near the corner only: further on, a line may belong to something else.
Colour face_near(const Plan& plan, const Leg& leg, Vec2 corner, bool leaving) {
    const Vec2 out = corner + leg.way * first_leg;
    return face_at(plan,
                   leg.line->points_on(leaving ? Segment{corner, out} : Segment{out, corner}, 12));
}

std::optional<Corner> weighed(const Plan& plan, Corner corner) {
    const Leg& leaving = corner.leaving;
    const Leg& arriving = corner.arriving;
    if (leaving.overshoots && arriving.overshoots) return std::nullopt;
    if (!alike(face_near(plan, leaving, corner.at, true),
               face_near(plan, arriving, corner.at, false), 0.16))
        return std::nullopt;
    corner.leaving_flank = flank_of(plan, *leaving.line, {corner.at, leaving.end});
    if (!corner.leaving_flank.possible()) return std::nullopt;
    corner.arriving_flank = flank_of(plan, *arriving.line, {arriving.end, corner.at});
    if (!corner.arriving_flank.possible()) return std::nullopt;

    corner.merit = corner.leaving_flank.merit() + corner.arriving_flank.merit();
    if (leaving.ends_short || arriving.ends_short) corner.merit = std::min(corner.merit - 1, -0.5);
    if (leaving.starts_late || arriving.starts_late) corner.merit -= 1;
    // Where one thing passes under another, its edge ends on a line that does not. But a slot may
    // happen to run on from a true edge, and then the other signs must speak for it.
    if (leaving.overshoots || arriving.overshoots) {
        if (leaving.ends_short || arriving.ends_short) return std::nullopt;
        corner.merit -= 1.5;
    }
    // The table round any patch makes an inside corner; only a solid one is a piece's.
    if (!corner.convex()) {
        if (!corner.leaving_flank.solid() && !corner.arriving_flank.solid()) return std::nullopt;
        corner.merit -= leaving.ends_short || arriving.ends_short ? 4 : 1.5;
    }
    // With one short edge and no width, it is a clamp's.
    if ((leaving.ends_short && corner.arriving_flank.is_narrow) ||
        (arriving.ends_short && corner.leaving_flank.is_narrow))
        return std::nullopt;
    constexpr double least_merit = -1.6;
    return corner.merit > least_merit ? std::optional(corner) : std::nullopt;
}

void add_corners(const Plan& plan, const Line& first, const Line& second, Vec2 at,
                 std::vector<Corner>& corners) {
    for (const Vec2 first_way : {first.way(), -first.way()}) {
        const auto one = leg_from(plan, first, at, first_way);
        for (const Vec2 second_way : {second.way(), -second.way()}) {
            const auto other = one ? leg_from(plan, second, at, second_way) : std::nullopt;
            if (!other) continue;
            if (const auto corner = weighed(plan, {at, *one, *other})) corners.push_back(*corner);
            if (const auto corner = weighed(plan, {at, *other, *one})) corners.push_back(*corner);
        }
    }
}

/// A label or a clamp, on the face that `outer` is a corner of.
bool lies_on(const Corner& inner, const Corner& outer, double pixel) {
    const Vec2 to = inner.at - outer.at;
    return !inner.walled() && outer.convex() && outer.merit >= inner.merit &&
           cross(outer.leaving.way, to) > 3 * pixel && cross(to, outer.arriving.way) > 3 * pixel &&
           alike(inner.leaving_flank.beyond, outer.leaving_flank.face) &&
           alike(inner.arriving_flank.beyond, outer.arriving_flank.face);
}

/// The likeliest first.
std::vector<Corner> corners_near(const Plan& plan, const std::vector<Line>& lines, Vec2 near) {
    std::vector<Corner> all;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            if (std::abs(cross(lines[i].way(), lines[j].way())) < least_sine) continue;
            const Vec2 at = crossing(lines[i].whole(), lines[j].whole());
            if (length(at - near) < tap_reach && plan.shows(at))
                add_corners(plan, lines[i], lines[j], at, all);
        }
    }
    std::vector<Corner> corners;
    std::ranges::copy_if(all, std::back_inserter(corners), [&](const Corner& corner) {
        return std::ranges::none_of(
            all, [&](const Corner& outer) { return lies_on(corner, outer, plan.pixel()); });
    });
    // Between two that are both sure, only the tap decides.
    std::ranges::sort(corners, {}, [near](const Corner& corner) {
        return length(corner.at - near) - 10 * std::min(corner.merit, 1.0) - 0.2 * corner.merit +
               (corner.convex() ? 0 : tap_reach);
    });
    return corners;
}

std::optional<SeenPiece> measured(const Shot& shot, const std::optional<Segment>& leaving,
                                  const std::optional<Segment>& arriving, double pixel) {
    if (!leaving || !arriving) return std::nullopt;
    const Vec2 at = crossing(*leaving, *arriving);
    // A stretch along the bisector opens or closes the corner, so each edge finds its own angle.
    const Affine bisector =
        Affine::shifting(at) * Affine::turning(heading(leaving->way() - arriving->way()));
    const Contours shape = mapped({{{arriving->from, at, leaving->to}, false}}, bisector.inverse());
    const ShapeFit fit = fit_shape(shot, shape, bisector, Freedom::stretched, pixel);
    if (fit.share_seen < 0.4 || fit.residual > 0.6 * tolerance_for(pixel)) return std::nullopt;

    SeenPiece piece = piece_of(fit, shape);
    const Affine turn = Affine::turning(heading(piece.edges[0].points[2]));
    piece.placement = piece.placement * turn;
    piece.edges = mapped(piece.edges, turn.inverse());
    const double run = length(piece.edges[0].points[2]);
    piece.turn_doubt = std::hypot(1.5 * piece.turn_doubt, 0.5 * piece.doubt / run);
    return is_sure(piece, pixel) ? std::optional(std::move(piece)) : std::nullopt;
}

/// Radians.
double off_square(const SeenPiece& corner) {
    return std::abs(std::abs(heading(corner.edges[0].points[0])) - pi / 2);
}

/// An edge that was followed from the top of a wall on to its foot fits badly, and leaves the
/// corner a little out of square. So each edge is tried again, square to the other. If that is no
/// better, the doubt says so.
SeenPiece checked(const Shot& shot, SeenPiece best, double pixel) {
    const auto is_suspect = [&](const SeenPiece& corner) {
        return corner.residual > 0.1 * pixel && off_square(corner) > radians(0.1) &&
               off_square(corner) < radians(3);
    };
    if (!is_suspect(best)) return best;
    const std::vector<Vec2> ends = mapped(best.edges, best.placement)[0].points;
    const Vec2 at = ends[1];
    const auto square_to = [&](Vec2 other, Vec2 end) {
        const Vec2 way = (other - at) / length(other - at);
        return end - way * dot(end - at, way);
    };
    for (const auto& [from, to] : {std::pair{ends[0], square_to(ends[0], ends[2])},
                                   {square_to(ends[2], ends[0]), ends[2]}}) {
        auto other = measured(shot, Segment{at, to}, Segment{from, at}, pixel);
        if (other && other->residual < 0.7 * best.residual &&
            other->share_seen > 0.6 * best.share_seen)
            best = std::move(*other);
    }
    if (is_suspect(best)) best.turn_doubt = std::hypot(best.turn_doubt, 0.6 * off_square(best));
    return best;
}

}  // namespace

SeenPiece find_corner(const Shot& shot, Vec2 near) {
    const Plan plan(shot, square_about(near, tap_reach + longest_leg));
    const std::vector<Line> lines = find_face_lines(plan, near, tap_reach);
    const std::vector<Corner> corners = corners_near(plan, lines, near);
    if (corners.empty()) {
        throw Refusal(
            tr("No corner of a piece shows there. Tap nearer to it, and check the thickness."));
    }
    const Corner& best = corners[0];
    const auto leaving =
        follow(shot, plan, top_edge(plan, lines, best.leaving_flank, {best.at, best.leaving.end}),
               Ends::to);
    const auto arriving =
        follow(shot, plan, top_edge(plan, lines, best.arriving_flank, {best.arriving.end, best.at}),
               Ends::from);
    if (auto piece = measured(shot, leaving, arriving, plan.pixel()))
        return checked(shot, std::move(*piece), plan.pixel());
    throw Refusal(
        tr("The edge is too faint or too rough to measure. Clear it, and check the light."));
}

}  // namespace reticle::vision
