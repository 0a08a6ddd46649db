// How large a program may be. Beyond these a file is a mistake, not a job.
#pragma once

#include <cstddef>

namespace reticle::gcode {

inline constexpr std::size_t most_file_bytes = std::size_t{512} << 20U;
inline constexpr std::size_t most_line_characters = 10'000;
inline constexpr std::size_t most_steps = 20'000'000;
inline constexpr std::size_t most_marks = 1000;
inline constexpr std::size_t most_warnings = 1000;  ///< different ones; a loop can make any number

// A short file can ask for endless work. These stop it in about a second.
/// Steps that loops, calls and cycles may add, beyond two for each line of the file.
inline constexpr std::size_t most_expanded_steps = 2'000'000;
/// Of the lines that loops and calls read again. A short line counts as `least_line_cost`.
inline constexpr std::size_t most_repeated_characters = 100'000'000;
inline constexpr std::size_t least_line_cost = 20;
inline constexpr std::size_t most_nesting = 100;   ///< of calls and loops, and of brackets
inline constexpr std::size_t most_names = 10'000;  ///< of subprograms, and of parameters in a scope
inline constexpr double most_repeats = 1e6;        ///< in one L, K, P or `repeat`

/// The numbers are bounded so that no written line reaches GRBL's limit of 80 characters.
inline constexpr double most_distance = 99'999;  ///< mm from zero on any axis, or along one arc
inline constexpr double most_degrees = 9'999'999;
inline constexpr double least_feed = 0.001;  ///< mm/min
inline constexpr double most_feed = 1e8;
inline constexpr double most_rpm = 1e6;
inline constexpr double most_dwell_seconds = 1e5;
inline constexpr double most_tool_number = 99'999;

}  // namespace reticle::gcode
