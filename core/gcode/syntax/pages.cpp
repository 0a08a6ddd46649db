#include "core/gcode/syntax/pages.hpp"

#include <algorithm>
#include <array>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {

struct WideEncoding {
    std::string_view mark;
    std::size_t width;
    std::size_t low_byte;  ///< where in a unit its ASCII is
};

namespace {

using namespace std::string_view_literals;

/// DOS closes a file with Ctrl-Z, and tape programs pad it with zeros.
constexpr std::string_view padding = "\x1A\0\r\n"sv;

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
        throw Refusal(tr("The file ends in the middle of a character. Save or copy it again."));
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

/// Where the last line starts. It may be incomplete, and what follows it may be padding.
std::size_t start_of_last_line(std::string_view text) {
    const std::size_t last = text.find_last_not_of(padding);
    const std::size_t start = last == std::string::npos ? 0 : text.find_last_of("\r\n", last) + 1;
    // So much is no line and no padding. Let it be judged as it is, rather than pile up.
    return text.size() - start > 2 * page_bytes ? text.size() : start;
}

}  // namespace

bool Pages::next(std::string& page) {
    for (bool has_more = true; has_more;) {
        page = carried_;
        has_more = append_text(page);
        const std::size_t end =
            has_more ? start_of_last_line(page) : page.find_last_not_of(padding) + 1;
        carried_.assign(page, has_more ? end : page.size());
        page.resize(end);
        if (page.find('\0') != std::string::npos) {
            throw Refusal(
                tr("This is a binary file, not G-code. Choose the file that your CAM posted."));
        }
        unify_line_ends(page);
        if (!page.empty()) return true;
    }
    return false;
}

bool Pages::append_text(std::string& text) {
    const std::size_t before = text.size();
    source_(offset_, text);
    const std::string_view bytes = std::string_view(text).substr(before);
    if (bytes.empty()) return false;
    if (offset_ == 0) wide_ = encoding_of(bytes);
    offset_ += bytes.size();
    if (offset_ > most_file_bytes) {
        throw Refusal(tr("The program is larger than the limit of {} MB.", most_file_bytes >> 20U));
    }
    if (wide_ != nullptr) text.replace(before, bytes.size(), narrow(bytes, *wide_));
    return true;
}

}  // namespace reticle::gcode
