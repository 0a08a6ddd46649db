// A number as G-code spells it.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/gcode/syntax/text.hpp"

namespace reticle::gcode {

struct Number {
    double value = 0;
    std::size_t end = 0;
    bool has_digits = false;
};

/// Digits with at most one point, and no exponent: E is a word of its own. Fifteen digits and
/// their power of ten are both exact in a double, so the one division rounds correctly.
/// A whole part of more digits than that comes out as infinity.
inline Number read_unsigned(std::string_view code, std::size_t start) {
    constexpr std::int64_t most_exact = 100'000'000'000'000;
    std::int64_t digits = 0;
    std::int64_t scale = 1;
    std::size_t at = start;
    for (; at < code.size() && is_digit(code[at]); ++at) {
        if (digits >= most_exact) scale = 0;
        if (scale != 0) digits = digits * 10 + (code[at] - '0');
    }
    if (at == code.size() || code[at] != '.') {
        return {static_cast<double>(digits) / static_cast<double>(scale), at, at > start};
    }
    for (++at; at < code.size() && is_digit(code[at]); ++at) {
        if (digits >= most_exact || scale > most_exact) continue;
        digits = digits * 10 + (code[at] - '0');
        scale *= 10;
    }
    return {static_cast<double>(digits) / static_cast<double>(scale), at, at > start + 1};
}

}  // namespace reticle::gcode
