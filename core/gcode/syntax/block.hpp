// A line's words, sorted and checked as far as that is possible without the lines before.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "core/gcode/program.hpp"
#include "core/gcode/syntax/codes.hpp"
#include "core/gcode/syntax/words.hpp"

namespace reticle::gcode {

/// Refuses, with a sentence that starts with the word as the file spells it.
[[noreturn]] void refuse_word(const Word& word, std::string_view complaint);

/// Refuses any but 0 to `most`.
int whole_number(const Word& word, double most);

/// Of the codes for units.
bool is_inch_code(const Word& word);

/// Points into `words`, which must outlive it.
class Block {
public:
    explicit Block(std::span<const Word> words);

    /// Null where the line has none.
    const Word* word(char letter) const {
        return (given_ >> index(letter) & 1U) != 0 ? letters_[index(letter)] : nullptr;
    }
    const Word* word(Group group) const { return has(group) ? codes_[index(group)] : nullptr; }
    /// One of these letters that the line has.
    const Word* any_of(Letters set) const;
    double value_or(char letter, double otherwise) const {
        return word(letter) != nullptr ? word(letter)->value : otherwise;
    }

    bool has(Group group) const { return (groups_ >> index(group) & 1U) != 0; }
    bool has(Group group, double number) const { return code_in(group) == code(number); }
    std::optional<int> code_in(Group group) const {
        return has(group) ? std::optional(code(word(group)->value)) : std::nullopt;
    }
    /// As nearly every line of a program does.
    bool has_no_code_but_motion() const { return groups_ <= 1U << index(Group::motion); }

    /// The letters that no other code of the line takes, and so are for the motion in force.
    Letters for_motion() const { return given_ & ~taken_; }
    /// Null too where another code takes the word.
    const Word* motion_word(char letter) const {
        return (for_motion() >> index(letter) & 1U) != 0 ? word(letter) : nullptr;
    }
    /// What the line's own motion code takes.
    Letters motion_takes() const { return motion_takes_; }
    /// The word that gives G4 its time.
    const Word* dwell_time() const;
    /// What M7 and M8 switch on.
    Coolant coolant() const { return coolant_; }

private:
    static std::size_t index(char letter) { return static_cast<std::size_t>(letter - 'A'); }
    static std::size_t index(Group group) { return static_cast<std::size_t>(group); }

    void add_code(const Word& word);
    void add_value(const Word& word);
    void take_dwell_time();
    void check_axis_words() const;

    // An entry counts only if its bit is set: clearing them all would slow every line.
    std::array<const Word*, 26> letters_;
    std::array<const Word*, group_count> codes_;
    Letters given_ = 0;
    std::uint32_t groups_ = 0;

    Letters taken_ = letters("FSTN");
    Letters motion_takes_ = 0;
    Coolant coolant_;
    const Word* axis_taker_ = nullptr;  ///< a code such as G92, whose axis words are no move
    const Word* g50_ = nullptr;         ///< harmless alone; with a value it is a lathe's code
};

}  // namespace reticle::gcode
