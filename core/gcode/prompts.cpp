#include "core/gcode/prompts.hpp"

#include <set>

#include "core/base/text.hpp"

namespace reticle::gcode {
namespace {

constexpr std::size_t longest_prompt = 240;
/// A post may put M5 or M6 between the message and the wait.
constexpr std::uint32_t lines_remembered = 3;

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::string_view comment_in(std::string_view line) {
    const std::size_t opening = line.find_first_of("(;");
    if (opening == std::string_view::npos) return {};
    std::string_view comment = line.substr(opening + 1);
    if (line[opening] == '(') comment = comment.substr(0, comment.rfind(')'));
    comment = trimmed(comment);
    return lower_case(comment.substr(0, 4)) == "msg," ? trimmed(comment.substr(4)) : comment;
}

bool is_only_a_comment(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \tNn0123456789");
    return first != std::string_view::npos && (line[first] == '(' || line[first] == ';');
}

std::string shortened(std::string_view text) {
    std::size_t end = std::min(text.size(), longest_prompt);
    while (end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80) ++end;
    return std::string(text.substr(0, end));
}

}  // namespace

std::map<std::uint32_t, std::string> find_prompts(std::string_view bytes, const Program& program) {
    std::set<std::uint32_t> waits;
    for (const Step& step : program.steps) {
        if (std::holds_alternative<Pause>(step.action) ||
            std::holds_alternative<ToolChange>(step.action))
            waits.insert(step.line);
    }
    if (waits.empty()) return {};

    std::map<std::uint32_t, std::string> prompts;
    const std::string text = as_plain_text(bytes);
    std::string_view rest = text;
    std::string_view said;
    std::uint32_t said_on = 0;
    for (std::uint32_t number = 1; number <= *waits.rbegin() && !rest.empty(); ++number) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        if (is_only_a_comment(line)) {
            said = comment_in(line);
            said_on = number;
        }
        if (!waits.contains(number)) continue;
        std::string_view prompt = comment_in(line);
        if (prompt.empty() && number - said_on <= lines_remembered) prompt = said;
        if (!prompt.empty()) prompts[number] = shortened(prompt);
    }
    return prompts;
}

}  // namespace reticle::gcode
