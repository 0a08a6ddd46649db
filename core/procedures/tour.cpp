#include "core/procedures/tour.hpp"

#include "core/align/symmetry.hpp"
#include "core/gcode/arc.hpp"

namespace reticle {
namespace {

constexpr std::size_t points_visited = 3;
constexpr std::size_t most_candidates = 300;
constexpr std::size_t most_segments = 20'000;

struct Segment {
    Vec2 from;
    Vec2 to;
    double corner = 0;  ///< at `from`: 0 straight on, 1 for a right angle or more
};

std::vector<Segment> cut_segments(const gcode::Program& program) {
    std::vector<Segment> segments;
    std::vector<Vec3> points;
    std::optional<Vec3> at;
    for (const gcode::Step& step : program.steps) {
        const auto* move = std::get_if<gcode::Move>(&step.action);
        if (move == nullptr || !move->known.x) continue;
        points = {at.value_or(move->to)};
        at = move->to;
        if (move->motion == gcode::Motion::rapid) continue;
        if (move->is_arc()) gcode::flatten_arc(points[0], *move, 0.05, points);
        if (!move->is_arc()) points.push_back(move->to);

        for (std::size_t i = 1; i < points.size(); ++i) {
            Segment segment{points[i - 1].xy(), points[i].xy(), 0.5};
            const Vec2 out = segment.to - segment.from;
            const Vec2 in = segments.empty() ? Vec2{} : segments.back().to - segments.back().from;
            if (!segments.empty() && segments.back().to == segment.from) {
                if (out == Vec2{}) continue;
                segment.corner =
                    std::min(1.0, std::abs(std::atan2(cross(in, out), dot(in, out))) / (pi / 2));
            }
            segments.push_back(segment);
        }
    }
    return segments;
}

std::vector<Segment> thinned(const std::vector<Segment>& all, std::size_t most) {
    std::vector<Segment> some;
    for (std::size_t i = 0; i < all.size(); i += 1 + all.size() / most) some.push_back(all[i]);
    return some;
}

/// How far the point would lie from the cut under the least revealing of the turns.
double difference(Vec2 point, const std::vector<Affine>& turns, const std::vector<Segment>& cut) {
    double least = turns.empty() ? 0 : infinity;
    for (const Affine& turn : turns) {
        for (const Segment& segment : cut) {
            least = std::min(least, distance_to_segment(turn(point), segment.from, segment.to));
        }
    }
    return least;
}

}  // namespace

std::vector<Vec2> telling_points(const gcode::Program& program, std::size_t count) {
    const std::vector<Segment> cut = thinned(cut_segments(program), most_segments);
    const std::vector<Segment> candidates = thinned(cut, most_candidates);
    const std::vector<Affine> turns = align::symmetries(program.marks);

    std::vector<Vec2> chosen;
    const auto worth = [&](const Segment& candidate) {
        if (chosen.empty()) return difference(candidate.from, turns, cut) + candidate.corner;
        double apart = infinity;
        for (const Vec2 point : chosen) apart = std::min(apart, length(candidate.from - point));
        return apart < 5 ? 0 : apart * (1 + candidate.corner);
    };
    while (chosen.size() < count && !candidates.empty()) {
        const Segment& best = *std::ranges::max_element(candidates, {}, worth);
        if (!chosen.empty() && worth(best) == 0) break;
        chosen.push_back(best.from);
    }
    return chosen;
}

void visit_cut_line(Eye& eye, const gcode::Program& program, const Affine& placement,
                    const std::function<void(const View&)>& looked) {
    eye.rig().say(tr("Looking at the cut line"));
    for (const Vec2 point : telling_points(program, points_visited)) {
        if (eye.can_see(placement(point))) looked(eye.look_at(placement(point)));
    }
}

}  // namespace reticle
