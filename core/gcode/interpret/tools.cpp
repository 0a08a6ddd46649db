#include "core/gcode/interpret/tools.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {

void Tools::change(const Block& block) {
    const bool changes = block.has(Group::tool_change);
    if (const Word* word = block.word('T')) {
        const int tool = whole_number(*word, most_tool_number);
        // Once a program has used M6, a lone T only readies the next tool.
        if (!changes && !changed_to_ && selected_.value_or(tool) != tool) {
            draft_.warn(
                for_tr("Another tool is selected, but without M6 there is no stop to change it."));
        }
        selected_ = tool;
    }
    if (!changes) return;
    changed_to_ = selected_.value_or(0);
    draft_.add(ToolChange{*changed_to_});
}

void Tools::set_length(const Block& block) {
    if (!block.has(Group::tool_length)) return;
    // G43.1 is worked into the moves, and takes the place of a length from the table.
    if (block.has(Group::tool_length, 43.1) && !has_table_length_) return;
    has_table_length_ = block.has(Group::tool_length, 43);
    ToolLength length{.applied = has_table_length_};
    if (length.applied) {
        if (const Word* entry = block.word('H'))
            length.entry = whole_number(*entry, most_tool_number);
        draft_.warn(for_tr(
            "G43 needs a tool table. Without one, as on GRBL, Z zero stands in for it: zero Z "
            "with each tool."));
    }
    draft_.add(length);
}

void Tools::set_size(const Block& block) {
    for (const char letter : {'X', 'Y', 'Z'}) {
        if (block.value_or(letter, 0) == 0) continue;
        refuse_word(*block.word(letter), tr("would change the controller's tool table. Use G43.1"));
    }
    const Word* radius = block.word('R');
    if (radius == nullptr) return;
    const int tool = whole_number(*block.word('P'), most_tool_number);
    sizes_[tool].diameter = 2 * modes_.coordinate(*radius, 2);
}

double Tools::compensation_radius(const Block& block) {
    const Word* d = block.word('D');
    if (block.has(Group::compensation, 41.1) || block.has(Group::compensation, 42.1)) {
        if (d == nullptr)
            refuse_word(*block.word(Group::compensation), tr("needs the diameter as D"));
        return modes_.coordinate(*d, 2) / 2;
    }
    if (d != nullptr && d->value == 0) return 0;
    const ToolSize size =
        d != nullptr ? size_of(whole_number(*d, most_tool_number)) : size_in_spindle();
    draft_.warn(
        tr("The path is offset for a cutter of {:g} mm. If your CAM has offset it already, post it "
           "without G41 and G42.",
           size.diameter));
    return size.diameter / 2;
}

ToolSize Tools::size_in_spindle() const {
    if (!in_spindle())
        throw Refusal(tr("This needs the tool's size, but no tool was chosen. Give T first."));
    return size_of(*in_spindle());
}

ToolSize Tools::size_of(int tool) const {
    const auto found = sizes_.find(tool);
    if (found != sizes_.end()) return found->second;
    throw Refusal(tr(
        "This needs the size of tool {}, which is not in the tool rack. Add it there, or post the "
        "program without cutter compensation.",
        tool));
}

}  // namespace reticle::gcode
