#include "drivers/grbl/typed.hpp"

#include <tuple>

#include "drivers/common/lines.hpp"

namespace reticle::grbl {
namespace {

using Effect = Line::Effect;
using Kind = Line::Kind;

/// It may wait for a spindle, or for something of which Reticle knows nothing.
constexpr Seconds patience = 20;

bool homes_some_axes(std::string_view code) {
    return code.starts_with("$H=") || code.starts_with("$HOME") ||
           (code.starts_with("$H") &&
            code.find_first_not_of("XYZABC", 2) == std::string_view::npos);
}

std::pair<Kind, Effect> read_system(std::string_view code) {
    const bool sets = code.find('=') != std::string_view::npos;
    if (code == "$H" || code == "$HOME") return {Kind::homing, Effect::homed};
    if (homes_some_axes(code)) return {Kind::homing, Effect::partly_homed};
    if (code.starts_with("$RST=")) return {Kind::storing, Effect::wiped};
    if (code == "$MD" || code.starts_with("$MOTOR") || (sets && code.starts_with("$/AXES"))) {
        return {Kind::command, Effect::motors_changed};  // FluidNC's
    }
    if (sets && !code.starts_with("$J=")) return {Kind::storing, Effect::settings_changed};
    return {Kind::command, Effect::none};
}

std::pair<Kind, Effect> read_gcode(const std::vector<Word>& words) {
    const auto has = [&](char letter, std::initializer_list<double> codes) {
        return std::ranges::any_of(
            codes, [&](double code) { return std::ranges::count(words, Word{letter, code}) > 0; });
    };
    if (has('G', {10, 28.1, 30.1})) return {Kind::storing, Effect::offsets_changed};
    const bool shifts = has('G', {43, 43.1, 49, 54, 55, 56, 57, 58, 59, 92, 92.1, 92.2, 92.3});
    return {Kind::command,
            shifts || has('M', {2, 30}) ? Effect::offsets_changed : Effect::moves_may_follow};
}

}  // namespace

Line read_typed(const std::string& typed) {
    Line line{.text = compact(typed), .patience = patience, .typed = typed};
    if (line.text.starts_with('$')) {
        std::tie(line.kind, line.effect) = read_system(line.text);
        // A file's name or a password must stay as it is.
        if (!line.text.starts_with("$J=")) line.text = typed;
        return line;
    }
    const std::vector<Word> words = words_of(line.text).value_or(std::vector<Word>{});
    std::tie(line.kind, line.effect) = read_gcode(words);
    if (std::ranges::count(words, Word{'G', 4}) > 0)
        line.patience += value_of(words, 'P').value_or(0);
    return line;
}

}  // namespace reticle::grbl
