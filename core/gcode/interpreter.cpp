#include "core/gcode/interpreter.hpp"

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/arc_centre.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

constexpr double mm_per_inch = 25.4;

/// I, J, K and R belong to arcs. P belongs to whichever code on the line takes one.
void check_arc_words(const Block& block, bool is_arc) {
    const Word* stray = block.any_of("IJKR");
    if (stray != nullptr && !is_arc) refuse_word(*stray, "belongs to an arc, but this is none");

    const Word* p = block.word('P');
    if (p == nullptr || block.has(Group::one_shot, 4) || block.has(Group::path_control, 64) ||
        block.word(Group::machine_own) != nullptr) {
        return;
    }
    if (!is_arc) refuse_word(*p, "has no code to use it");
    if (p->value != 1) refuse_word(*p, "asks for an arc of several turns, which is not supported");
}

}  // namespace

void Interpreter::run(const Block& block) {
    set_modes(block);
    check_arc_words(block, is_arc_mode() && !block.axes_are_taken());
    equipment_.run(block);
    if (block.has(Group::one_shot, 4)) dwell(*block.word('P'));
    if (const Word* system = block.word(Group::work_system)) {
        select_work_system(static_cast<int>(system->value) - 54);
    }
    run_axis_words(block);
    stop(block);
}

void Interpreter::end() {
    if (!has_ended_) equipment_.switch_off();
    has_ended_ = true;
}

void Interpreter::set_modes(const Block& block) {
    if (const Word* word = block.word(Group::motion)) {
        motion_ = word->value == 80 ? std::nullopt : std::optional(Motion(code(word->value) / 10));
    }
    if (const auto plane = block.code_in(Group::plane)) {
        plane_ = plane == code(17) ? Plane::xy : plane == code(18) ? Plane::zx : Plane::yz;
    }
    if (const auto units = block.code_in(Group::units)) {
        mm_per_unit_ = units == code(20) ? mm_per_inch : 1;
    }
    if (const auto distance = block.code_in(Group::distance)) relative_ = distance == code(91);
    if (const auto centre = block.code_in(Group::arc_distance)) {
        absolute_centre_ = centre == code(90.1);
    }
    // As on a controller, a feed keeps its speed through a later change of units.
    if (const Word* word = block.word('F')) feed_ = word->value * mm_per_unit_.value_or(1);
}

void Interpreter::select_work_system(int index) {
    if (index == work_system_) return;
    if (!work_system_ && index == 0) {
        // Controllers start in G54, so what came before was meant for it too. Make sure of that.
        draft_.insert(0, WorkSystem{0});
    } else {
        if (work_system_) draft_.warn("The work system changes. All are drawn and placed alike.");
        draft_.add(WorkSystem{index});
        position_.change_work_system();
    }
    work_system_ = index;
}

void Interpreter::dwell(const Word& seconds) {
    if (seconds.value < 0 || seconds.value > most_dwell_seconds) {
        refuse_word(seconds, fmt::format("is not a wait of 0 to {} seconds", most_dwell_seconds));
    }
    if (seconds.value >= 100) draft_.warn("A long G4 P is taken as seconds, not milliseconds.");
    draft_.add(Dwell{seconds.value});
}

void Interpreter::run_axis_words(const Block& block) {
    switch (block.code_in(Group::one_shot).value_or(0)) {
        case code(28):
        case code(30): move_to_stored(block); return;
        case code(53): move_in_machine_frame(block); return;
        case code(92): offset_coordinates(block); return;
        case code(92.1): position_.cancel_offset(); break;
        default: break;
    }
    if (block.any_of("XYZIJKR") != nullptr) move(block);
}

void Interpreter::move(const Block& block) {
    const Target to = target(block);
    Move move{.motion = motion(), .plane = plane_};
    if (move.motion != Motion::rapid) {
        move.feed = feed();
        equipment_.before_cutting();
    }
    const Vec3 from = position_.at();
    move = position_.advance(move, to);
    if (move.is_arc()) {
        const ArcModes modes{mm_per_unit(), absolute_centre_, position_.offset()};
        move.centre = arc_centre(block, modes, from, move);
    }
    draft_.add(move);
}

void Interpreter::move_in_machine_frame(const Block& block) {
    if (block.any_of("XYZIJKR") == nullptr) return;
    const Word& g53 = *block.word(Group::one_shot);
    if (is_arc_mode()) refuse_word(g53, "needs G0 or G1");
    if (relative_) refuse_word(g53, "needs G90: controllers disagree on what it does in G91");
    const Target to = target(block);
    draft_.add(MachineMove{to.value, to.named, motion() == Motion::rapid ? 0 : feed()});
    position_.lose(to.named);
}

void Interpreter::move_to_stored(const Block& block) {
    const Target via = target(block);
    const StoredMove move{
        .target =
            block.has(Group::one_shot, 28) ? StoredMove::Target::g28 : StoredMove::Target::g30,
        .axes = via.named,
        .relative = via.relative && via.named.any(),
        .via = via.relative ? via.value : with_axes({}, via.named, via.value + position_.offset())};
    if (!move.relative && move.axes.any()) {
        draft_.warn("In G90, G28 or G30 goes to that work position first. No placement moves it.");
    }
    draft_.add(move);
    position_.lose(axes_lost_by(move));
}

void Interpreter::offset_coordinates(const Block& block) {
    position_.rename(target(block));
    if (position_.offset().xy() == Vec2{}) return;
    draft_.warn("G92 shifts the moves that follow in X or Y. It does not shift any MARK.");
}

void Interpreter::stop(const Block& block) {
    const auto stop = block.code_in(Group::stop);
    if (stop == code(0) || stop == code(1)) draft_.add(Pause{.optional = stop == code(1)});
    if (stop == code(2) || stop == code(30)) end();
}

Motion Interpreter::motion() {
    if (!motion_) draft_.warn("Neither G0 nor G1 is in force: the move is taken as a rapid.");
    return motion_.value_or(Motion::rapid);
}

float Interpreter::feed() const {
    if (feed_ < least_feed) throw Refusal("A cutting move has no feed rate. Give an F above zero.");
    return static_cast<float>(feed_);
}

double Interpreter::mm_per_unit() {
    if (!mm_per_unit_) {
        draft_.warn("Neither G20 nor G21 was given: lengths are taken as millimetres.");
        mm_per_unit_ = 1;
    }
    return *mm_per_unit_;
}

Target Interpreter::target(const Block& block) {
    Target target{.named = block.axes(), .relative = relative_};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const Word* word = block.word("XYZ"[axis]);
        if (word == nullptr) continue;
        target.value[axis] = word->value * mm_per_unit();
        if (std::abs(target.value[axis]) > most_distance) {
            refuse_word(*word, fmt::format("is beyond the limit of {} mm", most_distance));
        }
    }
    return target;
}

}  // namespace reticle::gcode
