#include "core/gcode/equipment.hpp"

#include <fmt/core.h>

namespace reticle::gcode {

void Equipment::run(const Block& block) {
    change_tool(block);
    set_spindle(block);
    set_coolant(block);
    set_tool_length(block);
    if (const Word* own = block.word(Group::machine_own)) {
        draft_.warn(fmt::format("M{} is one machine's own code. It is not sent.", own->value));
    }
}

void Equipment::before_cutting() {
    if (spindle_.on() && spindle_ != spindle_as_added_) add_spindle();
    stopped_for_change_ = false;
}

void Equipment::switch_off() {
    if (spindle_.on()) draft_.add(Spindle{.rpm = spindle_.rpm});
    if (coolant_.on()) draft_.add(Coolant{});
}

void Equipment::change_tool(const Block& block) {
    const bool changes = block.word(Group::tool_change) != nullptr;
    if (const Word* word = block.word('T')) {
        const auto tool = static_cast<int>(word->value);
        // Once a program has used M6, a lone T only readies the next tool.
        if (!changes && !has_changed_tool_ && selected_tool_.value_or(tool) != tool) {
            draft_.warn("Another tool is selected, but without M6 there is no stop to change it.");
        }
        selected_tool_ = tool;
    }
    if (!changes) return;
    draft_.add(ToolChange{selected_tool_.value_or(0)});
    has_changed_tool_ = stopped_for_change_ = true;
}

void Equipment::set_tool_length(const Block& block) {
    if (block.word(Group::tool_length) == nullptr) return;
    ToolLength length{.applied = block.has(Group::tool_length, 43)};
    if (length.applied) {
        if (const Word* entry = block.word('H')) length.entry = static_cast<int>(entry->value);
        draft_.warn(
            "G43 needs a tool table. Without one, as on GRBL, Z zero stands in for it: zero Z "
            "with each tool.");
    }
    draft_.add(length);
}

void Equipment::set_spindle(const Block& block) {
    if (const Word* speed = block.word('S')) spindle_.rpm = speed->value;
    if (const auto turn = block.code_in(Group::spindle)) {
        spindle_.turn = turn == code(3)   ? Spindle::Turn::clockwise
                        : turn == code(4) ? Spindle::Turn::counterclockwise
                                          : Spindle::Turn::off;
        add_spindle();
    } else if (spindle_.on() && spindle_ != spindle_as_added_ && !stopped_for_change_) {
        // After M6 a hand may still be on the tool, and a new speed is no order to start.
        add_spindle();
    }
}

void Equipment::set_coolant(const Block& block) {
    if (block.word(Group::coolant) == nullptr) return;
    const Coolant more = block.coolant();
    coolant_ = more.on() ? Coolant{coolant_.flood || more.flood, coolant_.mist || more.mist} : more;
    draft_.add(coolant_);
}

void Equipment::add_spindle() {
    draft_.add(spindle_);
    spindle_as_added_ = spindle_;
    stopped_for_change_ = false;
}

}  // namespace reticle::gcode
