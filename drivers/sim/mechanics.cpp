#include "drivers/sim/mechanics.hpp"

namespace reticle::sim {
namespace {

constexpr Seconds history_kept = 5;
/// No board ticks more slowly, so a longer gap between turns was a rest.
constexpr Seconds longest_tick = 0.004;
constexpr double trace_spacing = 0.4;
/// Grooves only serve the picture, so short pieces are joined up to this length.
constexpr double groove_piece = 0.3;

}  // namespace

void Mechanics::turn_motors(Vec3 by, Seconds now, bool feeding) {
    const Vec3 from = tool();
    turned_ = turned_ + by;
    for (std::size_t axis = 0; axis < 3; ++axis) motors_[axis] += by[axis] * build_.pitch[axis];
    head_ = Box3{motors_, motors_}.grown(build_.backlash / 2).clamp(head_);
    last_turn_ = tool() - from;
    if (!trace_.empty()) extend_trace(from, now, feeding);

    const std::scoped_lock lock(mutex_);
    if (history_.back().time == now) history_.pop_back();
    history_.push_back({now, head_ - slips_.back().at});
    while (history_[1].time < now - history_kept) history_.pop_front();

    if (!spindle_on_ || (!build_.laser && std::max(tool().z, from.z) >= stock_top_)) return;
    const bool joins = !grooves_.empty() && grooves_.back().to == from.xy() &&
                       length(grooves_.back().from - from.xy()) < groove_piece;
    if (!joins) grooves_.push_back({from.xy(), {}, infinity});
    grooves_.back().to = tool().xy();
    grooves_.back().floor = build_.laser ? -infinity : std::min(grooves_.back().floor, tool().z);
    ++groove_revision_;
}

void Mechanics::slip(Vec3 by, Seconds now) {
    const Vec3 from = tool();
    motors_ = motors_ + by;
    head_ = head_ + by;
    if (!trace_.empty()) extend_trace(from, now, trace_.back().feeding);
    const std::scoped_lock lock(mutex_);
    slips_.push_back({now, slips_.back().at + by});
}

Vec3 Mechanics::turn_to_switches() const {
    Vec3 turn = build_.switches - motors_;
    for (std::size_t axis = 0; axis < 3; ++axis) turn[axis] /= build_.pitch[axis];
    return turn;
}

void Mechanics::extend_trace(Vec3 from, Seconds now, bool feeding) {
    const Seconds before = trace_.back().time;
    const int pieces = 1 + static_cast<int>(length(tool() - from) / trace_spacing);
    for (int i = 1; i <= pieces; ++i) {
        const double share = static_cast<double>(i) / pieces;
        trace_.push_back({before + (now - before) * share, from + (tool() - from) * share, feeding,
                          spindle_on_});
    }
}

void Mechanics::set_probe_surface(ProbeSurface surface) {
    const std::scoped_lock lock(mutex_);
    probe_surface_ = std::move(surface);
}

bool Mechanics::touches(Vec3 tip) const {
    std::unique_lock lock(mutex_);
    const ProbeSurface surface = probe_surface_;
    lock.unlock();  // it may ask where the tool has been
    return surface && surface(tip);
}

Vec3 Mechanics::past_contact() const {
    const bool closed = probe_closed();
    double share = 0;
    for (int halving = 1; halving <= 20; ++halving) {
        const double further = share + std::ldexp(1.0, -halving);
        if (touches(tool() - last_turn_ * further) == closed) share = further;
    }
    return last_turn_ * share;
}

void Mechanics::record(Seconds now) {
    trace_ = {{now, tool()}};
}

void Mechanics::fresh_stock(double top) {
    const std::scoped_lock lock(mutex_);
    grooves_.clear();
    stock_top_ = top;
    ++groove_revision_;
}

Vec3 Mechanics::head_at(Seconds time) const {
    const std::scoped_lock lock(mutex_);
    const auto after = std::ranges::upper_bound(history_, time, {}, &Moment::time);
    return (after == history_.begin() ? after : std::prev(after))->at + slipped_by(time);
}

Vec3 Mechanics::smooth_head_at(Seconds time) const {
    const std::scoped_lock lock(mutex_);
    const auto after = std::ranges::upper_bound(history_, time, {}, &Moment::time);
    if (after == history_.begin()) return after->at + slipped_by(time);
    const Moment& before = *std::prev(after);
    if (after == history_.end()) return before.at + slipped_by(time);
    const Seconds set_off = std::max(before.time, after->time - longest_tick);
    const double share = std::max(0.0, (time - set_off) / (after->time - set_off));
    return before.at + (after->at - before.at) * share + slipped_by(time);
}

Vec3 Mechanics::slipped_by(Seconds time) const {
    return std::prev(std::ranges::upper_bound(slips_, time, {}, &Moment::time))->at;
}

std::vector<Groove> Mechanics::grooves_within(const Box2& area) const {
    const std::scoped_lock lock(mutex_);
    std::vector<Groove> found;
    std::ranges::copy_if(grooves_, std::back_inserter(found),
                         [&](const Groove& groove) { return area.contains(groove.to); });
    return found;
}

}  // namespace reticle::sim
