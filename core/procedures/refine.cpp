#include "core/procedures/refine.hpp"

#include "core/procedures/edge_fit.hpp"
#include "core/procedures/probing.hpp"
#include "core/procedures/travel.hpp"

namespace reticle {
namespace {

constexpr double camera_noise = 0.005;
constexpr double probe_noise = 0.005;
constexpr std::size_t most_failures = 8;
constexpr double candidates_wanted = 120;
/// Whatever hid one place, a clamp most likely, hides its neighbours too.
constexpr double clamp_width = 15;
/// Near the middle of the picture neither the lens nor the camera's tilt matters.
constexpr double trusted_radius = 3;
/// With the lens this far inside an edge, the wall is hidden. Right above it, a sliver would show.
constexpr double over_the_face = 1.5;
constexpr double probe_gap = 2;
constexpr double probe_depth = 3;
constexpr double thinnest_wall = 0.8;
constexpr std::size_t most_close_ups = 4;

/// Nothing if the edge cannot be measured there.
using Gauge = std::function<std::vector<vision::SeenEdgePoint>(const EdgePoint&)>;

double length_of(const Contours& edges) {
    double sum = 0;
    for (const Contour& contour : edges) sum += length_of(contour);
    return sum;
}

std::vector<EdgePoint> candidates_on(const Contours& edges) {
    return points_along(edges, length_of(edges) / candidates_wanted);
}

/// How far the rough place may be out, anywhere on the piece.
double slack_of(const Piece& piece) {
    double doubt = 0;
    for (const EdgePoint& point : candidates_on(mapped(piece.edges, piece.frame)))
        doubt = std::max(doubt, piece.doubt.at(point.at));
    return std::clamp(0.5 + 4 * doubt, 0.8, 2.5);
}

/// Always the place that would tell most, given those that are measured.
Piece measure(const Piece& rough, std::vector<EdgePoint> candidates, const Gauge& gauge,
              double noise, double floor) {
    const double room = length_of(rough.edges) / 24;
    EdgeFit fit(rough, noise);
    for (std::size_t failures = 0;
         !fit.has_enough() && !candidates.empty() && failures < most_failures;) {
        const EdgePoint place = *std::ranges::max_element(
            candidates, {}, [&](const EdgePoint& each) { return fit.worth(each); });
        std::vector<vision::SeenEdgePoint> seen = gauge(place);
        const double done = std::min(room, seen.empty() ? clamp_width : 2 * trusted_radius);
        std::erase_if(candidates,
                      [&](const EdgePoint& each) { return length(each.at - place.at) <= done; });
        if (seen.empty()) {
            ++failures;
        } else {
            fit.add(std::move(seen));
        }
    }
    return fit.result(floor);
}

double distance_to(const Contours& edges, Vec2 point) {
    double nearest = infinity;
    for (const Contour& contour : edges) {
        for (std::size_t i = 0; i < contour.sides(); ++i)
            nearest =
                std::min(nearest, distance_to_segment(point, contour.points[i], contour.end_of(i)));
    }
    return nearest;
}

/// On a corner the probe would slide off, and meet the wall at another place.
bool is_smooth_at(const Contours& edges, const EdgePoint& point, double reach) {
    const Vec2 along = Vec2{-point.outward.y, point.outward.x} * reach;
    return distance_to(edges, point.at + along) < reach / 3 &&
           distance_to(edges, point.at - along) < reach / 3;
}

/// Where to aim so that the lens itself is over that point, whatever its tilt.
Vec2 aim_from(const Eye& eye, Vec2 table) {
    return table + eye.calibration().lean * eye.calibration().distance;
}

Piece seen_from(Eye& eye, Vec2 lens, const Search& search, const Stock& stock) {
    if (!eye.can_see(aim_from(eye, lens)))
        throw Refusal(tr("The camera cannot get over that place."));
    const vision::Shot shot = head_shot(eye, eye.look_at(aim_from(eye, lens)), stock);
    Piece piece;
    try {
        piece = pieces_in(shot, search).front();
    } catch (const Refusal& refusal) {
        throw EdgesUnclear(refusal.what());
    }
    // If what was meant is unclear, the next best may be a clamp at the side of the picture.
    if (length(piece.frame.shift - search.taps.front()) >
        (piece.size.x + eye.optics().view_radius()) / 2) {
        throw EdgesUnclear(tr("Nothing of that kind shows at the tap. Tap nearer to it."));
    }
    return piece;
}

/// Which side the piece is on is not known yet, so a view that fails is tried from two more places.
Piece seen_near(Eye& eye, Method method, Vec2 tap, const Stock& stock) {
    const Vec2 aside = direction(1) * (2 * over_the_face);
    for (const Vec2 lens : {tap, tap + aside}) {
        try {
            return seen_from(eye, lens, {method, {tap}}, stock);
        } catch (const EdgesUnclear&) {
            continue;
        }
    }
    return seen_from(eye, tap - aside, {method, {tap}}, stock);
}

/// One view shows only the start of each edge.
void lengthen(Piece& piece, double reach) {
    for (Contour& contour : piece.edges) {
        for (Vec2& point : contour.points) {
            if (!contour.closed && length(point) > 0.01) point = point * (reach / length(point));
        }
    }
}

}  // namespace

vision::Shot head_shot(const Eye& eye, const View& view, const Stock& stock) {
    constexpr double usual_focal = 1.2;  // in picture widths: it only foretells the walls
    const Calibration& head = eye.calibration();
    const double guess = usual_focal * head.optics.width * head.optics.mm_per_px();
    return shot_of(view, stock.thickness, head.knows_heights() ? head.distance : guess, head.lean);
}

void refine_by_camera(Eye& eye, Piece& piece, const Stock& stock) {
    const Contours edges = mapped(piece.edges, piece.frame);
    const double slack = slack_of(piece);
    const auto aim_for = [&](const EdgePoint& place) {
        return aim_from(eye, place.at - place.outward * over_the_face);
    };
    std::vector<EdgePoint> candidates = candidates_on(edges);
    std::erase_if(candidates, [&](const EdgePoint& each) { return !eye.can_see(aim_for(each)); });

    eye.rig().say(tr("Measuring the edges"));
    std::vector<View> views;
    const auto look = [&](const EdgePoint& place) {
        const View view = eye.look_at(aim_for(place));
        auto seen = vision::trace_edges(head_shot(eye, view, stock), edges, slack);
        std::erase_if(seen, [&](const vision::SeenEdgePoint& each) {
            return length(each.expected.at - place.at) > trusted_radius ||
                   dot(each.expected.outward, place.outward) < 0.8;
        });
        if (!seen.empty() && views.size() < most_close_ups) views.push_back(view);
        return seen;
    };
    piece = measure(piece, std::move(candidates), look, camera_noise,
                    head_doubt(eye.calibration(), stock));
    piece.instrument = Instrument::head;
    piece.close_ups = std::move(views);
}

void refine_by_probe(Hands& hands, Piece& piece, const Stock& stock, const Profile& profile) {
    if (stock.thickness < thinnest_wall)
        throw Refusal(tr("The stock is too thin to touch from the side."));
    const Contours edges = mapped(piece.edges, piece.frame);
    const double radius = profile.probe.tip / 2;
    const double slack = slack_of(piece);
    const double stand_off = radius + std::max(probe_gap, slack);
    std::vector<EdgePoint> candidates = candidates_on(edges);
    std::erase_if(candidates, [&](const EdgePoint& each) {
        const Vec2 start = each.at + each.outward * stand_off;
        return !can_reach(hands.snapshot(), start) || distance_to(edges, start) < 0.9 * stand_off ||
               !is_smooth_at(edges, each, 2 * slack);
    });

    hands.say(tr("Probing the edges"));
    const double z =
        hands.status().offsets.origin.z + stock.top() - std::min(probe_depth, stock.thickness / 2);
    const auto touch = [&](const EdgePoint& place) -> std::vector<vision::SeenEdgePoint> {
        const Vec2 start = place.at + place.outward * stand_off;
        find_way_to(hands, start, stock.top() + profile.safe_height);
        const std::optional<Vec2> tip =
            touch_wall(hands, profile.probe, z, -place.outward, stand_off - radius + slack);
        lift(hands, stock.top() + profile.safe_height);
        const double beyond = tip ? dot(*tip - place.at, place.outward) - radius : infinity;
        if (std::abs(beyond) > slack) return {};
        return {{place, beyond}};
    };
    piece = measure(piece, std::move(candidates), touch, probe_noise, probe_noise);
    piece.instrument = Instrument::probe;
}

Piece find_by_head(Eye& eye, const Search& search, const Stock& stock, double reach) {
    const bool pair = search.method == Method::two_holes;
    Piece piece = seen_near(eye, pair ? Method::hole : search.method, search.taps.at(0), stock);
    if (pair) piece = pair_of_holes(piece, seen_near(eye, Method::hole, search.taps.at(1), stock));
    // The piece may be shorter than the job's reach suggests, so work outwards while that succeeds.
    refine_by_camera(eye, piece, stock);
    for (double so_far = 3 * eye.optics().view_radius();
         !piece.edges.front().closed && so_far < 3 * reach; so_far *= 3) {
        Piece longer = piece;
        lengthen(longer, std::min(so_far, reach));
        try {
            refine_by_camera(eye, longer, stock);
        } catch (const EdgesUnclear&) {
            break;
        }
        piece = std::move(longer);
    }
    return piece;
}

}  // namespace reticle
