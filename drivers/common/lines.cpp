#include "drivers/common/lines.hpp"

#include <algorithm>
#include <utility>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle {
namespace {

constexpr std::size_t longest_reply = 1024;
constexpr std::string_view numerals = "-.0123456789";

std::string without_comments(std::string_view line) {
    std::string code;
    bool in_comment = false;
    for (const char c : line) {
        if (c == ';' && !in_comment) break;
        if (c == '(' || in_comment) {
            in_comment = c != ')';
        } else {
            code += c == '\t' ? ' ' : c;
        }
    }
    code.erase(code.find_last_not_of(" \r") + 1);
    code.erase(0, code.find_first_not_of(' '));
    return code;
}

}  // namespace

std::vector<std::string> LineSplitter::take(std::string_view bytes) {
    std::vector<std::string> lines;
    for (const char byte : bytes) {
        if (byte == '\n' || partial_.size() >= longest_reply) {
            lines.push_back(std::exchange(partial_, {}));
        } else if (byte != '\r') {
            partial_ += byte;
        }
    }
    return lines;
}

std::vector<std::string> fit_for_wire(const std::vector<std::string>& typed,
                                      std::string_view reserved) {
    std::vector<std::string> lines;
    for (const std::string& each : typed) {
        std::string line = without_comments(each);
        if (std::ranges::any_of(line, [](unsigned char c) { return c < ' ' || c > '~'; })) {
            throw Refusal(tr("'{}' holds a character that is not plain ASCII. Nothing was sent.",
                             printable(line)));
        }
        if (const std::size_t at = line.find_first_of(reserved); at != std::string::npos) {
            throw Refusal(tr("The controller would misread the {} in '{}'. Nothing was sent.",
                             line[at], printable(line)));
        }
        if (!line.empty()) lines.push_back(std::move(line));
    }
    return lines;
}

void require_length(std::string_view line, std::size_t longest) {
    if (line.size() <= longest) return;
    throw Refusal(
        tr("'{}' is longer than the {} characters that the controller takes. Nothing was sent.",
           printable(line, 20), longest));
}

std::string compact(std::string_view line) {
    std::string result;
    for (const char c : line) {
        if (c != ' ') result += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
    return result;
}

std::optional<double> plain_number(std::string_view text) {
    return text.find_first_not_of(numerals) == std::string_view::npos ? to_number(text)
                                                                      : std::nullopt;
}

std::optional<std::vector<Word>> words_of(std::string_view line) {
    const std::string text = compact(line);
    std::vector<Word> words;
    for (std::size_t at = 0; at < text.size();) {
        const char letter = text[at++];
        if (text[at] == '+') ++at;
        const std::size_t end = std::min(text.find_first_not_of(numerals, at), text.size());
        const std::optional<double> value = to_number(std::string_view(text).substr(at, end - at));
        if (letter < 'A' || letter > 'Z' || !value) return std::nullopt;
        words.push_back({letter, *value});
        at = end;
    }
    return words;
}

std::optional<double> value_of(const std::vector<Word>& words, char letter) {
    const auto found = std::ranges::find(words, letter, &Word::letter);
    return found == words.end() ? std::nullopt : std::optional(found->value);
}

}  // namespace reticle
