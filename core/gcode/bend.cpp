#include "core/gcode/bend.hpp"

#include "core/gcode/arc.hpp"
#include "core/gcode/belief.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

/// For an arc's chords, and again for the bend along each.
constexpr double tolerance = 0.002;
/// No print bends measurably within this.
constexpr double always_straight = 2;

using Map = std::function<Vec2(Vec2)>;

/// Judged at two places, since the middle of an S lies on its chord.
int pieces_for(Vec2 from, Vec2 to, const Map& map) {
    if (length(to - from) < always_straight) return 1;
    double sag = 0;
    for (const double half : {0.0, 0.5}) {
        const auto at = [&](double share) { return map(from + (to - from) * (half + share)); };
        sag = std::max(sag, 4 * length(at(0.25) - (at(0) + at(0.5)) / 2));
    }
    return static_cast<int>(std::sqrt(2 * sag / tolerance)) + 1;
}

}  // namespace

Program bend(const Program& program, const Map& map) {
    Program bent{.marks = program.marks,
                 .warnings = program.warnings,
                 .last_line = program.last_line,
                 .quotes = program.quotes};
    bent.steps.reserve(program.steps.size());
    const auto add = [&](Move move, Vec3 to, std::uint32_t line) {
        if (bent.steps.size() >= most_steps)
            throw Refusal(tr("Once placed, the program has more than {} moves.", most_steps), line);
        if (move.is_arc()) move.motion = Motion::line;
        move.to = with_z(map(to.xy()), to.z);
        bent.steps.push_back({move, line});
    };

    Belief belief;
    Vec3 previous;
    std::vector<Vec3> chords;
    for (const Step& step : program.steps) {
        const auto* move = std::get_if<Move>(&step.action);
        if (move == nullptr) {
            bent.steps.push_back(step);
        } else if (program.is_turning || (move->has_a && move->a != 0)) {
            throw program.refusal(step.line, tr("Work that turns cannot follow a bent print."));
        } else if (move->is_arc() || (move->motion == Motion::line && belief.known.x &&
                                      (belief.known.z || !move->known.z))) {
            trace_move(start_of(*move, previous), *move, tolerance, chords);
            for (std::size_t i = 1; i < chords.size(); ++i) {
                const Vec3 from = chords[i - 1];
                const int pieces = pieces_for(from.xy(), chords[i].xy(), map);
                for (int piece = 1; piece < pieces; ++piece)
                    add(*move, from + (chords[i] - from) * (1.0 * piece / pieces), step.line);
                add(*move, chords[i], step.line);
            }
        } else {
            add(*move, move->to, step.line);
        }
        if (move != nullptr) previous = move->to;
        belief.follow(step.action);
    }
    return bent;
}

}  // namespace reticle::gcode
