#include "core/gcode/draft.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {

Draft::Draft(std::size_t expected_steps) {
    // Growing would, for a moment, hold a large program twice. Some lines make several steps.
    program_.steps.reserve(std::min(expected_steps + expected_steps / 8 + 16, most_steps));
}

void Draft::add(const Action& action) {
    if (program_.steps.size() >= most_steps) {
        throw Refusal(fmt::format("The program has more than {} moves. Split it.", most_steps));
    }
    program_.steps.push_back({action, line_});
}

void Draft::insert(std::size_t index, const Action& action) {
    std::vector<Step>& steps = program_.steps;
    const std::uint32_t line = index < steps.size() ? steps[index].line : line_;
    steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(index), {action, line});
}

void Draft::add_mark(const Mark& mark) {
    if (program_.marks.size() >= most_marks) {
        throw Refusal(fmt::format("The program has more than {} marks.", most_marks));
    }
    program_.marks.push_back(mark);
}

void Draft::warn(std::uint32_t line, std::string_view text) {
    for (std::size_t i = 0; i < repeats_.size(); ++i) {
        if (program_.warnings[i].text == text) {
            ++repeats_[i];
            return;
        }
    }
    program_.warnings.push_back({line, std::string(text)});
    repeats_.push_back(0);
}

Program Draft::finish() && {
    for (std::size_t i = 0; i < repeats_.size(); ++i) {
        if (repeats_[i] == 0) continue;
        program_.warnings[i].text +=
            fmt::format(" (And on {} more line{}.)", repeats_[i], repeats_[i] == 1 ? "" : "s");
    }
    std::ranges::sort(program_.warnings, {},
                      [](const Warning& each) { return std::tie(each.line, each.text); });
    return std::move(program_);
}

}  // namespace reticle::gcode
