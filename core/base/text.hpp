// Small helpers for text that came from outside.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reticle {

/// Safe to quote in a message or a log: short, and with '?' for all but printable ASCII.
std::string printable(std::string_view text, std::size_t most = 60);

/// A text file's bytes as UTF-8 with LF line ends and no byte-order mark or closing Ctrl-Z. UTF-16
/// is converted. A code page is read as Latin-1, which can spoil only comments and names.
std::string as_plain_text(std::string_view bytes);

std::string lower_case(std::string_view text);

std::vector<std::string_view> split(std::string_view text, char separator);

/// The whole of `text` as a finite number, whatever the locale.
std::optional<double> to_number(std::string_view text);

/// "1:05" or "2:03:40".
std::string clock_time(double seconds);

}  // namespace reticle
