#include "core/gcode/timing.hpp"

#include <deque>
#include <utility>

#include "core/gcode/arc.hpp"

namespace reticle::gcode {
namespace {

constexpr std::size_t planner_blocks = 15;  ///< GRBL's, on an Arduino
constexpr double arc_tolerance = 0.002;     ///< GRBL's $12
constexpr double unlimited = 1e9;           ///< in place of infinity, which would breed NaNs

/// The most along the unit vector `way` that keeps every axis within its own limit.
double limit_along(Vec3 way, Vec3 limits) {
    double most = unlimited;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (way[axis] != 0) most = std::min(most, limits[axis] / std::abs(way[axis]));
    }
    return most;
}

/// One straight piece of a move. Speeds are in mm/s.
struct Segment {
    std::size_t step;
    Vec3 way;
    double length;
    double speed;
    double acceleration;
    double most_entry_speed = 0;

    /// The fastest at one end that can be reached from `other_end`, or braked down to it.
    double reach(double other_end) const {
        return std::sqrt(other_end * other_end + 2 * acceleration * length);
    }

    /// A trapezoid of speed, or a triangle where there is no room to cruise.
    double seconds(double entry, double exit) const {
        const double ends = (entry * entry + exit * exit) / 2;
        const double peak = std::min(speed, std::sqrt(acceleration * length + ends));
        const double ramps_length = (peak * peak - ends) / acceleration;
        return (2 * peak - entry - exit) / acceleration + (length - ramps_length) / peak;
    }
};

/// The speed on a circle that touches both segments and misses the corner by the deviation.
double corner_speed(Vec3 before, Vec3 after, const MotionLimits& limits) {
    const double sine_of_half = std::sqrt(std::clamp((1 + dot(before, after)) / 2, 0.0, 1.0));
    if (sine_of_half > 1 - 1e-7) return unlimited;
    const Vec3 swerve = after - before;
    const double acceleration = limit_along(swerve / length(swerve), limits.acceleration);
    return std::sqrt(acceleration * limits.junction_deviation * sine_of_half / (1 - sine_of_half));
}

/// Looks a few segments ahead, and is always able to stop at the last of them.
class Planner {
public:
    /// Adds to `seconds` the time that each step takes.
    Planner(const MotionLimits& limits, std::vector<float>& seconds)
        : limits_(limits), seconds_(seconds) {}

    void add(std::size_t step, Vec3 from, const Move& move) {
        const double rate = move.motion == Motion::rapid ? limits_.rapid : move.feed;
        if (limits_.acceleration == Vec3::all(infinity) &&
            limits_.max_rate == Vec3::all(infinity)) {
            seconds_[step] = static_cast<float>(60 * move_length(from, move) / rate);
            return;
        }
        trace_move(from, move, arc_tolerance, points_);
        for (std::size_t i = 1; i < points_.size(); ++i) {
            add_segment(step, points_[i] - points_[i - 1], rate);
        }
    }

    void come_to_rest() {
        while (!ahead_.empty()) run_first();
    }

private:
    void add_segment(std::size_t step, Vec3 travel, double rate) {
        const double distance = length(travel);
        if (distance < 1e-9) return;
        const Vec3 way = travel / distance;
        Segment segment{step, way, distance,
                        std::min(rate, limit_along(way, limits_.max_rate)) / 60,
                        limit_along(way, limits_.acceleration)};
        if (!ahead_.empty()) {
            const Segment& before = ahead_.back();
            segment.most_entry_speed =
                std::min({before.speed, segment.speed, corner_speed(before.way, way, limits_)});
        }
        if (ahead_.size() == planner_blocks) run_first();
        ahead_.push_back(segment);
    }

    void run_first() {
        double exit = 0;
        for (std::size_t i = ahead_.size() - 1; i > 0; --i) {
            exit = std::min(ahead_[i].most_entry_speed, ahead_[i].reach(exit));
        }
        const Segment& first = ahead_.front();
        exit = std::min(exit, first.reach(speed_));
        seconds_[first.step] += static_cast<float>(first.seconds(speed_, exit));
        speed_ = exit;
        ahead_.pop_front();
    }

    const MotionLimits& limits_;
    std::vector<float>& seconds_;
    std::deque<Segment> ahead_;
    std::vector<Vec3> points_;
    double speed_ = 0;
};

/// Nothing is known of A's rates, so it is taken to make a degree as fast as X makes a mm.
double seconds_turning(double distance, double angle, const Move& move,
                       const MotionLimits& limits) {
    if (move.inverse_time) return 60 / move.feed;
    if (move.motion != Motion::rapid) return 60 * (distance > 0 ? distance : angle) / move.feed;
    return 60 * std::max(distance, angle) / std::min(limits.rapid, limits.max_rate.x);
}

double seconds_at_rest(const Action& action, const MotionLimits& limits) {
    if (const auto* dwell = std::get_if<Dwell>(&action)) return dwell->seconds;
    return std::holds_alternative<ToolChange>(action) ? limits.tool_change_seconds : 0;
}

}  // namespace

std::vector<float> elapsed_seconds(const Program& program, const MotionLimits& limits) {
    std::vector<float> seconds(program.steps.size());
    Planner planner(limits, seconds);
    Vec3 previous;
    double a = 0;
    for (std::size_t step = 0; step < seconds.size(); ++step) {
        const Action& action = program.steps[step].action;
        if (const auto* move = std::get_if<Move>(&action)) {
            const Vec3 from = start_of(*move, previous);
            if (move->has_a && move->a != a) {
                planner.come_to_rest();
                const double angle = std::abs(move->a - std::exchange(a, move->a));
                seconds[step] = static_cast<float>(
                    seconds_turning(length(move->to - from), angle, *move, limits));
            } else {
                planner.add(step, from, *move);
            }
            previous = move->to;
        } else {
            planner.come_to_rest();
            seconds[step] = static_cast<float>(seconds_at_rest(action, limits));
        }
    }
    planner.come_to_rest();

    double total = 0;  // a float would lose the short moves of a long job
    for (float& each : seconds) {
        total += each;
        each = static_cast<float>(total);
    }
    return seconds;
}

}  // namespace reticle::gcode
