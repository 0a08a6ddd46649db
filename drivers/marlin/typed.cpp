#include "drivers/marlin/typed.hpp"

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::marlin {
namespace {

/// Marlin keeps 95, of which the number and checksum need some.
constexpr std::size_t longest_line = 78;

bool among(double code, std::initializer_list<double> codes) {
    return std::ranges::count(codes, code) > 0;
}

bool has_g(const std::vector<Word>& words, double code) {
    return std::ranges::count(words, Word{'G', code}) > 0;
}

/// These run files and macros, move by themselves, or upset the numbering or the pace.
bool takes_control(double m_code) {
    return among(m_code, {24, 28, 32, 48, 98, 110, 125, 154, 220, 600, 701, 702, 928}) ||
           (m_code >= 808 && m_code <= 819);
}

bool can_follow(const std::vector<Word>& words) {
    std::string letters;
    int users_of_axes = 0;
    for (const auto& [letter, value] : words) {
        if (letter != 'G') {
            if (letters.find(letter) != std::string::npos) return false;
            letters += letter;
        } else if (among(value, {0, 1, 4, 92})) {
            ++users_of_axes;
        } else if (!among(value, {17, 20, 21, 53, 54, 55, 56, 57, 58, 59, 90, 91, 94})) {
            return false;
        }
    }
    const char* allowed = has_g(words, 4) ? "PS" : "XYZF";
    return users_of_axes < 2 && letters.find_first_not_of(allowed) == std::string::npos;
}

bool is_homing(const std::string& line) {
    return code_of(line) == Word{'G', 28} &&
           compact(line).find_first_not_of("XYZ", 3) == std::string::npos;
}

bool can_carry_out(const std::string& line) {
    const std::optional<Word> code = code_of(line);
    if (code && code->letter == 'M') {
        // Marlin would obey the first command of a line, and say nothing of the rest.
        const auto words = words_of(line).value_or(std::vector<Word>{});
        return !takes_control(code->value) && !value_of(words, 'G') &&
               std::ranges::count(words, 'M', &Word::letter) < 2;
    }
    const auto words = words_of(line);
    return is_homing(line) || (words && can_follow(*words));
}

}  // namespace

std::optional<Word> code_of(std::string_view line) {
    const auto words = words_of(line.substr(0, line.find_first_not_of(".0123456789", 1)));
    return words && !words->empty() ? std::optional(words->front()) : std::nullopt;
}

std::vector<std::string> check_typed(const std::vector<std::string>& lines) {
    std::vector<std::string> fit = fit_for_wire(lines, "*\\");
    for (const std::string& line : fit) {
        require_length(line, longest_line);
        if (can_carry_out(line)) continue;
        throw Refusal(tr("On Marlin, Reticle could not follow what '{}' does. Nothing was sent.",
                         printable(line)));
    }
    return fit;
}

void Typist::set_mode(double code, Zeros& zeros) {
    if (among(code, {0, 1})) rapid_ = code == 0;
    if (among(code, {20, 21})) unit_ = code == 20 ? 25.4 : 1;
    if (among(code, {90, 91})) relative_ = code == 91;
    if (code >= 54 && code <= 59) zeros.active = static_cast<int>(code) - 54;
}

Orders Typist::take(const std::string& line, Vec3 at, Zeros& zeros) {
    if (is_homing(line)) return {Say{compact(line), Say::For::console}};
    if (const Word code = code_of(line).value_or(Word{}); code.letter == 'M') {
        if (among(code.value, {0, 1})) return {Hold{tr("The program has paused the job.")}};
        // Most builds know only capitals; a message must keep its own.
        return {Say{words_of(line) ? compact(line) : 'M' + line.substr(1), Say::For::console}};
    }

    const std::vector<Word> words = words_of(line).value();
    for (const Word word : words) {
        if (word.letter == 'G') set_mode(word.value, zeros);
    }
    if (has_g(words, 4)) {
        return {Wait{value_of(words, 'S').value_or(value_of(words, 'P').value_or(0) / 1000)}};
    }
    if (const auto feed = value_of(words, 'F')) feed_ = *feed * unit_;

    const Vec3 base = has_g(words, 53) ? zeros.corner : relative_ ? at : zeros.origin();
    Vec3 to = at;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::optional<double> value = value_of(words, "XYZ"[axis]);
        if (value && has_g(words, 92)) zeros.origin()[axis] = at[axis] - *value * unit_;
        if (value && !has_g(words, 92)) to[axis] = base[axis] + *value * unit_;
    }
    if (to == at) return {};
    return {Go{to, rapid_ ? infinity : feed_}};
}

}  // namespace reticle::marlin
