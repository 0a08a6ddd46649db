// A file's bytes as lines of text, however it was saved.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace reticle::gcode {

/// G-code itself is ASCII, so no code page need be guessed: every other character comes out as
/// bytes above 0x7F, which only a comment may hold.
class Lines {
public:
    /// `bytes` must outlive this. Refuses what is not text.
    explicit Lines(std::string_view bytes);
    Lines(const Lines&) = delete;
    Lines& operator=(const Lines&) = delete;

    /// The next line, without its end.
    std::optional<std::string_view> next();
    /// Of the line last returned, from 1.
    std::uint32_t number() const { return number_; }
    std::size_t estimate_remaining() const;

private:
    std::string narrowed_;  ///< the text, where the file is UTF-16 or UTF-32
    std::string_view rest_;
    std::uint32_t number_ = 0;
};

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

/// A piece of the user's file made fit for a message: short, in quotes, and printable ASCII.
std::string quote(std::string_view text);

}  // namespace reticle::gcode
