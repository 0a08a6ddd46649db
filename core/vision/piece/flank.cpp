#include "core/vision/piece/flank.hpp"

#include "core/vision/least_squares.hpp"

namespace reticle::vision::piece {
namespace {

/// In pixels of the plan.
constexpr double least_wall = 3;
constexpr double clear_of_blur = 3.5;

constexpr double widest_slot = 24;
constexpr double longest_shadow = 2.5;  // heights, from a lamp 22 degrees up

double slack_for(double wall, double pixel) {
    return 1.2 * pixel + 0.05 * wall;
}

CrossSection section_near(const Plan& plan, std::span<const EdgePoint> points, double wall) {
    return {plan, points, -1.7 * wall - 14 * plan.pixel(), 1.1 * wall + 8 * plan.pixel()};
}

/// What lies behind the strip that begins at the points and runs inward, if it ends within `depth`.
std::optional<Colour> behind_strip(const Plan& plan, std::span<const EdgePoint> points,
                                   double depth, double least_strength) {
    const double clear = clear_of_blur * plan.pixel();
    std::vector<EdgePoint> some;
    for (std::size_t i = 0; i < points.size(); i += 3)
        some.push_back({points[i].at, -points[i].outward});
    const CrossSection section(plan, some, 0, depth + 4 * clear);
    for (const Step& step : section.steps()) {
        if (step.beyond < 2 * plan.pixel() || step.beyond > depth || step.strength < least_strength)
            continue;
        const Colour strip = section.colour_at(std::min(step.beyond / 2, clear));
        const Colour behind = section.colour_between(step.beyond + clear, step.beyond + 3 * clear);
        if (!alike(strip, behind, 0.08)) return behind;
    }
    return std::nullopt;
}

/// Whether dark things cross one side of the line, and not the other.
bool ends_here(const Plan& plan, std::span<const EdgePoint> points, double crossed, double plain) {
    std::vector<Vec2> lumas;
    for (const EdgePoint& point : points) {
        const auto first = plan.colour_at(moved_out(point, crossed).at);
        const auto second = plan.colour_at(moved_out(point, plain).at);
        if (first && second) lumas.push_back({(*first)[0], (*second)[0]});
    }
    const Vec2 usual{median_of(lumas, &Vec2::x), median_of(lumas, &Vec2::y)};
    std::size_t dark = 0;
    std::size_t ending = 0;
    for (const Vec2 luma : lumas) {
        if (luma.x > 0.65 * usual.x - 4) continue;
        ++dark;
        if (std::abs(luma.y - usual.y) < 4 + 0.12 * usual.y) ++ending;
    }
    return ending >= std::max<std::size_t>(3, lumas.size() / 14) && 2 * ending > dark;
}

void look_at_walls(const CrossSection& section, double wall, double other_wall, double pixel,
                   Flank& flank) {
    const Step own = section.step_at(0, 1.5 * pixel);
    flank.wall_due = wall > (least_wall + 1) * pixel;
    if (wall > least_wall * pixel) {
        const Step foot = section.step_at(own.beyond + wall, slack_for(wall, pixel));
        flank.walled = foot.strength > 0.04 * own.strength;
        const double top = top_step(section, own, wall, pixel).strength;
        flank.is_foot = top > (flank.walled ? 0.3 * own.strength : 0);
    }
    for (const Step& step : section.steps()) {
        const double width = own.beyond - step.beyond;
        // With a wrong height a wall has another width; and one may be mistaken from its top.
        const bool wall_wide = (!flank.walled && width < 1.6 * wall) ||
                               std::abs(width - other_wall) < slack_for(other_wall, pixel);
        if (width < 2 * pixel || !wall_wide || step.strength < 0.3 * own.strength) continue;
        const Colour further =
            section.colour_between(step.beyond - 9 * pixel, step.beyond - 3 * pixel);
        if (!alike(section.colour_at(own.beyond - width / 2), further, 0.08)) flank.is_band = true;
    }
}

}  // namespace

double Flank::merit() const {
    double merit = walled ? 1.5 : wall_due ? -0.75 : 0;
    if (hides) merit += 2;
    if (hidden) merit -= 1.5;
    if (is_shadow) merit -= 3;
    if (is_slot) merit -= 2;
    if (beside_slot) merit -= 1;
    return merit;
}

Colour face_at(const Plan& plan, std::span<const EdgePoint> points) {
    std::vector<Colour> colours;
    for (const EdgePoint& point : points) {
        if (const auto colour = plan.colour_at(moved_out(point, -clear_of_blur * plan.pixel()).at))
            colours.push_back(*colour);
    }
    return colours.empty() ? Colour{} : median_colour(colours);
}

Step top_step(const CrossSection& section, const Step& foot, double wall, double pixel) {
    if (wall < least_wall * pixel) return {};
    const Step top = section.step_at(foot.beyond - wall, slack_for(wall, pixel));
    // A line of grain, or a JPEG's ringing, is a step too, but leaves the colour as it was.
    const double width = std::clamp(wall - 3 * pixel, 1.5 * pixel, 10 * pixel);
    const double change =
        magnitude(section.colour_between(top.beyond + pixel, top.beyond + width) -
                  section.colour_between(top.beyond - pixel, top.beyond - 10 * pixel));
    const double least = wall < 6 * pixel ? 0.1 : 0.02;
    return top.strength > least * foot.strength && change > std::max(2.0, top.strength) ? top
                                                                                        : Step{};
}

Flank flank_of(const Plan& plan, const Line& line, const Segment& part) {
    const std::vector<EdgePoint> points = line.points_on(part, 42);
    if (points.empty()) return {.is_band = true};
    const double pixel = plan.pixel();
    const double clear = clear_of_blur * pixel;
    const double wall = plan.walls().width_at(points[0]);
    const double other_wall = plan.walls().width_at({points[0].at, -points[0].outward});
    const CrossSection section = section_near(plan, points, std::max(wall, other_wall / 1.5));
    Flank flank{.face = section.colour_at(-clear), .beyond = section.colour_at(wall + clear)};
    look_at_walls(section, wall, other_wall, pixel, flank);
    flank.hides = ends_here(plan, points, wall + clear, -clear);
    flank.hidden = ends_here(plan, points, -other_wall - clear, clear);

    const double least_strength = 0.15 * section.step_at(0, 1.5 * pixel).strength;
    const Colour outside = section.colour_at(clear);
    if (could_be_shadow_on(flank.face, outside) || flank.face[0] < 0.5 * outside[0]) {
        const double depth = std::max(longest_shadow * plan.walls().height() + wall, widest_slot);
        if (const auto behind = behind_strip(plan, points, depth, least_strength)) {
            flank.is_shadow =
                could_be_shadow_on(flank.face, outside) && !alike(*behind, outside, 0.08);
            flank.is_slot = !flank.is_shadow && (alike(*behind, outside) || !flank.walled);
        }
    } else if (outside[0] < 0.7 * flank.face[0] && !flank.hides) {
        const auto behind = behind_strip(plan, line.points_on({part.to, part.from}, 42),
                                         widest_slot, 3 * least_strength);
        flank.beside_slot = behind && alike(*behind, flank.face, 0.06);
    }
    return flank;
}

std::vector<Line> find_face_lines(const Plan& plan, Vec2 near, double reach) {
    const Walls& walls = plan.walls();
    const std::vector<Line> seen =
        find_lines(plan, near, reach + length(walls.foot_below(near) - near));
    std::vector<Line> lines = seen;
    for (const Line& line : seen) {
        Segment part = line.whole();
        if (walls.width_at({part.from, part.outward()}) == 0) std::swap(part.from, part.to);
        const Vec2 top = walls.top_above(part.from);
        const double wall = walls.width_at({top, part.outward()});
        if (wall < least_wall * plan.pixel() || line.length_seen(part) < 30 * plan.pixel())
            continue;
        const CrossSection section = section_near(plan, line.points_on(part, 42), wall);
        const Step own = section.step_at(0, 1.5 * plan.pixel());
        if (top_step(section, own, wall, plan.pixel()).strength == 0) continue;
        std::vector<Vec2> points = line.points();
        for (Vec2& point : points) point = walls.top_above(point);
        lines.emplace_back(plan, points);
    }
    return lines;
}

}  // namespace reticle::vision::piece
