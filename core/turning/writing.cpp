#include "core/turning/writing.hpp"

#include "core/geometry/simplify.hpp"

namespace reticle::turning {
namespace {

using gcode::Motion;

constexpr double arc_tolerance = 0.0025;
constexpr double spin_up_seconds = 3;

Vec3 in_space(Vec2 point) {
    return {point.y, 0, point.x};
}

/// A face, a diameter or a long taper is written as it is, and not fitted along with its
/// neighbours.
bool stands_alone(Vec2 step) {
    const double size = length(step);
    return size > 2 || (size > 0.02 && std::min(std::abs(step.x), std::abs(step.y)) < 1e-6);
}

class Scribe {
public:
    explicit Scribe(Vec2 home) : home_(home), at_(home) { program_.is_turning = true; }

    void write(const Operation& operation) {
        const int number = operation.visit.cutter->number;
        if (tool_ != number) change_to(number);
        if (rpm_ != operation.rpm) {
            add(gcode::Spindle{gcode::Spindle::Turn::clockwise, operation.rpm});
            add(gcode::Dwell{spin_up_seconds});
            rpm_ = operation.rpm;
        }
        for (Leg leg : operation.visit.route.legs) {
            if (operation.side() == Side::inside) leg.to.y = 0 - leg.to.y;
            write(leg);
        }
        end_curve();
    }

    gcode::Program finish() && {
        add(gcode::Spindle{});
        program_.last_line = static_cast<std::uint32_t>(program_.steps.size());
        return std::move(program_);
    }

private:
    /// There is no file, so each step counts as a line.
    void add(const gcode::Action& action) {
        program_.steps.push_back({action, static_cast<std::uint32_t>(program_.steps.size() + 1)});
    }

    void move(Vec2 to, Motion motion, double feed = 0, Vec2 centre = {}) {
        add(gcode::Move{.to = in_space(to),
                        .centre = in_space(centre),
                        .feed = static_cast<float>(feed),
                        .motion = motion,
                        .named = {true, false, true},
                        .plane = gcode::Plane::zx});
    }

    /// Out first and then along: the tool may have been left touching the stock.
    void leave() {
        add(gcode::Move{.to = in_space(home_),
                        .known = xy_axes,
                        .named = {true, false, false},
                        .plane = gcode::Plane::zx});
        move(home_, Motion::rapid);
    }

    void change_to(int number) {
        if (tool_) add(gcode::Spindle{});
        add(gcode::ToolChange{number});
        add(gcode::ToolLength{.applied = true});
        leave();
        tool_ = number;
        rpm_ = 0;
    }

    void write(const Leg& leg) {
        const bool is_curve = leg.feed > 0 && leg.pitch == 0 && !stands_alone(leg.to - at_);
        if (!is_curve) end_curve();
        if (is_curve) {
            if (curve_.empty()) curve_ = {at_};
            curve_feed_ = curve_.size() == 1 ? leg.feed : std::min(curve_feed_, leg.feed);
            curve_.push_back(leg.to);
        } else {
            if (leg.pitch > 0) add(gcode::SpindleSync{gcode::SpindleSync::Kind::thread, leg.pitch});
            move(leg.to, leg.feed > 0 ? Motion::line : Motion::rapid, leg.feed);
            if (leg.pitch > 0) add(gcode::SpindleSync{});
        }
        at_ = leg.to;
    }

    void end_curve() {
        for (const Span& span : spans_through(curve_, arc_tolerance)) {
            move(span.to,
                 span.sweep == 0  ? Motion::line
                 : span.sweep > 0 ? Motion::counterclockwise
                                  : Motion::clockwise,
                 curve_feed_, span.centre);
        }
        curve_.clear();
    }

    gcode::Program program_;
    Vec2 home_;
    Vec2 at_;
    std::optional<int> tool_;
    double rpm_ = 0;
    std::vector<Vec2> curve_;
    double curve_feed_ = 0;
};

}  // namespace

gcode::Program program_of(const Schedule& schedule, Vec2 home) {
    Scribe scribe(home);
    for (const Operation& operation : schedule.operations) scribe.write(operation);
    return std::move(scribe).finish();
}

}  // namespace reticle::turning
