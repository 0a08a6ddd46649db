#include "drivers/sim/nk105/drive.hpp"

#include <utility>

namespace reticle::sim::nk105 {
namespace {

constexpr std::size_t look_ahead = 60;
constexpr double homing_feed = 4000;
/// The switches lie this far beyond the reference point.
constexpr double back_off = 1;
constexpr Vec3 forgotten{3.2, -1.7, 0.9};

/// Only what the notes on its dialect vouch for.
bool is_in_dialect(const Block& block) {
    const bool has_centre = block.word('I') || block.word('J') || block.word('K');
    return block.plane.value_or(170) == 170 && block.units.value_or(210) == 210 &&
           block.distance.value_or(900) == 900 && block.other.value_or(40) == 40 && !has_centre &&
           !block.feed_mode && !block.system && !block.tool_change && !block.word('T') &&
           block.coolant != 70 && (block.motion || !block.has_axes()) &&
           !(block.motion == 0 && block.word('F'));
}

}  // namespace

Drive::Drive(Mechanics& mechanics, const Memory& memory, Complain complain)
    : zero(memory.places[0]),
      mechanics_(mechanics),
      memory_(memory),
      complain_(std::move(complain)),
      dynamics_{memory.per_axis(110), memory.per_axis(120), memory.settings.at(11)} {
    power_up();
}

void Drive::power_up() {
    stand_at(mechanics_.motors() - mechanics_.build().switches + forgotten);
    mechanics_.set_spindle(false);
    doing_ = Doing::nothing;
    homed_ = in_job_ = braking_ = false;
}

void Drive::stand_at(Vec3 position) {
    planner_.clear(position);
    planned_ = position;
    motors_at_ = memory_.in_whole_steps(position);
}

void Drive::advance(Seconds time, Seconds now) {
    if (doing_ == Doing::nothing) return;
    if (doing_ == Doing::running && !braking_) read_ahead(time);
    const Haste haste{in_job_ ? feed_percent / 100.0 : 1};
    planner_.advance(time, braking_, haste, [&](Vec3 to, bool feeding, bool /*beam*/) {
        const Vec3 from = std::exchange(motors_at_, memory_.in_whole_steps(to));
        mechanics_.turn_motors(motors_at_ - from, now, feeding && in_job_);
    });
    if (homed_ && doing_ != Doing::homing &&
        !Box3{memory_.per_axis(130) * -1, {}}.grown(0.002).contains(planner_.position())) {
        complain_("the machine ran into the end of its travel");
    }
    if (!moving() && (braking_ || planner_.empty())) come_to_rest();
}

void Drive::come_to_rest() {
    if (doing_ == Doing::running || doing_ == Doing::paused) {
        if (braking_) doing_ = Doing::paused;
        return;
    }
    if (doing_ == Doing::stopping) mechanics_.set_spindle(false);
    homed_ = homed_ || (doing_ == Doing::homing && homing_.all());
    stand_at(with_axes(planner_.position(), doing_ == Doing::homing ? homing_ : Axes{}, {}));
    doing_ = Doing::nothing;
    in_job_ = braking_ = false;
}

void Drive::move(Vec3 to, double feed) {
    planner_.add(planned_ = to, feed, dynamics_);
}

void Drive::rapid(Vec3 to) {
    move(to.z > planned_.z ? with_z(planned_.xy(), to.z) : with_z(to.xy(), planned_.z), infinity);
    move(to, infinity);
}

void Drive::step(Vec3 distance, double feed) {
    doing_ = Doing::stepping;
    move(planned_ + distance, feed);
}

void Drive::jog(Vec3 along, double feed) {
    doing_ = Doing::jogging;
    move(planned_ + along * 10'000, feed);
}

void Drive::end_jog() {
    braking_ = braking_ || doing_ == Doing::jogging;
}

void Drive::home(Axes axes) {
    doing_ = Doing::homing;
    homing_ = axes;
    const Vec3 reference = planned_ + mechanics_.turn_to_switches();
    for (const Axes these : {Axes{.z = axes.z}, Axes{axes.x, axes.y}}) {
        move(with_axes(planned_, these, reference + Vec3::all(back_off)), homing_feed);
        move(with_axes(planned_, these, reference), homing_feed / 40);
    }
}

void Drive::start(const std::string& program) {
    doing_ = Doing::running;
    in_job_ = true;
    file_ = std::istringstream(program);
    waiting_.reset();
    dwell_ = feed_ = 0;
}

void Drive::pause() {
    braking_ = braking_ || doing_ == Doing::running;
}

void Drive::resume() {
    doing_ = Doing::running;
    braking_ = false;
}

void Drive::stop() {
    if (doing_ == Doing::homing) {
        homed_ = false;
        stand_at(planner_.position());
    }
    doing_ = Doing::stopping;
    braking_ = true;
}

void Drive::read_ahead(Seconds time) {
    if (dwell_ > 0) dwell_ -= time;
    std::string line;
    try {
        while (dwell_ <= 0 && doing_ == Doing::running && !braking_ &&
               planner_.size() < look_ahead) {
            if (!waiting_) {
                if (!std::getline(file_, line)) throw Rejected{};
                line.erase(std::min(line.find('\''), line.size()));
                std::erase(line, ' ');
                waiting_ = read_block(line);
                if (!is_in_dialect(*waiting_)) throw Rejected{};
            }
            if (!waiting_->motion && !planner_.empty()) return;
            obey(*std::exchange(waiting_, {}));
        }
    } catch (const Rejected&) {
        complain_("the controller cannot run the line '" + line + "'");
        stop();
    }
}

void Drive::obey(const Block& block) {
    if (block.spindle) mechanics_.set_spindle(block.spindle != 50);
    if (block.other) dwell_ = block.word('P').value_or(0) / 1000;
    if (block.flow) return *block.flow < 20 ? pause() : stop();
    if (!block.motion) return;

    feed_ = block.word('F').value_or(feed_);
    Vec3 to = planned_;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (block.axis(axis)) to[axis] = *block.axis(axis) + zero[axis];
    }
    if (block.motion == 0) return rapid(to);
    if (feed_ <= 0) throw Rejected{};
    if (block.motion == 10) return move(to, feed_);
    for (const Vec3 point : arc_chords(block, planned_, to, block.motion == 20, 170, 1, 0.002))
        move(point, feed_);
}

}  // namespace reticle::sim::nk105
