#include "tests/core/gcode/helpers.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/refusal.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/reader.hpp"

namespace reticle::gcode {
namespace {

std::string as_file(std::string_view lines) {
    std::string text = "G21 G90 G17 F600\n" + std::string(lines);
    for (std::size_t at = 0; (at = text.find(" / ", at)) != std::string::npos;) text[++at] = '\n';
    return text;
}

double furthest_from(const std::vector<Vec3>& points, const std::vector<Vec3>& path) {
    constexpr double reach = 0.01;
    constexpr std::size_t segments_to_try = 40;
    double furthest = 0;
    std::size_t end = 1;
    for (std::size_t i = 1; i < points.size(); ++i) {
        for (const Vec3 point : {(points[i - 1] + points[i]) / 2, points[i]}) {
            const auto distance = [&](std::size_t to) {
                return distance_to_segment(point, path[to - 1], path[to]);
            };
            while (end < path.size() && distance(end) > reach) ++end;
            if (end >= path.size()) return infinity;
            double nearest = infinity;
            for (std::size_t to = end; to < path.size() && nearest > furthest; ++to) {
                if (to > end + segments_to_try && distance(to) > reach) break;
                nearest = std::min(nearest, distance(to));
            }
            furthest = std::max(furthest, nearest);
        }
    }
    return furthest;
}

}  // namespace

Program read(std::string_view lines, const ReadOptions& options) {
    return read_program(as_file(lines), options);
}

std::string refusal_of_file(std::string_view bytes, const ReadOptions& options) {
    try {
        read_program(bytes, options);
        return "accepted";
    } catch (const Refusal& refusal) {
        return refusal.told();
    }
}

std::string refusal_of(std::string_view lines, const ReadOptions& options) {
    return refusal_of_file(as_file(lines), options);
}

std::string warnings_of(const Program& program) {
    std::string text;
    for (const Warning& warning : program.warnings) text += warning.told() + "\n";
    return text;
}

std::vector<std::string> written_lines(const Program& program, Dialect dialect, std::size_t first) {
    Writer writer(std::make_shared<Program>(program), dialect, first, program.steps.size());
    std::vector<std::string> lines;
    while (const auto line = writer.next()) lines.push_back(line->text);
    return lines;
}

std::string written(const Program& program, Dialect dialect, std::size_t first) {
    const std::vector<std::string> lines = written_lines(program, dialect, first);
    const auto opening = 1 + std::ranges::count(grammar_of(dialect).opening, '\n');
    return fmt::to_string(fmt::join(lines.begin() + opening, lines.end(), " / "));
}

Program written_and_read_back(const Program& program, Dialect dialect) {
    return read_program(fmt::to_string(fmt::join(written_lines(program, dialect, 0), "\n")));
}

std::vector<Move> moves_of(const Program& program) {
    std::vector<Move> moves;
    for_each_move(program, [&](Vec3, const Move& move) { moves.push_back(move); });
    return moves;
}

std::vector<Vec3> path_of(const Program& program) {
    std::vector<Vec3> path;
    for_each_move(program, [&](Vec3 from, const Move& move) {
        if (move.is_arc()) {
            flatten_arc(from, move, 0.0001, path);
        } else if (move.known.x) {
            path.push_back(move.to);
        }
    });
    return path;
}

double distance_between(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
    return std::max(furthest_from(a, b), furthest_from(b, a));
}

}  // namespace reticle::gcode
