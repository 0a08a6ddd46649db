// How large a program may be. Beyond these a file is a mistake, not a job.
#pragma once

#include <cstddef>

namespace reticle::gcode {

inline constexpr std::size_t most_file_bytes = std::size_t{512} << 20U;
inline constexpr std::size_t most_line_characters = 10'000;
inline constexpr std::size_t most_steps = 20'000'000;
inline constexpr std::size_t most_marks = 1000;

/// The numbers are bounded so that no written line reaches GRBL's limit of 80 characters.
inline constexpr double most_distance = 99'999;  ///< mm from zero on any axis, or along one arc
inline constexpr double least_feed = 0.001;      ///< mm/min
inline constexpr double most_feed = 1e6;
inline constexpr double most_rpm = 1e6;
inline constexpr double most_dwell_seconds = 1e5;
inline constexpr double most_tool_number = 99'999;

}  // namespace reticle::gcode
