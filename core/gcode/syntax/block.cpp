#include "core/gcode/syntax/block.hpp"

#include <bit>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/text.hpp"

namespace reticle::gcode {
namespace {

[[noreturn]] void refuse_pair(const Word& first, const Word& second) {
    refuse_word(first, tr("and {} cannot share a line", quote(second.text)));
}

void check_range(const Word& word, double most) {
    if (word.value < 0) refuse_word(word, tr("cannot be negative"));
    if (word.value > most) refuse_word(word, tr("is above the limit of {}", most));
}

void check_value(const Word& word) {
    switch (word.letter) {
        case 'F': check_range(word, most_feed); break;
        case 'S': check_range(word, most_rpm); break;
        case 'T': whole_number(word, most_tool_number); break;
        default: break;
    }
}

/// G70 and G71 are also a lathe's cycles, and G5.1 is also a spline. Their words tell.
Letters letters_of_other_meaning(const Word& word) {
    if (word.letter != 'G') return 0;
    if (word.value == 70 || word.value == 71) return letters("PQUWR");
    return word.value == 5.1 ? letters("XYZIJ") : 0;
}

/// Of two codes in one group, the one that counts; null if they contradict each other.
const Word* prevailing(Group group, const Word& first, const Word& second) {
    if (first.value == second.value) return &first;
    switch (group) {
        case Group::no_effect: return &first;
        case Group::units: return is_inch_code(first) == is_inch_code(second) ? &first : nullptr;
        case Group::coolant: return first.value == 9 || second.value == 9 ? nullptr : &first;
        case Group::motion:  // preambles say G0 G80
            if (first.value == 80) return &second;
            return second.value == 80 ? &first : nullptr;
        default: return nullptr;
    }
}

}  // namespace

bool is_inch_code(const Word& word) {
    return word.value == 20 || word.value == 70;
}

void refuse_word(const Word& word, std::string_view complaint) {
    throw Refusal(fmt::format("{} {}.", quote(word.text), complaint));
}

int whole_number(const Word& word, double most) {
    check_range(word, most);
    // A computed one may be a hair off.
    const double whole = std::round(word.value);
    if (std::abs(word.value - whole) > 1e-4) refuse_word(word, tr("must be a whole number"));
    return static_cast<int>(whole);
}

Block::Block(std::span<const Word> words) {
    for (const Word& each : words) {
        if (each.letter == 'G' || each.letter == 'M') {
            add_code(each);
        } else {
            add_value(each);
        }
    }
    // Preambles say H0 and D0 for no offset, with or without a code.
    if (value_or('H', 1) == 0 && !has(Group::motion, 76)) taken_ |= letters("H");
    if (has_no_code_but_motion()) return;
    for (const Word& each : words) {
        if (any_of(letters_of_other_meaning(each)) != nullptr) refuse_other_meaning(each);
    }
    if (value_or('D', 1) == 0 && has(Group::compensation, 40)) taken_ |= letters("D");
    if (has(Group::one_shot, 4)) take_dwell_time();
    check_axis_words();
}

const Word* Block::any_of(Letters set) const {
    const Letters found = given_ & set;
    return found == 0 ? nullptr : letters_[static_cast<std::size_t>(std::countr_zero(found))];
}

/// Fanuc gives seconds as X or U, and Marlin as S.
const Word* Block::dwell_time() const {
    if (!has(Group::one_shot, 4)) return nullptr;
    if (word('P') != nullptr) return word('P');
    if (const Word* seconds = any_of(letters("XU"))) return seconds;
    return has(Group::spindle) ? nullptr : word('S');
}

void Block::add_code(const Word& word) {
    const auto [group, takes] = meaning_of(word);
    const Word* winner = has(group) ? prevailing(group, *this->word(group), word) : &word;
    if (winner == nullptr) refuse_pair(*this->word(group), word);
    codes_[index(group)] = winner;
    groups_ |= 1U << index(group);

    if (group == Group::motion) {
        if (winner == &word) motion_takes_ = takes;
        return;
    }
    taken_ |= takes;
    if ((takes & letters("X")) != 0) {
        if (axis_taker_ != nullptr) refuse_pair(*axis_taker_, word);
        axis_taker_ = &word;
    }
    if (group == Group::coolant && word.value == 7) coolant_.mist = true;
    if (group == Group::coolant && word.value == 8) coolant_.flood = true;
    if (word.letter == 'G' && word.value == 50) g50_ = &word;
}

void Block::add_value(const Word& word) {
    check_value(word);
    if (const Word* earlier = this->word(word.letter)) refuse_pair(*earlier, word);
    letters_[index(word.letter)] = &word;
    given_ |= 1U << index(word.letter);
}

void Block::take_dwell_time() {
    const Word* time = dwell_time();
    if (time == nullptr) refuse_word(*word(Group::one_shot), tr("needs the time to wait, as P"));
    taken_ |= 1U << index(time->letter);
}

void Block::check_axis_words() const {
    // What these mean beside such a code is anyone's guess; it is seldom a move or a speed.
    if (const Word* value = any_of(letters("XYZAS"))) {
        const bool is_tapping_speed = has(Group::machine_own, 29) && value->letter == 'S';
        if (has(Group::machine_own) && !is_tapping_speed)
            refuse_pair(*word(Group::machine_own), *value);
        if (g50_ != nullptr) refuse_pair(*g50_, *value);
    }
    if (axis_taker_ == nullptr) return;
    const bool cuts = has(Group::motion) && !has(Group::motion, 0) && !has(Group::motion, 80);
    if (cuts) refuse_pair(*word(Group::motion), *axis_taker_);
    if (const Word* stray = any_of(for_motion())) {
        refuse_word(*stray, tr("is not supported with {}", quote(axis_taker_->text)));
    }
}

}  // namespace reticle::gcode
