// How much of a drawing is read. Counts are taken after blocks and `use` are expanded.
#pragma once

#include <cmath>
#include <cstddef>

namespace reticle::artwork {

inline constexpr std::size_t most_file_bytes = std::size_t{64} << 20U;
inline constexpr std::size_t most_expanded_bytes = std::size_t{128} << 20U;
inline constexpr std::size_t most_entities = 500'000;
inline constexpr std::size_t most_points = 8'000'000;  ///< with arcs counted as their chords
inline constexpr std::size_t most_nesting = 100;
inline constexpr std::size_t most_name_bytes = 255;
inline constexpr double most_coordinate = 1e7;

/// How many chords keep within `tolerance` of an arc of up to half a turn.
inline int chords_for(double chord, double bulge, double tolerance) {
    if (bulge == 0) return 1;
    const double half_sweep = 2 * std::atan(std::abs(bulge));
    const double radius = chord / (2 * std::sin(half_sweep));
    return 1 + static_cast<int>(std::fmin(half_sweep * std::sqrt(radius / (2 * tolerance)), 1e7));
}

}  // namespace reticle::artwork
