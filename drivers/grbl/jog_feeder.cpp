#include "drivers/grbl/jog_feeder.hpp"

#include <fmt/core.h>

#include "drivers/common/motion.hpp"

namespace reticle::grbl {
namespace {

constexpr Seconds shortest_segment = 0.06;
constexpr Seconds report_period = 0.12;
/// With the few segments in flight, this leaves the 15-block planner well short of full.
constexpr double most_segments_to_brake = 5;

}  // namespace

/// Absolute targets, so that no rounding adds up; only the axes that move are named.
Line JogFeeder::line_to(Vec3 target, double feed) {
    std::string text = "$J=G53G21G90";
    const Vec3 distance = target - *end_;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (std::abs(distance[axis]) > std::min(0.0004, length(distance) / 2)) {
            text += fmt::format("{}{:.3f}", "XYZ"[axis], target[axis]);
        }
    }
    end_ = target;
    return {text + fmt::format("F{:.0f}", std::max(feed, 1.0)), Line::Kind::jog};
}

void JogFeeder::queue(Vec3 from, Vec3 target, double feed) {
    if (!end_) end_ = from;
    if (target != *end_) queue_.push_back(line_to(target, feed));
}

void JogFeeder::hold(Vec3 from, Vec3 limit, double feed, const gcode::MotionLimits& limits) {
    const Vec3 along = (limit - from) / length(limit - from);
    const double speed = std::min(feed, limit_along(along, limits.max_rate)) / 60;
    hold_ = Hold{limit, speed, speed * speed / (2 * limit_along(along, limits.acceleration))};
    end_ = from;
}

std::optional<Line> JogFeeder::take(Vec3 reported, Seconds round_trip) {
    if (!queue_.empty()) {
        Line line = std::move(queue_.front());
        queue_.pop_front();
        return line;
    }
    if (!hold_) return std::nullopt;

    const Hold hold = *hold_;
    const double segment = std::max(hold.speed * std::max(shortest_segment, 1.5 * round_trip),
                                    hold.braking / most_segments_to_brake);
    // The report is old by the time it is read, and the new line takes time to get there.
    const double wanted = hold.braking + hold.speed * (report_period + 2.5 * round_trip);
    if (length(*end_ - reported) > wanted + segment / 2) return std::nullopt;

    const Vec3 left = hold.limit - *end_;
    if (length(left) > 1.5 * segment) {
        return line_to(*end_ + left * (segment / length(left)), hold.speed * 60);
    }
    hold_.reset();
    return line_to(hold.limit, hold.speed * 60);
}

}  // namespace reticle::grbl
