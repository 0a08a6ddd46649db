// Pages of text as numbered lines.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "core/gcode/syntax/pages.hpp"

namespace reticle::gcode {

/// Holds one page at a time, until it is told that the program may jump back.
class Lines {
public:
    /// A point between two lines.
    struct Place {
        std::size_t page = 0;
        std::size_t offset = 0;
        std::uint32_t lines_before = 0;
    };

    /// Goes through the file once, to count its lines and to refuse it if it is not text.
    explicit Lines(const ByteSource& source);

    /// The next line, without its end. It is valid until the next call.
    std::optional<std::string_view> next();
    /// Of the line last returned, from 1.
    std::uint32_t number() const { return place_.lines_before; }
    /// Right to within one.
    std::size_t count() const { return count_; }

    Place before_line() const { return last_read_; }
    Place after_line() const { return place_; }
    /// Lets go_to() return to the line last read, or to any after it.
    void keep_the_rest() { keeps_pages_ = true; }
    void go_to(Place place) { place_ = place; }

private:
    bool turn_page();

    Pages pages_;
    std::deque<std::string> held_{1};
    std::size_t count_ = 1;
    Place place_;
    Place last_read_;
    bool keeps_pages_ = false;
};

}  // namespace reticle::gcode
