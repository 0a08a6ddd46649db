#include "core/base/text.hpp"

#include <bit>
#include <charconv>
#include <cmath>
#include <memory>

#include <fmt/core.h>

namespace reticle {
namespace {

void append_utf8(std::string& text, char32_t code) {
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const unsigned lead = more == 0 ? 0 : 0xFF80U >> more;
    text += static_cast<char>(lead | code >> (6 * more));
    for (unsigned i = more; i-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

bool is_utf8(std::string_view bytes) {
    int owed = 0;
    for (const char c : bytes) {
        const int lead = std::countl_one(static_cast<unsigned char>(c));
        if ((lead == 1) != (owed > 0) || lead > 4) return false;
        owed = lead > 1 ? lead - 1 : std::max(owed - 1, 0);
    }
    return owed == 0;
}

std::string from_narrow(std::string_view bytes) {
    if (is_utf8(bytes)) return std::string(bytes);
    std::string text;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        append_utf8(text, byte >= 0x80 && byte < 0xA0 ? U'?' : byte);
    }
    return text;
}

std::string from_utf16(std::string_view bytes, std::size_t high_byte) {
    const auto unit = [&](std::size_t at) {
        return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + high_byte]) << 8U |
                                     static_cast<unsigned char>(bytes[at + 1 - high_byte]));
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if (code >> 10U == 0x36 && at + 3 < bytes.size()) {
            at += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
        }
        append_utf8(text, code);
    }
    return text;
}

}  // namespace

std::string as_plain_text(std::string_view bytes) {
    const std::size_t zero = bytes.substr(0, 2).find('\0');
    const bool big_endian = bytes.starts_with("\xFE\xFF") || zero == 0;
    const bool little_endian = bytes.starts_with("\xFF\xFE") || zero == 1;
    const std::string utf8 =
        big_endian || little_endian ? from_utf16(bytes, big_endian ? 0 : 1) : from_narrow(bytes);

    std::string text;
    for (std::size_t i = utf8.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < utf8.size(); ++i) {
        if (utf8[i] != '\r' || utf8[i + 1] != '\n') text += utf8[i] == '\r' ? '\n' : utf8[i];
    }
    if (text.ends_with('\x1A')) text.pop_back();
    return text;
}

std::string printable(std::string_view text, std::size_t most) {
    std::string result(text.substr(0, most));
    for (char& c : result) {
        if (c < ' ' || c > '~') c = '?';
    }
    return text.size() > most ? result + "..." : result;
}

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::optional<double> to_number(std::string_view text) {
    double value = 0;
    const char* first = std::to_address(text.begin());
    const char* last = first + text.size();
    const auto [end, error] = std::from_chars(first, last, value);
    if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
    return value;
}

std::string clock_time(double seconds) {
    const long long whole = std::llround(std::fmax(seconds, 0));
    if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace reticle
