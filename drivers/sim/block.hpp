// The simulated controller's own reading of one line. It shares nothing with core/gcode, so that
// it can catch that code's mistakes.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/geometry/vec.hpp"

namespace reticle::sim {

/// Thrown for a line that GRBL answers with `error:N`.
struct Rejected {
    int code = 0;
};

/// Codes are in tenths, so G38.2 is 382. Each member is one modal group.
struct Block {
    std::optional<int> motion, plane, units, distance, feed_mode, system, other, tool_length;
    std::optional<int> flow, spindle, coolant, tool_change;
    std::array<std::optional<double>, 26> words;

    const std::optional<double>& word(char letter) const {
        return words.at(static_cast<std::size_t>(letter - 'A'));
    }
    const std::optional<double>& axis(std::size_t index) const { return word("XYZ"[index]); }
    bool has_axes() const { return axis(0) || axis(1) || axis(2); }
    /// G10, G28, G30, G92 and G43.1 take the axis words away from the motion mode.
    bool lends_axes() const {
        return other == 100 || other == 280 || other == 300 || other == 920 || tool_length == 431;
    }
};

/// `line` is in capitals, without spaces or comments.
Block read_block(std::string_view line);

/// Takes a number off the front of `text`.
double take_number(std::string_view& text);

/// The chords of a G2 or G3, checked as GRBL checks them. `unit` is millimetres a unit.
std::vector<Vec3> arc_chords(const Block& block, Vec3 from, Vec3 to, bool clockwise, int plane,
                             double unit, double tolerance);

}  // namespace reticle::sim
