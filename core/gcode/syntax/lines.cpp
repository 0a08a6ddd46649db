#include "core/gcode/syntax/lines.hpp"

#include <algorithm>

namespace reticle::gcode {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// In runs of a fixed length, which the compiler turns into vector instructions.
std::size_t count_line_ends(std::string_view text) {
    constexpr std::size_t run = 128;
    std::size_t count = 0;
    for (; text.size() >= run; text.remove_prefix(run)) {
        std::uint8_t in_run = 0;
        for (std::size_t i = 0; i < run; ++i) in_run += static_cast<std::uint8_t>(text[i] == '\n');
        count += in_run;
    }
    return count + static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

}  // namespace

Lines::Lines(std::vector<std::string> pages) : pages_(std::move(pages)) {
    for (const std::string& page : pages_) count_ += count_line_ends(page);
}

std::optional<std::string_view> Lines::next() {
    if (place_.page < pages_.size() && place_.offset >= pages_[place_.page].size()) {
        if (!keeps_pages_) std::string().swap(pages_[place_.page]);
        ++place_.page;
        place_.offset = 0;
    }
    if (place_.page >= pages_.size()) return std::nullopt;

    std::string_view line = std::string_view(pages_[place_.page]).substr(place_.offset);
    line = line.substr(0, line.find('\n'));
    place_.offset += line.size() + 1;
    ++place_.lines_before;
    // Files that were joined together have a mark at each joint.
    while (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
    return line;
}

}  // namespace reticle::gcode
