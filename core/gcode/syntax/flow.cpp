#include "core/gcode/syntax/flow.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/expression.hpp"
#include "core/gcode/syntax/text.hpp"

namespace reticle::gcode {
namespace {

[[noreturn]] void refuse(const OWord& word, std::string_view complaint) {
    throw Refusal(fmt::format("{} {} {}.", quote(word.label), name_of(word.keyword), complaint));
}

Keyword closer_of(Keyword opener) {
    switch (opener) {
        case Keyword::while_: return Keyword::endwhile;
        case Keyword::do_: return Keyword::while_;
        case Keyword::repeat: return Keyword::endrepeat;
        default: return Keyword::endsub;
    }
}

}  // namespace

void Flow::run(const OWord& word) {
    switch (word.keyword) {
        case Keyword::none:
        case Keyword::endif: break;
        case Keyword::sub: skip_to(word.label, {Keyword::endsub}); break;
        case Keyword::call: call(word); break;
        case Keyword::endsub:
        case Keyword::return_: return_from_call(word); break;
        case Keyword::if_: choose_branch(word); break;
        case Keyword::elseif:  // reached from the branch before, which has run
        case Keyword::else_: skip_to(word.label, {Keyword::endif}); break;
        case Keyword::while_: run_while(word); break;
        case Keyword::do_: open(word.keyword, word.label); break;
        case Keyword::repeat: start_repeat(word); break;
        case Keyword::endwhile:
        case Keyword::endrepeat: end_turn(word); break;
        case Keyword::break_:
        case Keyword::continue_: leave_turn(word); break;
    }
}

void Flow::run_subprogram_code(const Block& block) {
    if (block.has(Group::subprogram, 99)) {
        return_from_subprogram(block);
    } else {
        call_subprogram(block);
    }
}

void Flow::check_nothing_is_open() {
    if (open_.empty()) return;
    const Open& last = open_.back();
    script_.go_to(last.opening);
    script_.advance();
    throw Refusal(tr("The file ends before the {} of {}.",
                     last.keyword == Keyword::none ? "M99" : name_of(closer_of(last.keyword)),
                     quote(last.label)));
}

void Flow::choose_branch(OWord word) {
    while (word.keyword != Keyword::else_ && word.keyword != Keyword::endif && value(word) == 0) {
        word = skip_to(word.label, {Keyword::endif, Keyword::elseif, Keyword::else_});
    }
}

void Flow::run_while(const OWord& word) {
    const bool holds = value(word) != 0;
    if (is_innermost(Keyword::do_, word.label)) {
        if (holds) script_.go_to(open_.back().body);
        if (!holds) open_.pop_back();
    } else if (holds) {
        open(word.keyword, word.label);
    } else {
        skip_to(word.label, {Keyword::endwhile});
    }
}

void Flow::start_repeat(const OWord& word) {
    const double turns = std::round(value(word));
    if (turns > most_repeats) refuse(word, tr("is above the limit of {}", most_repeats));
    if (turns >= 1) {
        open(word.keyword, word.label, static_cast<int>(turns));
    } else {
        skip_to(word.label, {Keyword::endrepeat});
    }
}

void Flow::end_turn(const OWord& word) {
    const bool is_while = word.keyword == Keyword::endwhile;
    if (!is_innermost(is_while ? Keyword::while_ : Keyword::repeat, word.label)) {
        refuse(word, tr("does not close the loop that was opened last"));
    }
    Open& loop = open_.back();
    if (!is_while && --loop.turns_left > 0) {
        script_.go_to(loop.body);
        return;
    }
    if (is_while) script_.go_to(loop.opening);
    open_.pop_back();
}

void Flow::leave_turn(const OWord& word) {
    unwind_to(word, false);
    const OWord closing = skip_to(word.label, {closer_of(open_.back().keyword)});
    if (word.keyword == Keyword::break_) {
        open_.pop_back();
    } else {
        run(closing);
    }
}

void Flow::call(const OWord& word) {
    const std::vector<double> arguments = values(word);
    if (arguments.size() > Parameters::most_arguments)
        refuse(word, tr("has more than 30 arguments"));
    enter(Keyword::call, word.label, 1);
    parameters_.enter_call(arguments);
}

void Flow::return_from_call(const OWord& word) {
    unwind_to(word, true);
    parameters_.leave_call(word.rest.empty() ? std::nullopt : std::optional(value(word)));
    script_.go_to(open_.back().after_call);
    open_.pop_back();
}

void Flow::call_subprogram(const Block& block) {
    const Word* number = block.word('P');
    if (number == nullptr) {
        refuse_word(
            *block.word(Group::subprogram),
            tr("needs a P. A subprogram in another file is not supported: put it in this one"));
    }
    const int turns = block.word('L') == nullptr ? 1 : whole_number(*block.word('L'), most_repeats);
    // Haas's M97 goes to a numbered line.
    const char letter = block.has(Group::subprogram, 97) ? 'N' : 'O';
    const std::string label = fmt::format("{}{}", letter, whole_number(*number, 1e9));
    if (turns > 0) enter(Keyword::none, label, turns);
}

void Flow::return_from_subprogram(const Block& block) {
    if (open_.empty() || open_.back().keyword != Keyword::none) {
        refuse_word(*block.word(Group::subprogram),
                    tr("outside a subprogram would start the program again without end. Use M30"));
    }
    Open& called = open_.back();
    const bool again = --called.turns_left > 0;
    script_.go_to(again ? called.body : called.after_call);
    if (!again) open_.pop_back();
}

void Flow::open(Keyword keyword, const std::string& label, int turns) {
    if (open_.size() >= most_nesting) {
        throw Refusal(
            tr("Calls and loops nest more than {} deep. A subprogram may be calling "
               "itself without end.",
               most_nesting));
    }
    const Script::Place next = script_.after_line();
    open_.push_back({keyword, label, script_.before_line(), next, next, turns});
}

void Flow::enter(Keyword keyword, const std::string& label, int turns) {
    const std::optional<Script::Place> body = script_.find(label);
    if (!body) {
        throw Refusal(tr(
            "The subprogram {} is not in this file, and no other file is read. Put it in this one.",
            quote(label)));
    }
    open(keyword, label, turns);
    open_.back().body = *body;
    has_called_ = true;
    script_.go_to(*body);
}

/// Abandons the loops inside the call or loop that `word` belongs to.
void Flow::unwind_to(const OWord& word, bool is_call) {
    for (; !open_.empty(); open_.pop_back()) {
        const Open& last = open_.back();
        if (last.keyword == Keyword::none) break;
        // LinuxCNC does not mind which label a RETURN has.
        const bool is_named = last.label == word.label || word.keyword == Keyword::return_;
        if (is_named && (last.keyword == Keyword::call) == is_call) return;
        if (last.keyword == Keyword::call) break;
    }
    refuse(word, is_call ? tr("is not inside that subroutine") : tr("is not inside that loop"));
}

bool Flow::is_innermost(Keyword keyword, const std::string& label) const {
    return !open_.empty() && open_.back().keyword == keyword && open_.back().label == label;
}

OWord Flow::skip_to(const std::string& label, std::initializer_list<Keyword> keywords) {
    std::optional<OWord> word;
    const bool found = script_.skip_to([&] {
        word = script_.o_word();
        return word && word->label == label && std::ranges::count(keywords, word->keyword) > 0;
    });
    if (found) return *word;
    throw Refusal(tr("{} has no {}.", quote(label), name_of(*keywords.begin())));
}

std::vector<double> Flow::values(const OWord& word) const {
    std::vector<double> found;
    Expression expression(word.rest, 0, parameters_);
    while (!expression.is_finished()) found.push_back(expression.value());
    return found;
}

double Flow::value(const OWord& word) const {
    Expression expression(word.rest, 0, parameters_);
    if (expression.is_finished()) refuse(word, tr("needs a value in brackets"));
    const double result = expression.value();
    if (!expression.is_finished())
        refuse(word, tr("takes one value: put brackets round all of it"));
    return result;
}

}  // namespace reticle::gcode
