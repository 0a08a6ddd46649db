#include "core/gcode/words.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/text.hpp"

namespace reticle::gcode {
namespace {

/// Where the comment that opens `text` closes. Tool names often hold brackets of their own; if
/// those do not pair up, the first closing one counts, as on a controller.
std::size_t closing_bracket(std::string_view text) {
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '(') ++depth;
        if (text[i] == ')' && --depth == 0) return i;
    }
    return text.find(')');
}

std::size_t skip_blanks(std::string_view code, std::size_t at) {
    while (at < code.size() && is_blank(code[at])) ++at;
    return at;
}

/// Why `code` cannot be read at `at`.
std::string_view fault(std::string_view code, std::size_t at) {
    const char c = at < code.size() ? code[at] : ' ';
    const bool between_digits =
        at > 0 && at + 1 < code.size() && is_digit(code[at - 1]) && is_digit(code[at + 1]);
    if (c == ',' && between_digits) return "has a decimal comma. Write numbers with a point";
    if (c == '#' || c == '[') return "uses a parameter or an expression, which is not supported";
    if (c == '/' && at == 0) return "is an optional line (block delete), which is not supported";
    if (c == '$' && at == 0) return "is a controller's own command, not G-code";
    if (static_cast<unsigned char>(c) > '~' || c < ' ') {
        return "has a character that is not plain ASCII. Only comments may";
    }
    return "is not G-code: a word is one letter and one number";
}

/// Quotes from the start of the word to the first blank after the fault.
[[noreturn]] void refuse(std::string_view code, std::size_t word, std::size_t at) {
    const std::string_view shown = code.substr(word, code.find_first_of(" \t", at) - word);
    throw Refusal(fmt::format("{} {}.", quote(shown), fault(code, at)));
}

struct Number {
    double value = 0;
    std::size_t end = 0;
    bool has_digits = false;
};

/// Digits with at most one point, and no exponent: E is a word of its own. Fifteen digits and
/// their power of ten are both exact in a double, so the one division rounds correctly.
Number read_unsigned(std::string_view code, std::size_t at) {
    constexpr double most_exact = 1e14;
    double digits = 0;
    double scale = 1;
    bool has_digits = false;
    for (; at < code.size() && is_digit(code[at]); ++at) {
        digits = digits * 10 + (code[at] - '0');
        has_digits = true;
    }
    if (at < code.size() && code[at] == '.') {
        for (++at; at < code.size() && is_digit(code[at]); ++at) {
            has_digits = true;
            if (digits >= most_exact || scale > most_exact) continue;
            digits = digits * 10 + (code[at] - '0');
            scale *= 10;
        }
    }
    return {digits / scale, at, has_digits};
}

Word read_word(std::string_view code, std::size_t start) {
    if (!is_letter(code[start])) refuse(code, start, start);
    std::size_t at = skip_blanks(code, start + 1);
    const bool negative = at < code.size() && code[at] == '-';
    if (negative || (at < code.size() && code[at] == '+')) at = skip_blanks(code, at + 1);

    const Number number = read_unsigned(code, at);
    if (!number.has_digits) refuse(code, start, number.end);
    const std::size_t next = skip_blanks(code, number.end);
    if (next < code.size() && !is_letter(code[next])) refuse(code, start, next);

    const std::string_view text = code.substr(start, number.end - start);
    if (number.value >= 1e9) throw Refusal(fmt::format("{} is too large a number.", quote(text)));
    return {to_upper(code[start]), negative ? -number.value : number.value, text};
}

}  // namespace

void split_comments(std::string_view line, SplitLine& split) {
    split.code.clear();
    split.comments.clear();
    split.comment_left_open = false;
    while (true) {
        const auto* opening =
            std::ranges::find_if(line, [](char c) { return c == '(' || c == ';'; });
        const std::string_view code(line.begin(), opening);
        split.code += code;
        line.remove_prefix(code.size());
        if (line.empty()) return;

        const std::size_t close = line.front() == '(' ? closing_bracket(line) : line.size();
        split.comments.push_back(line.substr(1, close - 1));
        split.comment_left_open = close == std::string_view::npos;
        if (close >= line.size()) return;
        split.code += ' ';
        line.remove_prefix(close + 1);
    }
}

void split_words(std::string_view code, std::vector<Word>& words) {
    words.clear();
    for (std::size_t at = skip_blanks(code, 0); at < code.size();) {
        words.push_back(read_word(code, at));
        at = skip_blanks(code, at + words.back().text.size());
    }
}

}  // namespace reticle::gcode
