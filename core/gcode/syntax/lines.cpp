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

Lines::Lines(const ByteSource& source) : pages_(source) {
    std::string page;
    for (Pages all(source); all.next(page);) count_ += count_line_ends(page);
}

std::optional<std::string_view> Lines::next() {
    while (place_.offset >= held_[place_.page].size()) {
        if (!turn_page()) return std::nullopt;
    }
    std::string_view line = std::string_view(held_[place_.page]).substr(place_.offset);
    last_read_ = place_;
    line = line.substr(0, line.find('\n'));
    place_.offset += line.size() + 1;
    ++place_.lines_before;
    // Files that were joined together have a mark at each joint.
    while (line.starts_with(utf8_mark)) line.remove_prefix(utf8_mark.size());
    return line;
}

bool Lines::turn_page() {
    if (!keeps_pages_) {
        place_.offset = 0;
        return pages_.next(held_.front());
    }
    if (place_.page + 1 == held_.size()) {
        std::string page;
        if (!pages_.next(page)) return false;
        held_.push_back(std::move(page));
    }
    place_ = {place_.page + 1, 0, place_.lines_before};
    return true;
}

}  // namespace reticle::gcode
