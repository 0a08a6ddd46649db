// Short ways to spell, write and measure programs in tests. A ' / ' separates lines.
#pragma once

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "core/gcode/program.hpp"
#include "core/gcode/read_options.hpp"
#include "core/gcode/writer.hpp"

namespace reticle::gcode {

/// Reads `lines` after a line 1 that says G21 G90 G17 F600.
Program read(std::string_view lines, const ReadOptions& options = {});

/// "Line N: why" for a file of exactly these bytes; "accepted" if there is no refusal.
std::string refusal_of_file(std::string_view bytes, const ReadOptions& options = {});
/// The same for what read() is given.
std::string refusal_of(std::string_view lines, const ReadOptions& options = {});

/// All of them, as they are told, one a line.
std::string warnings_of(const Program& program);

std::vector<std::string> written_lines(const Program& program, Dialect dialect, std::size_t first);
/// The lines after the opening modes, joined by " / ".
std::string written(const Program& program, Dialect dialect = Dialect::grbl, std::size_t first = 0);
Program written_and_read_back(const Program& program, Dialect dialect);

std::vector<Move> moves_of(const Program& program);

/// The whole path, with arcs in chords that stay within 0.0001 mm.
std::vector<Vec3> path_of(const Program& program);
/// How far either path strays from the other, taking each in order. Infinity beyond 0.01 mm.
double distance_between(const std::vector<Vec3>& a, const std::vector<Vec3>& b);

inline bool near(Vec3 a, Vec3 b, double tolerance = 1e-9) {
    return length(a - b) <= tolerance;
}

inline bool says(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

inline double uniform(std::mt19937& random, double least, double most) {
    return std::uniform_real_distribution(least, most)(random);
}

}  // namespace reticle::gcode
