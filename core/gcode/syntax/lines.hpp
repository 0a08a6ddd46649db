// Pages of text as numbered lines.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reticle::gcode {

/// Frees each page once it is read, so that a large file and its moves are never both in memory.
class Lines {
public:
    /// A point between two lines.
    struct Place {
        std::size_t page = 0;
        std::size_t offset = 0;
        std::uint32_t lines_before = 0;
    };

    explicit Lines(std::vector<std::string> pages);

    /// The next line, without its end. It is valid until the next call.
    std::optional<std::string_view> next();
    /// Of the line last returned, from 1.
    std::uint32_t number() const { return place_.lines_before; }
    /// Right to within one.
    std::size_t count() const { return count_; }

    Place place() const { return place_; }
    /// Lets go_to() return to the line last read, or to any after it.
    void keep_the_rest() { keeps_pages_ = true; }
    void go_to(Place place) { place_ = place; }

private:
    std::vector<std::string> pages_;
    std::size_t count_ = 1;
    Place place_;
    bool keeps_pages_ = false;
};

}  // namespace reticle::gcode
