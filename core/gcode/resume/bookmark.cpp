// Finding a step by its line or its place.
#include <algorithm>
#include <vector>

#include "core/gcode/arc.hpp"
#include "core/gcode/belief.hpp"
#include "core/gcode/resume.hpp"

namespace reticle::gcode {
namespace {

/// Passes this close are over the same place.
constexpr double same_place = 0.01;

bool begins_run(const std::vector<Step>& steps, std::size_t step, std::uint32_t line) {
    return steps[step].line == line && (step == 0 || steps[step - 1].line != line);
}

std::optional<std::uint32_t> first_line_from(const std::vector<Step>& steps, std::uint32_t line) {
    std::optional<std::uint32_t> first;
    for (const Step& step : steps) {
        if (step.line >= line && (!first || step.line < *first)) first = step.line;
    }
    return first;
}

double distance_from_above(Vec2 point, Vec3 from, const Move& move, std::vector<Vec3>& chords) {
    trace_move(from, move, same_place / 4, chords);
    double nearest = infinity;
    for (std::size_t i = 1; i < chords.size(); ++i) {
        nearest = std::min(nearest, distance_to_segment(point, chords[i - 1].xy(), chords[i].xy()));
    }
    return nearest;
}

}  // namespace

Bookmark bookmark_at(const Program& program, std::size_t step) {
    const std::vector<Step>& steps = program.steps;
    while (step < steps.size() && steps[step].line == 0) ++step;
    if (step >= steps.size()) {
        return {steps.empty() ? 1 : std::ranges::max(steps, {}, &Step::line).line + 1};
    }
    std::uint32_t runs = 0;
    for (std::size_t i = 0; i <= step; ++i) {
        if (begins_run(steps, i, steps[step].line)) ++runs;
    }
    return {steps[step].line, runs - 1};
}

std::size_t step_at(const Program& program, Bookmark bookmark) {
    const std::optional<std::uint32_t> line = first_line_from(program.steps, bookmark.line);
    if (!line) throw Refusal(tr("The program does nothing from this line on."), bookmark.line);
    std::uint32_t to_skip = line == bookmark.line ? bookmark.pass : 0;
    for (std::size_t i = 0; i < program.steps.size(); ++i) {
        if (begins_run(program.steps, i, *line) && to_skip-- == 0) return i;
    }
    throw Refusal(tr("The program does not run this line {} times.", bookmark.pass + 1ULL), *line);
}

std::optional<std::size_t> step_near(const Program& program, Vec2 point) {
    std::optional<std::size_t> nearest;
    double least = infinity;
    std::vector<Vec3> chords;
    Belief belief;
    for (std::size_t i = 0; i < program.steps.size(); ++i) {
        const Belief before = belief;
        belief.follow(program.steps[i].action);
        const auto* move = std::get_if<Move>(&program.steps[i].action);
        if (move == nullptr || move->motion == Motion::rapid || !move->known.x) continue;
        const bool is_blanked = belief.spindle.on() && belief.spindle.rpm == 0;
        if (is_blanked) continue;
        const Vec3 from = before.known.x ? start_of(*move, before.position) : move->to;
        const double distance = distance_from_above(point, from, *move, chords);
        if (distance >= least - same_place) continue;
        least = distance;
        nearest = i;
    }
    return nearest;
}

}  // namespace reticle::gcode
