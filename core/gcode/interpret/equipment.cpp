#include "core/gcode/interpret/equipment.hpp"

#include <algorithm>

#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {

void Equipment::run(const Block& block, bool has_plain_move) {
    if (block.has(Group::tool_change)) stopped_for_change_ = true;
    set_speed(block);
    set_spindle(block, has_plain_move);
    if (block.has(Group::coolant)) set_coolant(block);
    if (block.has(Group::machine_own)) run_own_code(block);
}

void Equipment::switch_off() {
    if (spindle_.on()) draft_.add(Spindle{.rpm = spindle_.rpm});
    if (coolant_.on()) draft_.add(Coolant{});
}

void Equipment::set_speed(const Block& block) {
    constexpr double metres_per_foot = 0.3048;
    const Word* speed = block.word('S') == block.dwell_time() ? nullptr : block.word('S');
    if (const Word* mode = block.word(Group::speed_mode)) {
        const bool is_g96 = block.has(Group::speed_mode, 96);
        if (speed == nullptr && (is_g96 || (keeps_surface_speed_ && spindle_.on()))) {
            refuse_word(*mode, tr("needs an S, since it changes what S means"));
        }
        if (is_g96 || keeps_surface_speed_) spindle_ = {.turn = spindle_.turn, .rpm = -1};
        if (const Word* most = is_g96 ? block.word('D') : nullptr) {
            spindle_.rpm = whole_number(*most, most_rpm);
        }
        keeps_surface_speed_ = is_g96;
    }
    if (speed == nullptr) return;
    if (keeps_surface_speed_) {
        if (speed->value < 0.001)
            refuse_word(*speed, tr("is no surface speed. Stop the spindle with M5"));
        spindle_.surface_speed = speed->value * (modes_.is_inch() ? metres_per_foot : 1);
    } else {
        spindle_.rpm = speed->value;
    }
}

void Equipment::set_spindle(const Block& block, bool has_plain_move) {
    if (const auto turn = block.code_in(Group::spindle)) {
        spindle_.turn = turn == code(3)   ? Spindle::Turn::clockwise
                        : turn == code(4) ? Spindle::Turn::counterclockwise
                                          : Spindle::Turn::off;
        add_spindle();
        return;
    }
    // After M6 a hand may still be on the tool, and a new speed is no order to start.
    if (!spindle_.on() || spindle_ == spindle_as_added_ || stopped_for_change_) return;
    if (has_plain_move && !keeps_surface_speed_ && !block.has(Group::speed_mode)) {
        power_ = static_cast<float>(spindle_.rpm);
        spindle_as_added_ = spindle_;
    } else {
        add_spindle();
    }
}

void Equipment::set_coolant(const Block& block) {
    const Coolant more = block.coolant();
    coolant_ = more.on() ? Coolant{coolant_.flood || more.flood, coolant_.mist || more.mist} : more;
    draft_.add(coolant_);
}

void Equipment::run_own_code(const Block& block) {
    OwnCode own{.number = *block.code_in(Group::machine_own) / 10};
    if (std::ranges::count(options_.own_m_codes, own.number) == 0) {
        draft_.warn(tr("M{} is one machine's own code. It is not sent.", own.number));
        return;
    }
    if (const Word* stray = block.word('L'))
        refuse_word(*stray, tr("cannot be sent: only P and Q can"));
    if (const Word* p = block.word('P')) own.p = p->value;
    if (const Word* q = block.word('Q')) own.q = q->value;
    draft_.add(own);
}

void Equipment::restart_after_change() {
    if (spindle_.on() && spindle_ != spindle_as_added_) add_spindle();
    stopped_for_change_ = false;
}

void Equipment::warn_of_no_speed() {
    if (std::exchange(has_warned_of_speed_, true)) return;
    draft_.warn(
        for_tr("The program cuts before it gives a speed (S). A spindle whose speed the controller "
               "sets may stand still."));
}

void Equipment::add_spindle() {
    draft_.add(spindle_);
    if (keeps_surface_speed_) draft_.keep_quote();
    spindle_as_added_ = spindle_;
    stopped_for_change_ = false;
}

}  // namespace reticle::gcode
