#include "core/gcode/syntax/pages.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

using namespace std::string_view_literals;

/// DOS closes a file with Ctrl-Z, and tape programs pad it with zeros.
constexpr std::string_view padding = "\x1A\0\r\n"sv;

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

/// Null for a file of single bytes.
const WideEncoding* encoding_of(std::string_view bytes) {
    const auto* found = std::ranges::find_if(wide_encodings, [&](const WideEncoding& encoding) {
        return bytes.starts_with(encoding.mark) || opens_with_ascii(bytes, encoding);
    });
    return found == wide_encodings.end() ? nullptr : found;
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
    if (bytes.size() % encoding.width != 0 && bytes.back() != '\x1A') {
        throw Refusal("The file ends in the middle of a character. Save or copy it again.");
    }
    std::string text;
    for (; bytes.size() >= encoding.width; bytes.remove_prefix(encoding.width)) {
        const std::string_view unit = bytes.substr(0, encoding.width);
        if (unit != encoding.mark)
            text += is_ascii(unit, encoding) ? unit[encoding.low_byte] : '\x80';
    }
    return text;
}

/// CR LF, and the CR CR LF that a second conversion makes of it, are one line end each.
void unify_line_ends(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (std::string_view rest = std::string_view(text).substr(kept); !rest.empty();) {
        rest.remove_prefix(rest.starts_with("\r\n") ? 2 : rest.starts_with("\r\r\n") ? 3 : 1);
        const std::string_view line = rest.substr(0, rest.find('\r'));
        text[kept++] = '\n';
        std::char_traits<char>::move(&text[kept], line.data(), line.size());
        kept += line.size();
        rest.remove_prefix(line.size());
    }
    text.resize(kept);
}

void add_page(std::string text, std::vector<std::string>& pages) {
    if (text.find('\0') != std::string::npos) {
        throw Refusal("This is a binary file, not G-code. Choose the file that your CAM posted.");
    }
    unify_line_ends(text);
    if (!text.empty()) pages.push_back(std::move(text));
}

/// Cuts off the last line, which may be incomplete, with any padding behind it.
std::string take_last_line(std::string& text) {
    const std::size_t last = text.find_last_not_of(padding);
    const std::size_t start = last == std::string::npos ? 0 : text.find_last_of("\r\n", last) + 1;
    // So much is no line and no padding. Let it be judged as it is, rather than pile up.
    if (text.size() - start > page_bytes) return {};
    std::string line = text.substr(start);
    text.resize(start);
    return line;
}

}  // namespace

std::vector<std::string> read_pages(const ByteSource& append_bytes) {
    std::vector<std::string> pages;
    const WideEncoding* wide = nullptr;
    std::string text;
    for (std::size_t total = 0;;) {
        const std::size_t carried = text.size();
        append_bytes(text);
        const std::string_view bytes = std::string_view(text).substr(carried);
        if (bytes.empty()) break;
        if (total == 0) wide = encoding_of(bytes);
        total += bytes.size();
        if (total > most_file_bytes) {
            throw Refusal(fmt::format("The program is larger than the limit of {} MB.",
                                      most_file_bytes >> 20U));
        }
        if (wide != nullptr) text = text.substr(0, carried) + narrow(bytes, *wide);
        std::string last_line = take_last_line(text);
        add_page(std::exchange(text, std::move(last_line)), pages);
    }
    text.resize(text.find_last_not_of(padding) + 1);
    add_page(std::move(text), pages);
    return pages;
}

}  // namespace reticle::gcode
