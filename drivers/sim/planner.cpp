#include "drivers/sim/planner.hpp"

namespace reticle::sim {
namespace {

constexpr double tiny = 1e-9;

double most_along(Vec3 along, Vec3 per_axis) {
    return 1 / std::max({std::abs(along.x) / per_axis.x, std::abs(along.y) / per_axis.y,
                         std::abs(along.z) / per_axis.z});
}

/// The speed round the circle that touches both moves and misses the corner by the deviation.
double corner_speed(Vec3 in, Vec3 out, const Dynamics& dynamics) {
    const double sine = std::sqrt(std::max(0.0, (1 + dot(in, out)) / 2));
    if (sine > 1 - tiny) return infinity;
    const double acceleration = most_along((out - in) / length(out - in), dynamics.acceleration);
    return std::sqrt(acceleration * dynamics.junction_deviation * sine / (1 - sine));
}

}  // namespace

void Planner::add(Vec3 target, double feed, const Dynamics& dynamics, bool beam) {
    const Vec3 run = target - (empty() ? position_ : blocks_.back().target);
    if (length(run) < tiny) return;
    const Vec3 along = run / length(run);
    Block block{target,      along,
                length(run), most_along(along, dynamics.max_rate) / 60,
                feed / 60,   most_along(along, dynamics.acceleration),
                beam};
    if (!empty()) {
        block.corner_speed = std::min(
            {corner_speed(blocks_.back().along, along, dynamics), block.feed, block.top_speed});
    }
    blocks_.push_back(block);
    look_ahead();
}

/// The machine must always be able to stop by the end of what it has been given.
void Planner::look_ahead() {
    double exit = 0;
    for (std::size_t i = blocks_.size(); i-- > 0;) {
        Block& block = blocks_[i];
        block.exit_speed = exit;
        exit = std::min(block.corner_speed,
                        std::sqrt(exit * exit + 2 * block.acceleration * block.left));
    }
}

/// Runs one stretch of constant acceleration, for at most `time`. Returns the time taken.
Seconds Planner::run_phase(Block& block, double wanted, Seconds time) {
    const double a = block.acceleration;
    const double exit = block.exit_speed;
    const double spare = block.left - (speed_ * speed_ - exit * exit) / (2 * a);

    double rate = 0;
    Seconds lasts = 0;
    if (spare <= tiny || speed_ > wanted + tiny) {
        rate = -a;
        lasts = (speed_ - (spare <= tiny ? 0 : wanted)) / a;
    } else if (speed_ < wanted - tiny) {
        rate = a;
        lasts = (std::min(wanted, std::sqrt(speed_ * speed_ + a * spare)) - speed_) / a;
    } else {
        lasts = spare / speed_;
    }
    const double end_speed = std::sqrt(std::max(0.0, speed_ * speed_ + 2 * rate * block.left));
    const Seconds to_end = 2 * block.left / (speed_ + end_speed);

    const Seconds taken = std::min({time, lasts, to_end});
    block.left -= speed_ * taken + rate * taken * taken / 2;
    speed_ = std::max(0.0, speed_ + rate * taken);
    return taken;
}

void Planner::advance(Seconds time, bool braking, Haste haste, const Mover& move) {
    while (time > 0 && !empty() && (!braking || speed_ > tiny)) {
        Block& block = blocks_.front();
        const double wanted = std::isfinite(block.feed)
                                  ? std::min(block.feed * haste.feed, block.top_speed)
                                  : block.top_speed * haste.rapid;
        time -= run_phase(block, braking ? 0 : wanted, time);

        const bool ended = block.left < 100 * tiny;
        position_ = ended ? block.target : block.target - block.along * block.left;
        if (ended || time <= 0 || speed_ <= tiny)
            move(position_, std::isfinite(block.feed), block.beam);
        if (empty()) break;  // the move ran into a switch
        if (ended) blocks_.pop_front();
    }
    if (empty() || speed_ <= tiny) speed_ = 0;
}

void Planner::clear(Vec3 position) {
    blocks_.clear();
    position_ = position;
    speed_ = 0;
}

}  // namespace reticle::sim
