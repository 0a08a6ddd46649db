// A line's words, sorted and checked as far as that is possible without the lines before.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "core/gcode/codes.hpp"
#include "core/gcode/program.hpp"
#include "core/gcode/words.hpp"

namespace reticle::gcode {

/// Refuses, with a sentence that starts with the word as the file spells it.
[[noreturn]] void refuse_word(const Word& word, std::string_view complaint);

/// Points into `words`, which must outlive it.
class Block {
public:
    explicit Block(std::span<const Word> words);

    /// Null where the line has none.
    const Word* word(char letter) const { return letters_[index(letter)]; }
    const Word* word(Group group) const { return groups_[index(group)]; }
    /// The first of these letters that the line has.
    const Word* any_of(std::string_view letters) const;

    std::optional<int> code_in(Group group) const;
    bool has(Group group, double number) const { return code_in(group) == code(number); }
    Axes axes() const { return {word('X') != nullptr, word('Y') != nullptr, word('Z') != nullptr}; }
    /// Whether the axis words belong to G28, G30 or G92 rather than to a move.
    bool axes_are_taken() const;
    /// What M7 and M8 switch on.
    Coolant coolant() const { return coolant_; }

private:
    static std::size_t index(char letter) { return static_cast<std::size_t>(letter - 'A'); }
    static std::size_t index(Group group) { return static_cast<std::size_t>(group); }

    void add_code(const Word& word);
    void add_value(const Word& word);
    void check_each_word_is_used() const;
    void check_axis_words() const;

    std::array<const Word*, 26> letters_{};
    std::array<const Word*, group_count> groups_{};
    Coolant coolant_;
    const Word* g50_ = nullptr;  ///< harmless alone; with a value it is a lathe's code
};

}  // namespace reticle::gcode
