// A file's bytes as text, however it was saved.
#pragma once

#include <functional>
#include <string>
#include <utility>

namespace reticle::gcode {

inline constexpr std::size_t page_bytes = std::size_t{1} << 16U;

/// Appends to `text` the file's `page_bytes` from `offset` on: fewer at the end, and then none.
using ByteSource = std::function<void(std::size_t offset, std::string& text)>;

struct WideEncoding;

/// The text in pages of whole lines that end in LF, so that a large file is never all in memory.
/// G-code itself is ASCII, so no code page need be guessed: every other character comes out as
/// bytes above 0x7F, which only a comment may hold.
class Pages {
public:
    explicit Pages(ByteSource source) : source_(std::move(source)) {}

    /// Replaces `page`; false at the end. Refuses what is not text.
    bool next(std::string& page);

private:
    bool append_text(std::string& text);

    ByteSource source_;
    std::size_t offset_ = 0;
    const WideEncoding* wide_ = nullptr;
    std::string carried_;  ///< the start of a line that the page before did not finish
};

}  // namespace reticle::gcode
