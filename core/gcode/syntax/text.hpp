// The characters of G-code, whatever the locale.
#pragma once

#include <string>
#include <string_view>

namespace reticle::gcode {

inline bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

inline char to_upper(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

inline bool is_letter(char c) {
    return to_upper(c) >= 'A' && to_upper(c) <= 'Z';
}

inline std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

inline std::size_t skip_blanks(std::string_view text, std::size_t at) {
    while (at < text.size() && is_blank(text[at])) ++at;
    return at;
}

/// As names are compared: in upper case, and without blanks.
std::string as_name(std::string_view text);

/// A piece of the user's file made fit for a message: short, in quotes, and printable ASCII.
std::string quote(std::string_view text, std::size_t longest = 32);

}  // namespace reticle::gcode
