#include "core/gcode/syntax/o_word.hpp"

#include <algorithm>
#include <array>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/syntax/number.hpp"

namespace reticle::gcode {
namespace {

/// In the order of Keyword.
constexpr auto names = std::to_array<std::string_view>(
    {"", "SUB", "ENDSUB", "CALL", "RETURN", "IF", "ELSEIF", "ELSE", "ENDIF", "WHILE", "ENDWHILE",
     "DO", "REPEAT", "ENDREPEAT", "BREAK", "CONTINUE"});

template <class Predicate>
std::string_view take_while(std::string_view& text, Predicate belongs) {
    const std::string_view taken(text.begin(), std::ranges::find_if_not(text, belongs));
    text.remove_prefix(taken.size());
    return taken;
}

std::string take_label(std::string_view& text) {
    if (text.starts_with('<') && text.find('>') != std::string_view::npos) {
        const std::string name = as_name(take_while(text, [](char c) { return c != '>'; }));
        text.remove_prefix(1);
        return "O" + name + ">";
    }
    std::string_view digits = take_while(text, is_digit);
    if (digits.empty()) throw Refusal(tr("An O-word needs a plain number or a <name>."));
    while (digits.size() > 1 && digits.front() == '0') digits.remove_prefix(1);
    return "O" + std::string(digits);
}

}  // namespace

std::optional<OWord> read_o_word(std::string_view code) {
    if (!code.empty() && to_upper(code.front()) == 'N') {
        code.remove_prefix(skip_blanks(code, read_unsigned(code, skip_blanks(code, 1)).end));
    }
    // ISO tapes number a program with a colon.
    if (code.size() < 2 || (to_upper(code[0]) != 'O' && code[0] != ':') || is_letter(code[1])) {
        return std::nullopt;
    }
    code = trimmed(code.substr(1));
    OWord word{.label = take_label(code)};
    const std::string_view keyword = take_while(code, [](char c) { return c != '['; });
    const auto* found = std::ranges::find(names, as_name(keyword));
    if (found == names.end()) {
        throw Refusal(tr("{} cannot follow an O-word.", quote(trimmed(keyword))));
    }
    word.keyword = static_cast<Keyword>(found - names.begin());
    word.rest = code;
    return word;
}

std::string_view name_of(Keyword keyword) {
    return names.at(static_cast<std::size_t>(keyword));
}

}  // namespace reticle::gcode
