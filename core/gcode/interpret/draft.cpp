#include "core/gcode/interpret/draft.hpp"

#include <algorithm>
#include <memory>
#include <tuple>

#include <fmt/core.h>
#include <sys/mman.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/text.hpp"

namespace reticle::gcode {
namespace {

/// Touching memory for the first time, 4 kB at a go, takes as long as all the reading.
void ask_for_huge_pages([[maybe_unused]] std::vector<Step>& steps) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    void* start = steps.data();
    std::size_t bytes = steps.capacity() * sizeof(Step);
    if (std::align(huge_page, huge_page, start, bytes) != nullptr)
        madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

std::string folded(const std::string& warning, std::size_t more_lines) {
    if (more_lines == 0) return warning;
    if (more_lines == 1) return tr("{} (And on 1 more line.)", warning);
    return tr("{} (And on {} more lines.)", warning, more_lines);
}

}  // namespace

std::string line_quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    text = trimmed(text);
    return text.empty() ? "" : tr(" The line reads {}.", quote(text, longest));
}

Draft::Draft(std::size_t file_lines)
    : most_steps_(std::min(2 * file_lines + most_expanded_steps, most_steps)) {
    // Growing would, for a moment, hold a large program twice. Some lines make several steps.
    program_.steps.reserve(std::min(file_lines + file_lines / 8 + 16, most_steps));
    ask_for_huge_pages(program_.steps);
}

void Draft::insert(std::size_t index, const Action& action) {
    std::vector<Step>& steps = program_.steps;
    const std::uint32_t line = index < steps.size() ? steps[index].line : line_;
    steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(index), {action, line});
}

void Draft::add_mark(const Mark& mark) {
    if (program_.marks.size() >= most_marks) {
        throw Refusal(tr("The program has more than {} marks.", most_marks));
    }
    program_.marks.push_back(mark);
}

void Draft::warn(std::uint32_t line, std::string_view text) {
    const auto found = warnings_.find(text);
    if (found == warnings_.end()) {
        if (warnings_.size() < most_warnings) warnings_.emplace(text, Repeats{line, line});
    } else if (line > found->second.last_line) {  // a loop's turns are not more lines
        found->second.last_line = line;
        ++found->second.more_lines;
    }
}

void Draft::keep_quote() {
    constexpr std::size_t most_quotes = 1000;  // a refusal is for the first line of its kind
    if (program_.quotes.size() >= most_quotes || program_.quotes.contains(line_)) return;
    program_.quotes.emplace(line_, line_quote(text_));
}

Program Draft::finish() && {
    for (const auto& [text, repeats] : warnings_) {
        program_.warnings.push_back(
            {repeats.first_line, folded(translated(text), repeats.more_lines)});
    }
    std::ranges::sort(program_.warnings, {},
                      [](const Warning& each) { return std::tie(each.line, each.text); });
    std::vector<Step>& steps = program_.steps;
    if (steps.capacity() > steps.size() + steps.size() / 5) steps.shrink_to_fit();
    return std::move(program_);
}

void Draft::refuse_more_steps() const {
    if (most_steps_ == most_steps) {
        throw Refusal(tr("The program has more than {} moves. Split it.", most_steps));
    }
    throw Refusal(tr(
        "Loops and cycles make more than {} moves: one seems never to end. Check its condition or "
        "count.",
        most_expanded_steps));
}

}  // namespace reticle::gcode
