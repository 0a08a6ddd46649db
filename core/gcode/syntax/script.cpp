#include "core/gcode/syntax/script.hpp"

#include <algorithm>
#include <utility>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/number.hpp"

namespace reticle::gcode {
namespace {

constexpr std::size_t lines_between_reports = 4096;

/// Nearly every line is ruled out by its first letter.
bool may_be_o_word(std::string_view code) {
    if (code.empty()) return false;
    const char first = to_upper(code.front());
    return first == 'O' || first == 'N' || first == ':';
}

}  // namespace

bool Script::advance() {
    text_ = {};  // its page may be about to go
    const std::optional<std::string_view> line = lines_.next();
    text_ = code_ = line.value_or("");
    if (!line) return false;
    if (text_.size() > most_line_characters) {
        throw Refusal(
            tr("The line is longer than the limit of {} characters.", most_line_characters));
    }
    split_comments(text_, split_);
    code_ = trimmed(split_.code);
    is_optional_ = code_.starts_with('/');
    if (is_optional_) take_optional_mark();

    if (number() > furthest_.lines_before) {
        note_new_line();
    } else {
        charge_repeat();
    }
    if (++lines_read_ % lines_between_reports == 0 && listener_.progress) {
        listener_.progress(furthest_.lines_before / static_cast<double>(line_count()));
    }
    return true;
}

std::optional<OWord> Script::o_word() const {
    return may_be_o_word(code_) ? read_o_word(code_) : std::nullopt;
}

Script::Place Script::before_line() {
    lines_.keep_the_rest();
    return lines_.before_line();
}

Script::Place Script::after_line() {
    lines_.keep_the_rest();
    return lines_.after_line();
}

std::optional<Script::Place> Script::find(const std::string& label) {
    if (!bodies_.contains(label)) {
        const Place here = before_line();
        if (label.starts_with('N')) {
            if (const auto line = find_numbered_line(label)) bodies_.emplace(label, *line);
        } else {
            go_to(furthest_);
            while (!bodies_.contains(label) && advance()) {
            }
        }
        return_to(here);
    }
    const auto found = bodies_.find(label);
    return found == bodies_.end() ? std::nullopt : std::optional(found->second);
}

bool Script::skip_to(const std::function<bool()>& is_wanted) {
    const Place here = before_line();
    while (advance()) {
        if (is_wanted()) return true;
    }
    return_to(here);
    return false;
}

/// Fanuc numbers its switches: /2.
void Script::take_optional_mark() {
    code_.remove_prefix(code_.size() > 1 && is_digit(code_[1]) ? 2 : 1);
    code_ = block_delete_ ? "" : trimmed(code_);
}

void Script::note_new_line() {
    furthest_ = lines_.after_line();
    for (const std::string_view comment : split_.comments) listener_.comment(comment);
    if (code_.empty() || code_ == "%") return;
    const bool is_first = !std::exchange(has_seen_code_, true);
    if (!may_be_o_word(code_)) return;

    std::optional<OWord> word;
    try {
        word = read_o_word(code_);
    } catch (const Refusal&) {
        return;  // it is refused if it ever runs
    }
    if (!word || (word->keyword != Keyword::sub && (word->keyword != Keyword::none || is_first))) {
        return;
    }
    if (!bodies_.emplace(word->label, after_line()).second && word->keyword == Keyword::sub) {
        throw Refusal(tr("The subroutine {} is defined twice.", quote(word->label)));
    }
    if (bodies_.size() > most_names) {
        throw Refusal(tr("The program has more than {} subprograms.", most_names));
    }
}

void Script::charge_repeat() {
    repeated_characters_ += std::max(text_.size(), least_line_cost);
    if (repeated_characters_ <= most_repeated_characters) return;
    throw Refusal(
        tr("The program repeats more than {} million characters: a loop seems never to end. Check "
           "its condition.",
           most_repeated_characters / 1'000'000));
}

void Script::return_to(Place line) {
    go_to(line);
    advance();
}

std::optional<Script::Place> Script::find_numbered_line(std::string_view label) {
    const double wanted = read_unsigned(label, 1).value;
    const bool found = skip_to([&] {
        return !code_.empty() && to_upper(code_.front()) == 'N' &&
               read_unsigned(code_, skip_blanks(code_, 1)).value == wanted;
    });
    return found ? std::optional(before_line()) : std::nullopt;
}

}  // namespace reticle::gcode
