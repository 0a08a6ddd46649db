#include "core/gcode/interpret/position.hpp"

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

constexpr std::string_view axis_letters = "XYZ";

/// X and Y are placed together, so a move in either is a move in both.
Axes axes_moved(const Move& move, Axes named) {
    const bool in_xy = named.x || named.y || move.is_arc();
    return {in_xy, in_xy, named.z || (move.is_arc() && move.plane != Plane::xy)};
}

/// The axes whose present value the move builds on.
Axes axes_relied_on(const Move& move, const Target& target) {
    if (move.is_arc()) return move.named;
    Axes axes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        axes[axis] = target.named[axis] ? target.relative : move.named[axis];
    }
    return axes;
}

/// Among moves in Z alone, the first that goes down in the present work system; else the end.
std::size_t first_descent(const std::vector<Step>& steps) {
    std::size_t descent = steps.size();
    double z = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (std::holds_alternative<WorkSystem>(steps[i].action)) descent = steps.size();
        if (const auto* move = std::get_if<Move>(&steps[i].action)) {
            if (move->to.z < z) descent = std::min(descent, i);
            z = move->to.z;
        }
    }
    return descent;
}

double height_before(const std::vector<Step>& steps, std::size_t index) {
    while (index-- > 0) {
        if (const auto* move = std::get_if<Move>(&steps[index].action)) return move->to.z;
    }
    return 0;
}

[[noreturn]] void refuse_distance(Vec3 point) {
    std::size_t axis = 0;
    while (std::abs(point[axis]) <= most_distance) ++axis;
    throw Refusal(tr("{} would be {:.0f} mm from zero. The limit is {} mm.", axis_letters[axis],
                     point[axis], most_distance));
}

}  // namespace

void Position::advance(Move& move, const Target& target) {
    move.named = axes_moved(move, target.named);
    if (!is_all_known()) prepare_first(move, target);

    at_ = with_axes(at_, target.named, target.relative ? at_ + target.value : target.value);
    if (!(std::max({std::abs(at_.x), std::abs(at_.y), std::abs(at_.z)}) <= most_distance)) {
        refuse_distance(at_);
    }
    const bool xy_known = is_known(0) && is_known(1);
    move.known = {xy_known, xy_known, is_known(2)};
    move.to = at_;
    if (!xy_known && at_.z < 0) has_moved_blind_ = true;
}

/// For a move that may be the first to command an axis.
void Position::prepare_first(const Move& move, const Target& target) {
    Axes relied_on = axes_relied_on(move, target);
    const bool from_zero = starts_from_zero(move, target);
    if (from_zero) relied_on.x = relied_on.y = true;
    rely_on(relied_on);

    if (from_zero) approach_in_xy();
    const bool cuts_a_slope = move.motion != Motion::rapid && move.named.x && relied_on.z;
    if (cuts_a_slope && trust_[2] == Trust::assumed) approach_in_z(move.feed);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (move.named[axis]) trust_[axis] = Trust::known;
    }
}

void Position::lose(Axes axes) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (axes[axis]) trust_[axis] = Trust::lost;
    }
}

void Position::change_work_system() {
    std::ranges::replace(trust_, Trust::known, Trust::lost);
}

void Position::rename(Axes axes) {
    rely_on(axes);
    start_was_named_ = start_was_named_ || axes.x || axes.y;
}

void Position::check_trust(Axes axes) {
    if (draft_.is_turning()) axes.y = false;
    std::string assumed;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!axes[axis]) continue;
        if (trust_[axis] == Trust::assumed) assumed += fmt::format(" {}0", axis_letters[axis]);
        if (trust_[axis] != Trust::lost) continue;
        throw Refusal(tr(
            "This line builds on the position in {}, which is not known after G53, G28, G30 or a "
            "change of work system. First move to a given {}, in G90.",
            axis_letters[axis], axis == 2 ? "Z" : tr("X and Y on one line")));
    }
    if (assumed.empty()) return;
    draft_.warn(tr("No position was given before: the tool is taken to be at{}.", assumed));
}

/// Whether the first move in XY is wrong unless the tool really is at program zero. One that only
/// goes to a given point is right from anywhere.
bool Position::starts_from_zero(const Move& move, const Target& target) const {
    if (trust_[0] != Trust::assumed || trust_[1] != Trust::assumed || !move.named.x) return false;
    if (move.is_arc() || target.relative) return true;
    if (move.motion == Motion::rapid) return false;
    const bool in_the_stock = trust_[2] == Trust::known && at_.z < 0;
    return in_the_stock || start_was_named_ || !target.named.x ||
           (!target.named.y && !draft_.is_turning());
}

/// The program may have plunged already. The approach goes before that, not through the stock.
void Position::approach_in_xy() {
    std::vector<Step>& steps = draft_.steps();
    const std::size_t descent = first_descent(steps);
    for (std::size_t i = descent; i < steps.size(); ++i) {
        if (auto* move = std::get_if<Move>(&steps[i].action)) move->known = all_axes;
    }
    const Vec3 above_zero{0, 0, height_before(steps, descent)};
    draft_.insert(descent, Move{.to = above_zero, .known = xy_axes, .implied = true});
}

/// At the cutting feed, since Z0 is usually the face of the stock.
void Position::approach_in_z(float feed) {
    draft_.add(
        Move{.to = at_, .feed = feed, .motion = Motion::line, .known = z_axis, .implied = true});
}

}  // namespace reticle::gcode
