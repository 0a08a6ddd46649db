#include "core/gcode/interpret/mover.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/interpret/arc_centre.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

float checked_feed(double feed) {
    if (feed < least_feed)
        throw Refusal(tr("A cutting move has no feed rate. Give an F above zero."));
    if (feed > most_feed) throw Refusal(tr("The feed comes to more than any machine can do."));
    return static_cast<float>(feed);
}

int turns_of(const Block& block) {
    const Word* turns = block.motion_word('P');
    if (turns == nullptr) return 1;
    if (turns->value < 1)
        refuse_word(*turns, tr("is the arc's number of turns, and must be 1 or more"));
    return whole_number(*turns, most_repeats);
}

double sweep_of(Vec3 from, const Move& arc, int turns) {
    return Arc(from, arc).sweep() + 2 * pi * (turns - 1);
}

double length_of(Vec3 from, const Move& move, int turns) {
    if (turns == 1) return move_length(from, move);
    return std::hypot(sweep_of(from, move, turns) * Arc(from, move).radius(),
                      (move.to - from)[axes_of(move.plane).normal]);
}

}  // namespace

void Mover::move(const Block& block) {
    Modes& modes = state_.modes;
    const Target to = state_.frames.to_work(modes.target(block));
    const double a_before = state_.rotary.at();
    if (const Word* a = block.word('A')) turn_a(*a);

    Move move{.motion = motion(), .plane = modes.plane};
    const bool is_timed = modes.feed_mode == FeedMode::inverse_time;
    if (move.motion != Motion::rapid) {
        move.feed = is_timed ? checked_feed(block.value_or('F', 0)) : feed();
        state_.equipment.before_cutting();
        follow_feed_mode();
    }
    // Such a move depends on where it starts.
    if (is_timed && move.motion != Motion::rapid) state_.position.rely_on(to.named);
    if (state_.compensation.is_on()) prepare_compensated(to);
    const Vec3 from = advance(move, to);

    const int turns = move.is_arc() ? turns_of(block) : 1;
    if (move.is_arc()) {
        if (state_.frames.is_rotated() && move.plane != Plane::xy) {
            throw Refusal(tr("An arc in G18 or G19 cannot be rotated by G68."));
        }
        move.centre = arc_centre(block, modes, state_.frames, from, move);
    }
    if (move.motion != Motion::rapid && (is_timed || move.a != a_before)) {
        adapt_feed(from, a_before, move, turns);
    }
    if (move.is_arc() && (turns > 1 || move.a != a_before)) {
        add_turns(from, a_before, move, turns);
    } else {
        add(from, move);
    }
}

void Mover::rapid(const Target& to) {
    Move move;
    add(advance(move, to), move);
}

void Mover::cut(const Target& to) {
    state_.equipment.before_cutting();
    Move move{.feed = feed(), .motion = Motion::line};
    follow_feed_mode();
    add(advance(move, to), move);
}

void Mover::cut_in_sync(const Target& to, const SpindleSync& sync) {
    state_.equipment.before_cutting();
    Move move{.feed = checked_feed(sync.pitch * rpm(for_tr("Tapping or threading"))),
              .motion = Motion::line,
              .plane = state_.modes.plane};
    const Vec3 from = advance(move, to);
    set_sync(sync);
    state_.draft.keep_quote();
    add(from, move);
}

Motion Mover::motion() {
    const std::optional<int> motion = state_.modes.motion;
    if (!motion)
        state_.draft.warn(for_tr("Neither G0 nor G1 is in force: the move is taken as a rapid."));
    return static_cast<Motion>(motion.value_or(0) / 10);
}

float Mover::feed() {
    const Modes& modes = state_.modes;
    if (modes.feed_mode == FeedMode::per_minute) return checked_feed(modes.feed);
    if (modes.feed_mode == FeedMode::per_turn) return checked_feed(modes.feed * rpm("G95"));
    throw Refusal(tr("Inverse-time feed (G93) is for G1, G2 and G3 only. Give G94 first."));
}

double Mover::rpm(std::string_view what) const {
    const Spindle& spindle = state_.equipment.spindle();
    if (!spindle.on() || (spindle.rpm <= 0 && spindle.surface_speed == 0)) {
        throw Refusal(tr("{} needs the spindle turning. Give S and M3 first.", translated(what)));
    }
    if (spindle.surface_speed == 0) return spindle.rpm;
    // Only for the estimate of time: the controller follows the radius itself.
    const double radius = std::max(std::abs(state_.position.at().x), 1.0);
    const double wanted = 1000 * spindle.surface_speed / (2 * pi * radius);
    return spindle.rpm > 0 ? std::min(wanted, spindle.rpm) : wanted;
}

void Mover::turn_a(const Word& word) {
    const double before = state_.rotary.at();
    state_.rotary.turn(word, state_.modes.relative);
    if (state_.compensation.is_aside() && state_.rotary.at() != before) {
        refuse_word(word, tr("cannot turn while cutter compensation is on"));
    }
}

void Mover::prepare_compensated(const Target& to) {
    const auto [first, second, normal] = axes_of(state_.compensation.plane());
    if (state_.modes.plane != state_.compensation.plane()) {
        throw Refusal(
            tr("The plane cannot change while cutter compensation is on. Give G40 first."));
    }
    if (!to.named[first] && !to.named[second]) return;
    Axes in_plane = all_axes;
    in_plane[normal] = false;
    state_.position.rely_on(in_plane);
}

/// G93 becomes an ordinary feed, unless A turns: then only the time says how fast to go.
void Mover::adapt_feed(Vec3 from, double a_before, Move& move, int turns) const {
    const Modes& modes = state_.modes;
    const double distance = length_of(from, move, turns);
    if (modes.feed_mode == FeedMode::per_turn)
        throw Refusal(tr("A cannot turn in G95. Give G94 first."));
    if (modes.feed_mode == FeedMode::per_minute) {
        if (distance == 0) move.feed = checked_feed(modes.feed_word);
    } else if (move.a != a_before) {
        move.inverse_time = true;
    } else {
        move.feed = checked_feed(std::max(least_feed, distance * move.feed));
    }
}

/// Whole turns first, and then the part that is left.
void Mover::add_turns(Vec3 from, double a_before, const Move& arc, int turns) {
    const double sweep = sweep_of(from, arc, turns);
    const std::size_t normal = axes_of(arc.plane).normal;
    Vec3 start = from;
    double done = 0;
    for (int turn = 1; turn <= turns; ++turn) {
        const double fraction = turn == turns ? 1 : turn * 2 * pi / sweep;
        Move part = arc;
        if (turn < turns) part.to = from;
        part.to[normal] = std::lerp(from[normal], arc.to[normal], fraction);
        part.a = std::lerp(a_before, arc.a, fraction);
        if (arc.inverse_time) part.feed = checked_feed(arc.feed / (fraction - done));
        if (arc.a == a_before) {
            add(start, part);
        } else {
            add_chords(start, std::lerp(a_before, arc.a, done), part);
        }
        start = part.to;
        done = fraction;
    }
}

/// So that nothing downstream need share out A along an arc.
void Mover::add_chords(Vec3 from, double a_before, const Move& arc) {
    constexpr double tolerance = 0.001;
    std::vector<Vec3> points;
    flatten_arc(from, arc, tolerance, points);
    const auto count = static_cast<double>(points.size());
    Move chord = arc;
    chord.motion = Motion::line;
    if (arc.inverse_time) chord.feed = checked_feed(arc.feed * count);
    for (std::size_t i = 0; i < points.size(); ++i) {
        chord.to = points[i];
        chord.a = std::lerp(a_before, arc.a, static_cast<double>(i + 1) / count);
        add(from, chord);
    }
}

/// Returns where the move starts.
Vec3 Mover::advance(Move& move, const Target& to) {
    const Vec3 from = state_.position.at();
    state_.position.advance(move, to);
    move.a = state_.rotary.at();
    move.has_a = state_.rotary.is_known();
    return from;
}

void Mover::add(Vec3 from, Move& move) {
    if (move.motion != Motion::rapid) {
        state_.rotary.before_cutting();
        state_.draft.note_cut();
    }
    move.power = state_.equipment.take_power();
    if (state_.compensation.is_aside()) {
        state_.compensation.add(from, move);
    } else {
        state_.draft.add(move);
    }
}

void Mover::set_sync(const SpindleSync& sync) {
    if (sync == sync_) return;
    sync_ = sync;
    state_.draft.add(sync);
}

void Mover::follow_feed_mode() {
    if (state_.modes.feed_mode == FeedMode::per_turn) {
        set_sync({SpindleSync::Kind::feed, state_.modes.feed});
    } else if (sync_.kind != SpindleSync::Kind::none) {
        end_sync();
    }
}

}  // namespace reticle::gcode
