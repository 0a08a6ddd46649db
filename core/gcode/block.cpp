#include "core/gcode/block.hpp"

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/text.hpp"

namespace reticle::gcode {
namespace {

[[noreturn]] void refuse_pair(const Word& first, const Word& second) {
    refuse_word(first, fmt::format("and {} cannot share a line", quote(second.text)));
}

void check_range(const Word& word, double most) {
    if (word.value < 0) refuse_word(word, "cannot be negative");
    if (word.value > most) refuse_word(word, fmt::format("is above the limit of {}", most));
}

void check_value(const Word& word) {
    switch (word.letter) {
        case 'A':
        case 'B':
        case 'C':
        case 'U':
        case 'V':
        case 'W': refuse_word(word, "moves an axis other than X, Y and Z, which is not supported");
        case 'E': refuse_word(word, "is an extruder's move or an exponent; neither is supported");
        case 'F': check_range(word, most_feed); break;
        case 'S': check_range(word, most_rpm); break;
        case 'H':
        case 'T':
            check_range(word, most_tool_number);
            if (word.value != std::floor(word.value)) refuse_word(word, "must be a whole number");
            break;
        default: break;
    }
}

/// Of two codes in one group, the one that counts; null if they contradict each other.
const Word* prevailing(Group group, const Word& first, const Word& second) {
    if (first.value == second.value) return &first;
    switch (group) {
        case Group::always_so: return &first;
        case Group::coolant: return first.value == 9 || second.value == 9 ? nullptr : &first;
        case Group::motion:  // preambles say G0 G80
            if (first.value == 80) return &second;
            return second.value == 80 ? &first : nullptr;
        default: return nullptr;
    }
}

}  // namespace

void refuse_word(const Word& word, std::string_view complaint) {
    throw Refusal(fmt::format("{} {}.", quote(word.text), complaint));
}

Block::Block(std::span<const Word> words) {
    for (const Word& each : words) {
        if (each.letter == 'G' || each.letter == 'M') add_code(each);
    }
    // The codes come first, so that a cycle is refused as a cycle and not for its odd words.
    for (const Word& each : words) {
        if (each.letter != 'G' && each.letter != 'M') add_value(each);
    }
    check_each_word_is_used();
    check_axis_words();
}

const Word* Block::any_of(std::string_view letters) const {
    for (const char letter : letters) {
        if (const Word* found = word(letter)) return found;
    }
    return nullptr;
}

std::optional<int> Block::code_in(Group group) const {
    if (const Word* found = word(group)) return code(found->value);
    return std::nullopt;
}

bool Block::axes_are_taken() const {
    return has(Group::one_shot, 28) || has(Group::one_shot, 30) || has(Group::one_shot, 92);
}

void Block::add_code(const Word& word) {
    const Group group = group_of(word);
    const Word*& slot = groups_[index(group)];
    const Word* winner = slot == nullptr ? &word : prevailing(group, *slot, word);
    if (winner == nullptr) refuse_pair(*slot, word);
    slot = winner;

    if (group == Group::coolant && word.value == 7) coolant_.mist = true;
    if (group == Group::coolant && word.value == 8) coolant_.flood = true;
    if (word.letter == 'G' && word.value == 50) g50_ = &word;
}

void Block::add_value(const Word& word) {
    check_value(word);
    const Word*& slot = letters_[index(word.letter)];
    if (slot != nullptr) refuse_pair(*slot, word);
    slot = &word;
}

/// I, J, K, R and an arc's P depend on the motion mode, and are left to the interpreter.
void Block::check_each_word_is_used() const {
    const bool takes_any = word(Group::machine_own) != nullptr;
    const auto check = [&](char letter, bool used) {
        if (word(letter) != nullptr && !used) refuse_word(*word(letter), "has no code to use it");
    };
    check('D', false);
    check('H', has(Group::tool_length, 43) || (word('H') != nullptr && word('H')->value == 0));
    check('L', takes_any);
    check('Q', takes_any || has(Group::path_control, 64));
    if (const Word* label = word('O')) refuse_word(*label, "is an O-word, which is not supported");
    if (has(Group::one_shot, 4) && word('P') == nullptr) {
        refuse_word(*word(Group::one_shot), "needs the time to wait as P, in seconds");
    }
}

void Block::check_axis_words() const {
    // What these mean beside such a code is anyone's guess; it is seldom a move or a speed.
    if (const Word* value = any_of("XYZS")) {
        if (const Word* own = word(Group::machine_own)) refuse_pair(*own, *value);
        if (g50_ != nullptr) refuse_pair(*g50_, *value);
    }
    const bool cuts =
        word(Group::motion) != nullptr && !has(Group::motion, 0) && !has(Group::motion, 80);
    if (axes_are_taken() && cuts) refuse_pair(*word(Group::motion), *word(Group::one_shot));
    if (has(Group::one_shot, 92) && !axes().any()) {
        refuse_word(*word(Group::one_shot), "needs X, Y or Z. G92.1 cancels an offset");
    }
}

}  // namespace reticle::gcode
