#include "core/gcode/interpret/interpreter.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/interpret/threading.hpp"

namespace reticle::gcode {
namespace {

[[noreturn]] void refuse_unused(const Word& word) {
    switch (word.letter) {
        case 'A': refuse_word(word, tr("cannot turn during a cycle or a thread"));
        case 'B':
        case 'C':
        case 'U':
        case 'V':
        case 'W':
            refuse_word(word, tr("moves an axis other than X, Y, Z and A, which is not supported"));
        case 'E':
            refuse_word(word, tr("is an extruder's move or an exponent; neither is supported"));
        case 'I':
        case 'J':
        case 'K':
        case 'R': refuse_word(word, tr("belongs to an arc, but this is none"));
        default: refuse_word(word, tr("has no code to use it"));
    }
}

bool asks_for_motion(const Block& block) {
    return (block.for_motion() & letters("XYZAIJKR")) != 0;
}

}  // namespace

void Interpreter::run(const Block& block) {
    state_.modes.set(block);
    check_words(block);
    if (block.has(Group::motion) && state_.modes.motion.value_or(0) < code(73))
        drilling_.end_series();

    if (!block.has_no_code_but_motion() || block.any_of(letters("ST")) != nullptr) run_codes(block);
    if (asks_for_motion(block)) move(block);
    if (block.has(Group::stop)) stop(block);
}

void Interpreter::end() {
    if (!has_ended_) state_.equipment.switch_off();
    has_ended_ = true;
}

void Interpreter::check_words(const Block& block) const {
    const Letters usable = asks_for_motion(block) ? state_.modes.motion_takes : 0;
    if (const Word* unused = block.any_of(block.for_motion() & ~usable)) refuse_unused(*unused);
}

void Interpreter::run_codes(const Block& block) {
    if (block.has(Group::compensation, 40)) state_.compensation.stop();
    if (state_.compensation.is_on()) check_compensation_allows(block);
    state_.tools.change(block);
    state_.equipment.run(
        block, asks_for_motion(block) && is_plain_motion() && !block.has(Group::one_shot));
    if (block.has_no_code_but_motion()) return;

    state_.tools.set_length(block);
    if (const Word* time = block.dwell_time())
        state_.draft.add(Dwell{state_.modes.dwell_seconds(*time)});
    if (block.has(Group::one_shot, 10)) set_data(block);
    state_.frames.run(block);
    state_.rotary.set_offset(block);
    if (block.has(Group::one_shot, 28) || block.has(Group::one_shot, 30)) move_to_stored(block);
    set_compensation(block);
}

void Interpreter::check_compensation_allows(const Block& block) const {
    for (const Group group :
         {Group::one_shot, Group::work_system, Group::rotation, Group::tool_change}) {
        if (!block.has(group) || (group == Group::one_shot && block.has(group, 4))) continue;
        refuse_word(*block.word(group),
                    tr("cannot be used while cutter compensation is on. Give G40 first"));
    }
}

void Interpreter::set_compensation(const Block& block) {
    if (!block.has(Group::compensation) || block.has(Group::compensation, 40)) return;
    const double radius = state_.tools.compensation_radius(block);
    const bool is_left = block.code_in(Group::compensation) < code(42);
    state_.compensation.start(is_left ? radius : -radius, state_.modes.plane);
}

/// G10. Frames sees to the work systems.
void Interpreter::set_data(const Block& block) {
    const double kind = block.value_or('L', 0);
    if (block.word('P') == nullptr || (kind != 1 && kind != 2 && kind != 20)) {
        refuse_word(*block.word(Group::one_shot), tr("is supported with L1, L2 or L20, and a P"));
    }
    if (kind == 1) state_.tools.set_size(block);
}

void Interpreter::move(const Block& block) {
    if (block.has(Group::one_shot, 53)) return move_in_machine_frame(block);
    if (is_plain_motion()) return mover_.move(block);
    if (state_.compensation.is_aside()) {
        throw Refusal(tr("A cycle or thread cannot follow G41 or G42. Give G40 and a move first."));
    }
    switch (*state_.modes.motion) {
        case code(33): cut_thread(block, state_, mover_); break;
        case code(33.1): tap_rigidly(block, state_, mover_); break;
        case code(76): run_threading_cycle(block, state_, mover_); break;
        default: drilling_.run(block);
    }
}

void Interpreter::move_in_machine_frame(const Block& block) {
    const Word& g53 = *block.word(Group::one_shot);
    Modes& modes = state_.modes;
    if (modes.motion > code(1)) refuse_word(g53, tr("needs G0 or G1"));
    if (modes.relative)
        refuse_word(g53, tr("needs G90: controllers disagree on what it does in G91"));
    if (state_.compensation.is_on())
        refuse_word(g53, tr("cannot be used with cutter compensation"));
    if (const Word* a = block.word('A')) refuse_word(*a, tr("is not supported with G53"));
    const Target to = modes.target(block);
    const float feed = mover_.motion() == Motion::rapid ? 0 : mover_.feed();
    mover_.end_sync();
    state_.draft.add(MachineMove{to.value, to.named, feed});
    state_.position.lose(to.named);
}

void Interpreter::move_to_stored(const Block& block) {
    Target via = state_.modes.target(block);
    // A Fanuc lathe says U0 W0 for G91 X0 Z0.
    if (const Word* step = block.any_of(letters("UW"))) {
        if (via.named.any() || block.value_or('U', 0) != 0 || block.value_or('W', 0) != 0) {
            refuse_word(*step, tr("is supported only as U0 or W0, without X, Y or Z"));
        }
        via = {.named = {block.word('U') != nullptr, false, block.word('W') != nullptr},
               .relative = true};
    }
    if (const Word* a = block.word('A')) {
        state_.rotary.skip_homing(*a, state_.modes.relative);
        if (!via.named.any()) return;
    }
    if (state_.frames.is_rotated() && (via.named.x || via.named.y)) {
        refuse_word(*block.word(Group::one_shot),
                    tr("in X or Y cannot be used while G68 is on. Give G69 first"));
    }
    via = state_.frames.to_work(via);
    const StoredMove move{.target = block.has(Group::one_shot, 28) ? StoredMove::Target::g28
                                                                   : StoredMove::Target::g30,
                          .axes = via.named,
                          .relative = via.relative && via.named.any(),
                          .via = with_axes({}, via.named, via.value)};
    if (!move.relative && move.axes.any()) {
        state_.draft.warn(
            for_tr("In G90, G28 or G30 goes to that work position first. No placement moves it."));
    }
    state_.draft.add(move);
    state_.position.lose(axes_lost_by(move));
    if (!move.axes.any()) state_.rotary.lose();
}

void Interpreter::stop(const Block& block) {
    if (block.has(Group::stop, 0)) state_.draft.add(Pause{});
    if (block.has(Group::stop, 1) && state_.options.optional_stop)
        state_.draft.add(Pause{.optional = true});
    if (block.has(Group::stop, 2) || block.has(Group::stop, 30)) end();
}

}  // namespace reticle::gcode
