#include "core/gcode/text.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

struct WideEncoding {
    std::string_view mark;
    std::size_t width;
    std::size_t low_byte;  ///< where in a unit its ASCII is
};

// UTF-32 comes first, since its little-endian mark starts with UTF-16's.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"\xFF\xFE\0\0"sv, 4, 0},
    {"\0\0\xFE\xFF"sv, 4, 3},
    {"\xFF\xFE"sv, 2, 0},
    {"\xFE\xFF"sv, 2, 1},
}};

bool is_ascii(std::string_view unit, const WideEncoding& encoding) {
    for (std::size_t i = 0; i < unit.size(); ++i) {
        if (i != encoding.low_byte && unit[i] != '\0') return false;
    }
    return static_cast<unsigned char>(unit[encoding.low_byte]) < 0x80;
}

/// Without a byte-order mark, a program still gives itself away by its first two characters.
bool opens_with_ascii(std::string_view bytes, const WideEncoding& encoding) {
    const auto is_character = [&](std::size_t at) {
        return is_ascii(bytes.substr(at, encoding.width), encoding) &&
               bytes[at + encoding.low_byte] != '\0';
    };
    return bytes.size() >= 2 * encoding.width && is_character(0) && is_character(encoding.width);
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
    if (bytes.size() % encoding.width != 0 && bytes.back() != '\x1A') {
        throw Refusal("The file ends in the middle of a character. Save or copy it again.");
    }
    if (bytes.starts_with(encoding.mark)) bytes.remove_prefix(encoding.width);
    std::string text(bytes.size() / encoding.width, '\0');
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view unit = bytes.substr(i * encoding.width, encoding.width);
        text[i] = is_ascii(unit, encoding) ? unit[encoding.low_byte] : '\x80';
    }
    return text;
}

/// DOS closes a file with Ctrl-Z, and tape programs pad it with zeros.
std::string_view without_padding(std::string_view text) {
    return text.substr(0, text.find_last_not_of("\x1A\0\r\n"sv) + 1);
}

/// CR LF, and the CR CR LF that a second conversion makes of it, are one line end each.
std::size_t line_end_size(std::string_view text) {
    if (text.starts_with("\r\n")) return 2;
    if (text.starts_with("\r\r\n")) return 3;
    return text.empty() ? 0 : 1;
}

}  // namespace

Lines::Lines(std::string_view bytes) : rest_(bytes) {
    if (bytes.size() > most_file_bytes) {
        throw Refusal(
            fmt::format("The program is larger than the limit of {} MB.", most_file_bytes >> 20U));
    }
    const auto* wide = std::ranges::find_if(wide_encodings, [&](const WideEncoding& encoding) {
        return bytes.starts_with(encoding.mark) || opens_with_ascii(bytes, encoding);
    });
    if (wide != wide_encodings.end()) {
        narrowed_ = narrow(bytes, *wide);
        rest_ = narrowed_;
    }
    rest_ = without_padding(rest_);
    if (rest_.find('\0') != std::string_view::npos) {
        throw Refusal("This is a binary file, not G-code. Choose the file that your CAM posted.");
    }
}

std::optional<std::string_view> Lines::next() {
    if (rest_.empty()) return std::nullopt;
    ++number_;
    // Files that were joined together have a mark at each joint.
    while (rest_.starts_with(utf8_mark)) rest_.remove_prefix(utf8_mark.size());

    const auto* end = std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; });
    const std::string_view line(rest_.begin(), end);
    if (line.size() > most_line_characters) {
        throw Refusal(fmt::format("The line is longer than the limit of {} characters.",
                                  most_line_characters),
                      number_);
    }
    rest_.remove_prefix(line.size());
    rest_.remove_prefix(line_end_size(rest_));
    return line;
}

std::size_t Lines::estimate_remaining() const {
    return static_cast<std::size_t>(std::ranges::count(rest_, '\n')) + 1;
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 32;
    std::string shown(text.substr(0, longest));
    std::ranges::replace_if(shown, is_blank, ' ');
    std::ranges::replace_if(shown, [](char c) { return c < ' ' || c > '~'; }, '?');
    return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

}  // namespace reticle::gcode
