#include "core/gcode/interpret/compensation.hpp"

#include <utility>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

/// Radians. A smaller turn is a tangent that the file's rounding has bent.
constexpr double least_corner = 0.05;
constexpr double least_length = 1e-6;

[[noreturn]] void refuse_gouge(double offset) {
    throw Refusal(tr(
        "A cutter of {:g} mm cannot reach into this corner or arc without gouging the part. Use a "
        "smaller one.",
        2 * std::abs(offset)));
}

/// Whether `move` from `start` has been shortened to less than nothing.
bool runs_backwards(Vec3 start, const Move& move, Vec2 way, double sweep) {
    if (move.is_arc()) return Arc(start, move).sweep() > sweep + 2 * least_corner;
    return dot(in_plane(move.to - start, move.plane), way) < -least_length;
}

}  // namespace

void Compensation::start(double offset, Plane plane) {
    if (is_on_) throw Refusal(tr("Cutter compensation is on already. Give G40 first."));
    if (plane == Plane::yz) throw Refusal(tr("Cutter compensation is not supported in G19."));
    if (is_leaving_ && plane != plane_)
        throw Refusal(tr("After G40, move before changing the plane."));
    if (plane == Plane::zx) {
        draft_.warn(
            for_tr("In G18, compensation guides the centre of the tool's nose: zero on that."));
    }
    is_on_ = true;
    offset_ = offset;
    plane_ = plane;
}

void Compensation::stop() {
    if (last_) left_at_ = last_->end.point;
    is_leaving_ = is_leaving_ || last_;
    is_on_ = false;
    offset_ = 0;
    last_.reset();
}

void Compensation::add(Vec3 from, const Move& move) {
    if (is_leaving_ && move.is_arc()) {
        throw Refusal(
            tr("The first move after G40 must be straight: the cutter is beside the path."));
    }
    const bool stays = !move.is_arc() && length(in_plane(move.to - from, plane_)) < least_length;
    if (offset_ == 0) {
        is_leaving_ = false;
        draft_.add(move);
    } else if (stays) {
        Move plunge = move;
        if (last_ || is_leaving_) {
            plunge.to = with_in_plane(move.to, plane_, last_ ? last_->end.point : left_at_);
        }
        draft_.add(plunge);
    } else if (last_ && move.is_arc() && Arc(from, move).sweep() > 2 * pi - 4 * least_corner) {
        // Moving an end of a full circle by a hair could leave only that hair.
        Move half = move;
        half.to = Arc(from, move).at(0.5);
        add_in_plane(from, half);
        add_in_plane(half.to, move);
    } else {
        add_in_plane(from, move);
    }
}

void Compensation::add_in_plane(Vec3 from, const Move& move) {
    const Track end = beside(from, move, move.to);
    if (!last_) {
        enter(std::exchange(is_leaving_, false) ? with_in_plane(from, plane_, left_at_) : from,
              move, end);
        return;
    }
    turn_corner(from, move);
    const Vec3 start = with_in_plane(from, plane_, last_->end.point);
    Move shifted = move;
    shifted.to = with_in_plane(move.to, plane_, end.point);
    if (runs_backwards(start, shifted, end.way, move.is_arc() ? Arc(from, move).sweep() : 0)) {
        refuse_gouge(offset_);
    }
    append(start, shifted, end);
}

/// The first move starts on the path and ends beside it.
void Compensation::enter(Vec3 from, Move move, const Track& end) {
    if (!move.is_arc() && length(in_plane(move.to - from, plane_)) <= std::abs(offset_)) {
        throw Refusal(
            tr("The move that starts cutter compensation must be longer than the cutter's radius, "
               "{:g} mm.",
               std::abs(offset_)));
    }
    move.to = with_in_plane(move.to, plane_, end.point);
    Track track = end;
    if (end.centre) {
        // The one circle through the start that arrives along the same tangent.
        const Vec2 inwards = (*end.centre - end.point) / length(*end.centre - end.point);
        const Vec2 chord = in_plane(from, plane_) - end.point;
        const double radius = dot(chord, chord) / (2 * dot(chord, inwards));
        if (std::isnan(radius) || radius <= 0 || 2 * pi * radius > most_distance) {
            throw Refusal(
                tr("This arc is too short to start cutter compensation. Lead in with a line."));
        }
        track.centre = end.point + inwards * radius;
        move.centre = with_in_plane(move.centre, plane_, *track.centre);
    }
    append(from, move, track);
}

void Compensation::turn_corner(Vec3 from, const Move& move) {
    const Track& before = last_->end;
    const Track after = beside(from, move, from);
    const double leftwards = std::atan2(cross(before.way, after.way), dot(before.way, after.way));
    const double outwards = offset_ > 0 ? -leftwards : leftwards;
    if (std::abs(outwards) <= least_corner) return;

    // Where the path doubles back, only an arc's bend tells a point from a notch.
    const bool doubles_back = std::abs(outwards) > pi - least_corner;
    const bool is_inside = doubles_back ? is_outside(after.centre ? after : before) : outwards < 0;
    if (is_inside) {
        stop_short(after);
    } else {
        go_round(from, move, after.point);
    }
}

void Compensation::go_round(Vec3 from, Move corner, Vec2 to) {
    corner.to = with_in_plane(from, plane_, to);
    corner.centre = from;
    // A rapid is clear of the work, and may cut the corner.
    if (corner.motion != Motion::rapid) {
        corner.motion = offset_ > 0 ? Motion::clockwise : Motion::counterclockwise;
    }
    corner.named = corner.known;
    draft_.add(corner);
    last_->end.point = to;
}

void Compensation::stop_short(const Track& next) {
    const std::optional<Vec2> meeting = crossing(last_->end, next);
    if (!meeting) refuse_gouge(offset_);
    std::vector<Step>& steps = draft_.steps();
    const Move& shortened = std::get<Move>(steps[last_->step].action);
    const double sweep = shortened.is_arc() ? Arc(last_->start, shortened).sweep() : 0;
    // Any plunges since then are at its end too.
    for (std::size_t i = last_->step; i < steps.size(); ++i) {
        if (auto* move = std::get_if<Move>(&steps[i].action)) {
            move->to = with_in_plane(move->to, plane_, *meeting);
        }
    }
    if (runs_backwards(last_->start, shortened, last_->end.way, sweep)) refuse_gouge(offset_);
    last_->end.point = *meeting;
}

void Compensation::append(Vec3 start, const Move& move, const Track& end) {
    last_ = Last{draft_.steps().size(), start, end};
    draft_.add(move);
}

/// Where the cutter's centre is when it touches `move` at `point`, one of its ends.
Track Compensation::beside(Vec3 from, const Move& move, Vec3 point) const {
    Track track{.way = in_plane(move.to - from, plane_)};
    if (move.is_arc()) {
        const double sense = move.motion == Motion::counterclockwise ? 1 : -1;
        track.centre = in_plane(move.centre, plane_);
        track.way = left_of(in_plane(point, plane_) - *track.centre) * sense;
        if (length(track.way) - sense * offset_ < least_length) refuse_gouge(offset_);
    }
    track.way = track.way / length(track.way);
    track.point = in_plane(point, plane_) + left_of(track.way) * offset_;
    return track;
}

/// Whether the track is an arc that bends away from the cutter.
bool Compensation::is_outside(const Track& track) const {
    return track.centre && cross(track.way, *track.centre - track.point) * offset_ < 0;
}

}  // namespace reticle::gcode
