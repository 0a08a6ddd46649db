// A file's bytes as text, however it was saved.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace reticle::gcode {

inline constexpr std::size_t page_bytes = std::size_t{1} << 20U;

/// Appends the file's next `page_bytes` to its argument: fewer at the end, and then none.
using ByteSource = std::function<void(std::string&)>;

/// The text in pages of whole lines that end in LF, so that it can be freed as it is read.
/// G-code itself is ASCII, so no code page need be guessed: every other character comes out as
/// bytes above 0x7F, which only a comment may hold. Refuses what is not text, as soon as it shows.
std::vector<std::string> read_pages(const ByteSource& append_bytes);

}  // namespace reticle::gcode
