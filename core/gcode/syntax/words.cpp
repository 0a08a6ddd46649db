#include "core/gcode/syntax/words.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/syntax/expression.hpp"
#include "core/gcode/syntax/number.hpp"
#include "core/gcode/syntax/text.hpp"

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

constexpr auto opens_comment = [](char c) { return c == '(' || c == ';'; };

/// Why `code` cannot be read at `at`.
std::string_view fault(std::string_view code, std::size_t at) {
    const char c = at < code.size() ? code[at] : ' ';
    const bool between_digits =
        at > 0 && at + 1 < code.size() && is_digit(code[at - 1]) && is_digit(code[at + 1]);
    if (c == ',' && between_digits)
        return for_tr("has a decimal comma. Write numbers with a point");
    if (c == '$' && at == 0) return for_tr("is a controller's own command, not G-code");
    if (c == '$') return for_tr("chooses among several spindles, which is not supported");
    if (c == '@' || c == '^') return for_tr("uses polar coordinates, which are not supported");
    if (c == '"' || c == '<') return for_tr("names another file. Put the subprogram in this one");
    if (static_cast<unsigned char>(c) > '~' || c < ' ') {
        return for_tr("has a character that is not plain ASCII. Only comments may");
    }
    return for_tr("is not G-code: a word is one letter and one number");
}

/// Quotes from the start of the word to the first blank after the fault.
[[noreturn]] void refuse(std::string_view code, std::size_t word, std::size_t at) {
    const std::string_view shown = code.substr(word, code.find_first_of(" \t", at) - word);
    const std::string name = as_name(code.substr(word));
    for (const char* statement : {"IF[", "WHILE[", "GOTO"}) {
        if (!name.starts_with(statement)) continue;
        throw Refusal(
            tr("Fanuc's IF, WHILE and GOTO are not supported. Post the program without them."));
    }
    throw Refusal(fmt::format("{} {}.", quote(shown), translated(fault(code, at))));
}

Number read_computed(std::string_view code, std::size_t word, std::size_t at,
                     Parameters* parameters) {
    if (parameters == nullptr || !starts_computed_value(code.substr(at))) refuse(code, word, at);
    Expression expression(code, at, *parameters);
    const double value = expression.value();
    return {value, expression.end(), true};
}

/// Reads the word at `at`, and moves on to whatever follows it.
Word read_word(std::string_view code, std::size_t& at, Parameters* parameters) {
    const std::size_t start = at;
    if (!is_letter(code[start])) refuse(code, start, start);
    at = skip_blanks(code, start + 1);
    const bool negative = at < code.size() && code[at] == '-';
    if (negative || (at < code.size() && code[at] == '+')) at = skip_blanks(code, at + 1);

    Number number = read_unsigned(code, at);
    if (!number.has_digits) number = read_computed(code, start, at, parameters);
    at = skip_blanks(code, number.end);
    if (at < code.size() && !is_letter(code[at]) && code[at] != '#') refuse(code, start, at);

    const std::string_view text(&code[start], number.end - start);
    if (std::abs(number.value) >= 1e9) {
        throw Refusal(tr("{} is too large a number.", quote(text)));
    }
    return {to_upper(code[start]), negative ? -number.value : number.value, text};
}

}  // namespace

void split_comments(std::string_view line, SplitLine& split) {
    split.comments.clear();
    split.comment_left_open = false;
    if (line.starts_with('\'')) {  // the NK105's way
        split.comments.push_back(line.substr(1));
        line = {};
    }
    split.code = line;
    if (std::ranges::none_of(line, opens_comment)) return;

    split.joined.clear();
    while (true) {
        const std::string_view code(line.begin(), std::ranges::find_if(line, opens_comment));
        split.joined += code;
        line.remove_prefix(code.size());
        if (line.empty()) break;

        const std::size_t close = line.front() == '(' ? closing_bracket(line) : line.size();
        split.comments.push_back(line.substr(1, close - 1));
        split.comment_left_open = close == std::string_view::npos;
        if (close >= line.size()) break;
        split.joined += ' ';
        line.remove_prefix(close + 1);
    }
    split.code = split.joined;
}

void split_words(std::string_view code, std::vector<Word>& words, Parameters* parameters) {
    words.clear();
    // The whole line sees the values that the parameters had before it.
    std::vector<std::pair<Parameter, double>> assignments;
    for (std::size_t at = skip_blanks(code, 0); at < code.size();) {
        if (code[at] == '#' && parameters != nullptr) {
            Expression expression(code, at, *parameters);
            assignments.push_back(expression.assignment());
            at = skip_blanks(code, expression.end());
        } else {
            words.push_back(read_word(code, at, parameters));
        }
    }
    if (parameters == nullptr) return;
    for (const auto& [parameter, value] : assignments) parameters->set(parameter, value);
}

}  // namespace reticle::gcode
