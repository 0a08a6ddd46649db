#include "drivers/grbl/typed.hpp"

#include <array>
#include <tuple>

#include "core/base/refusal.hpp"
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

/// A start-up line runs after every reset, and so after every Stop.
void refuse_lively_start_up_line(std::string_view code) {
    const std::size_t equals = code.find('=');
    if (!code.starts_with("$N") || equals != 3) return;
    const auto sets_a_mode = [](Word word) {
        constexpr std::array modes{17, 18, 19, 20, 21, 40, 49, 54, 55, 56, 57, 58, 59, 90, 91, 94};
        return word.letter == 'G' && std::ranges::count(modes, word.value) > 0;
    };
    const auto words = words_of(code.substr(equals + 1));
    if (words && std::ranges::all_of(*words, sets_a_mode)) return;
    throw Refusal(
        tr("A start-up line runs after every Stop, so it may only set modes. Nothing was sent."));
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
        refuse_lively_start_up_line(line.text);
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
