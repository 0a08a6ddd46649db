#include "core/gcode/mark_comment.hpp"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/decimal.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/text.hpp"
#include "core/gcode/syntax/words.hpp"

namespace reticle::gcode {
namespace {

constexpr std::string_view keyword = "MARK";

bool is_one_of(char c, std::string_view choices) {
    return choices.find(to_upper(c)) != std::string_view::npos;
}

/// Whether `text` opens like X10, for one of `letters`.
bool opens_with_word(std::string_view text, std::string_view letters) {
    if (text.empty() || !is_one_of(text.front(), letters)) return false;
    const std::string_view rest = trimmed(text.substr(1));
    return !rest.empty() && (is_digit(rest.front()) || is_one_of(rest.front(), "+-.=#["));
}

/// Tells "MARK X10 Y10" and "MARK D4", which are mistakes, from "Mark the hole at X10".
bool is_meant_as_mark(std::string_view fields) {
    if (opens_with_word(fields, "XY")) return true;
    bool has_word = false;
    for (std::size_t i = 0; i + 1 < fields.size(); ++i) {
        if (i > 0 && is_letter(fields[i - 1])) continue;
        const bool is_prose =
            is_letter(fields[i]) && is_letter(fields[i + 1]) && !is_one_of(fields[i], "XY");
        if (is_prose) return false;
        has_word = has_word || opens_with_word(fields.substr(i), "XYDS");
    }
    return has_word;
}

std::optional<Mark> mark_from(std::vector<Word> words) {
    std::ranges::sort(words, {}, &Word::letter);
    std::string letters;
    for (const Word& word : words) {
        if (std::abs(word.value) > most_distance) return std::nullopt;
        letters += word.letter;
    }
    if ((letters != "DXY" && letters != "SXY") || words[0].value <= 0) return std::nullopt;
    const MarkShape shape = letters[0] == 'D' ? MarkShape::circle : MarkShape::square;
    return Mark{{words[1].value, words[2].value}, shape, words[0].value};
}

[[noreturn]] void refuse(std::string_view comment, std::string_view detail) {
    throw Refusal(
        tr("{} is not a mark. {}Write (MARK X10 Y10 D4) for a circle, or S4 for a square, in mm.",
           quote(comment), detail));
}

}  // namespace

std::optional<Mark> read_mark(std::string_view comment) {
    comment = trimmed(comment);
    if (!std::ranges::equal(comment.substr(0, keyword.size()), keyword, {}, to_upper)) return {};
    const std::string_view fields = trimmed(comment.substr(keyword.size()));
    if (!is_meant_as_mark(fields)) return std::nullopt;

    std::vector<Word> words;
    try {
        split_words(fields, words);
    } catch (const Refusal& refusal) {
        refuse(comment, fmt::format("{} ", refusal.what()));
    }
    const std::optional<Mark> mark = mark_from(words);
    if (!mark) refuse(comment, "");
    return mark;
}

std::string mark_comment(const Mark& mark) {
    std::string fields(keyword);
    append_word(fields, 'X', mark.centre.x);
    append_word(fields, 'Y', mark.centre.y);
    append_word(fields, mark.shape == MarkShape::circle ? 'D' : 'S', mark.size);
    return fields;
}

}  // namespace reticle::gcode
