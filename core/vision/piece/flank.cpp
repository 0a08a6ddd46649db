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

std::vector<EdgePoint> every_third(std::span<const EdgePoint> points) {
    std::vector<EdgePoint> some;
    for (std::size_t i = 0; i < points.size(); i += 3) some.push_back(points[i]);
    return some;
}

void look_outward(const Plan& plan, std::span<const EdgePoint> points, Flank& flank) {
    const CrossSection section(plan, every_third(points), 0, widest_slot + 4);
    flank.table = section.colour_at(widest_slot + 4);
    bool dark = false;
    for (int i = 1; i * plan.pixel() < widest_slot && !flank.hides; i += 2) {
        const double out = i * plan.pixel();
        dark = dark || section.colour_at(out)[0] < 0.6 * flank.face[0];
        if (dark && out > 4 && alike(section.colour_between(out, out + 3), flank.face, 0.05))
            flank.beside_slot = true;
    }
}

/// What lies behind the strip that a section begins with, if that ends within `depth`.
std::optional<Colour> behind_strip(const CrossSection& section, double depth, double least_strength,
                                   double pixel) {
    const double clear = clear_of_blur * pixel;
    for (const Step& step : section.steps()) {
        if (step.beyond < 2 * pixel || step.beyond > depth || step.strength < least_strength)
            continue;
        const Colour strip = section.colour_at(std::min(step.beyond / 2, clear));
        Colour behind = section.colour_between(step.beyond + clear, step.beyond + 3 * clear);
        if (!alike(strip, behind, 0.08)) return behind;
    }
    return std::nullopt;
}

/// `outside` is the colour right beside the line, and `strength` that of its own step.
void look_inward(const Plan& plan, std::span<const EdgePoint> points, const Colour& outside,
                 double strength, Flank& flank) {
    const double pixel = plan.pixel();
    const bool shady = could_be_shadow_on(flank.face, outside);
    const bool dark = shady || flank.face[0] < 0.5 * outside[0];
    const double shadow = longest_shadow * plan.walls().height() + plan.walls().width_at(points[0]);
    const double depth = std::max(widest_slot, dark ? shadow : 0);
    std::vector<EdgePoint> some = every_third(points);
    for (EdgePoint& point : some) point.outward = -point.outward;
    const CrossSection section(plan, some, 0, depth + 4 * clear_of_blur * pixel);

    if (const auto behind = behind_strip(section, widest_slot, 0.3 * strength, pixel))
        flank.is_narrow = alike(*behind, flank.table) || could_be_shadow_on(*behind, flank.table);
    if (const auto behind =
            dark ? behind_strip(section, depth, 0.15 * strength, pixel) : std::nullopt) {
        flank.is_shadow = shady && !alike(*behind, outside, 0.08);
        flank.is_slot = !flank.is_shadow && (alike(*behind, outside) || !flank.walled);
        return;
    }
    const Colour deep = section.colour_between(widest_slot / 2, widest_slot);
    flank.is_shaded = flank.face[0] < 0.85 * deep[0] - 2 && could_be_shadow_on(flank.face, deep);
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

/// A wall has the face's hue, hides the slots behind it, and ends.
bool lacks_wall(const Plan& plan, std::span<const EdgePoint> points, const CrossSection& section,
                double wall) {
    const double pixel = plan.pixel();
    const double clear = clear_of_blur * pixel;
    if (section.step_at(wall + pixel, wall - pixel).strength >
        0.05 * section.step_at(0, 1.5 * pixel).strength)
        return false;
    const Colour near = section.colour_at(std::max(0.7 * wall, clear));
    const bool table_hue = hue_gap(near, section.colour_at(-clear)) > 5 + 0.03 * near[0] &&
                           alike(near, section.colour_at(wall + 2 * clear), 0.04);
    return wall > 5 * pixel && (table_hue || ends_here(plan, points, wall / 2, -clear));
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
    if (hidden) merit -= 2;
    if (is_shadow) merit -= 3;
    if (is_slot) merit -= 2;
    if (beside_slot) merit -= 1.75;
    if (is_table) merit -= 2;
    if (is_shaded) merit -= 1.5;
    if (is_faint) return std::min(merit, 0.0) - 1;
    return is_narrow ? std::min(merit, 0.0) : merit;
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

    flank.wall_less = flank.wall_due && !flank.walled && lacks_wall(plan, points, section, wall);
    if (!flank.possible()) return flank;

    const Colour outside = section.colour_at(clear);
    look_outward(plan, points, flank);
    look_inward(plan, points, outside, section.step_at(0, 1.5 * pixel).strength, flank);
    flank.is_table = plan.is_all_round(flank.face) && !plan.is_all_round(flank.table);
    flank.is_faint = alike(flank.face, outside, 0.06) && alike(flank.face, flank.beyond, 0.06);
    return flank;
}

RoughEdge top_edge(const Plan& plan, const std::vector<Line>& lines, const Flank& flank,
                   const Segment& part) {
    const auto shows_solid = [&](const Line& line) {
        const Segment whole = line.whole();
        return line.length_seen(whole) > 40 * plan.pixel() &&
               std::ranges::any_of(
                   std::array{whole, Segment{whole.to, whole.from}}, [&](const Segment& either) {
                       const Flank other = flank_of(plan, line, either);
                       return other.is_shadow || (other.walled && alike(other.face, flank.face));
                   });
    };
    if (flank.wall_less && std::ranges::any_of(lines, shows_solid))
        return {{plan.walls().top_above(part.from), plan.walls().top_above(part.to)}};
    // The blur merges the top of a thin wall with its foot, into a line somewhere between them.
    const double wall = plan.walls().width_at({part.from, part.outward()});
    if (flank.walled || wall > 6 * plan.pixel()) return {part};
    const Vec2 inward = part.outward() * (-wall / 2);
    return {{part.from + inward, part.to + inward}, wall / 3};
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
