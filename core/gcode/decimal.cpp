#include "core/gcode/decimal.hpp"

#include <fmt/format.h>

namespace reticle::gcode {
namespace {

constexpr long long ticks_per_unit = 10'000;

long long to_ticks(double value) {
    return std::llround(value * ticks_per_unit);
}

}  // namespace

double rounded(double value) {
    return static_cast<double>(to_ticks(value)) / ticks_per_unit;
}

Vec3 rounded(Vec3 point) {
    return {rounded(point.x), rounded(point.y), rounded(point.z)};
}

void append_axes(std::string& line, std::string_view letters, Axes axes, Vec3 values) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (axes[axis]) append_word(line, letters[axis], values[axis]);
    }
}

void append_word(std::string& line, char letter, double value) {
    const long long ticks = to_ticks(value);
    if (!line.empty()) line += ' ';
    line += letter;
    if (ticks < 0) line += '-';
    line += fmt::format_int(std::abs(ticks) / ticks_per_unit).c_str();

    long long fraction = std::abs(ticks) % ticks_per_unit;
    if (fraction != 0) line += '.';
    for (long long place = ticks_per_unit / 10; fraction != 0; place /= 10) {
        line += static_cast<char>('0' + fraction / place);
        fraction %= place;
    }
}

}  // namespace reticle::gcode
