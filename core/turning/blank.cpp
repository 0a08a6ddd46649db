#include "core/turning/blank.hpp"

#include "core/base/refusal.hpp"

namespace reticle::turning {
namespace {

/// Further than any tool is long.
constexpr double far = 2000;
/// How much a drawing's rounding may take the part outside its stock.
constexpr double slack = 0.002;

bool runs_on(const Recipe& recipe) {
    return recipe.parts_off || (recipe.chuck && recipe.chuck->gap > 0);
}

bool threads_to_the_end(const Part& part, const Recipe& recipe, Side side) {
    return runs_on(recipe) && std::ranges::any_of(recipe.threads, [&](const Thread& thread) {
               const Stretch& stretch = part.stretches[thread.stretch];
               return stretch.side == side &&
                      stretch.extent().min.x < part.extent().min.x + 2 * thread.size.pitch;
           });
}

/// What holds the part to the bar until it is parted off, or taken out and sawn.
Skyline neck_behind(const Part& part, const Skyline& outside, double overrun) {
    constexpr double least_wall = 0.8;
    const Box2 box = part.extent();
    const Range end{box.min.x, box.min.x + 1e-4};
    const double bore = -Skyline::over(mapped(part.section, Affine::scaling({1, -1}))).highest(end);
    const double wall = outside.lowest(end) - bore;
    if (wall > 0.1) {
        // A little lower than the part's end, so that a nose can round the last corner.
        const double sunk = std::clamp(wall - least_wall, 0.0, 0.5);
        return Skyline::block({box.min.x - overrun, box.min.x}, bore + wall - sunk);
    }
    // A part that ends in a point would drop off before it was finished.
    const double neck = bore + std::min(least_wall, (box.max.y - bore) / 2);
    const std::vector<Range> thick = ranges_above(outside, Skyline(neck), {box.min.x, box.max.x});
    return Skyline::block({box.min.x - overrun, thick.empty() ? box.min.x : thick.front().from},
                          neck);
}

}  // namespace

double Blank::front() const {
    const std::vector<Vec2>& points = stock.points();
    const double least = side == Side::outside ? hole + 1e-6 : nothing / 2;
    for (std::size_t i = points.size() - 1; i > 0; --i) {
        if (points[i - 1].y > least) return points[i].x;
    }
    return part.to;
}

Blank outside_of(const Part& part, const Recipe& recipe, double overrun, Vec2 home) {
    const Range span{part.extent().min.x, part.extent().max.x};
    const double radius = recipe.stock_diameter / 2;
    Blank blank{.stock = Skyline::block({span.from, span.to + recipe.facing}, radius),
                .keep = Skyline::over(part.section),
                .part = span,
                .run_out = threads_to_the_end(part, recipe, Side::outside) ? overrun : 0,
                .hole = recipe.stock_bore / 2,
                .allowance = recipe.allowance,
                .rapid = recipe.rapid,
                .home = home};
    if (runs_on(recipe)) {
        blank.keep = higher(blank.keep, neck_behind(part, blank.keep, overrun));
        blank.keep =
            higher(blank.keep, Skyline::block({span.from - far, span.from - overrun}, radius));
        blank.stock = Skyline::block({span.from - far, span.to + recipe.facing}, radius);
    }
    if (recipe.chuck) {
        const Vec2 corner = chuck_of(part, recipe).grown(chuck_clearance).max;
        const Skyline chuck = Skyline::block({corner.x - far, corner.x}, corner.y);
        blank.chuck_face = chuck_of(part, recipe).max.x;
        blank.keep = higher(blank.keep, chuck);
        blank.stock = higher(blank.stock, chuck);
    }
    return blank;
}

Blank inside_of(const Part& part, const Recipe& recipe, const Blank& outside, double front) {
    Blank blank = outside;
    const Range span = blank.part;
    blank.side = Side::inside;
    blank.run_out = threads_to_the_end(part, recipe, Side::inside) ? 3 : 0;
    blank.home.y = -blank.home.y;
    blank.stock = Skyline::block({span.from - (runs_on(recipe) ? far : 0), front}, -blank.hole);
    blank.keep = Skyline::over(mapped(part.section, Affine::scaling({1, -1})));
    const double mouth = blank.keep.highest({span.to - 1e-4, span.to});
    const double end = blank.keep.highest({span.from, span.from + 1e-4});
    if (front > span.to + slack)
        blank.keep = higher(blank.keep, Skyline::block({span.to, front}, mouth));
    if (runs_on(recipe))
        blank.keep = higher(blank.keep, Skyline::block({span.from - far, span.from}, end));
    return blank;
}

Box2 stock_of(const Part& part, const Recipe& recipe, double overrun) {
    const Box2 extent = part.extent();
    const double behind = !runs_on(recipe) ? 0 : recipe.chuck ? recipe.chuck->gap : overrun + 5;
    return {{extent.min.x - std::max(0.0, behind), recipe.stock_bore / 2},
            {extent.max.x + recipe.facing, recipe.stock_diameter / 2}};
}

Box2 chuck_of(const Part& part, const Recipe& recipe) {
    if (!recipe.chuck) return {};
    const double face = part.extent().min.x - recipe.chuck->gap;
    const double radius = std::max(recipe.chuck->diameter, recipe.stock_diameter) / 2;
    return {{face - std::max(20.0, radius / 2), 0}, {face, radius}};
}

void check_recipe(const Part& part, const Recipe& recipe) {
    if (part.section.empty()) throw Refusal(tr("There is no part to turn."));
    const auto is_within = [](double value, double least, double most) {
        return value >= least && value <= most;
    };
    const Chuck chuck = recipe.chuck.value_or(Chuck{});
    if (!is_within(recipe.stock_diameter, 0, 2000) || !is_within(recipe.stock_bore, 0, 2000) ||
        !is_within(recipe.facing, 0, 100) || !is_within(recipe.allowance, 0, 10) ||
        !is_within(recipe.rapid, 1, 1e6) || !is_within(recipe.tool_change_seconds, 0, 1e5) ||
        !is_within(chuck.gap, -1000, 1000) || !is_within(chuck.diameter, 0, 2000)) {
        throw Refusal(
            tr("One of the figures for the stock, the chuck or the machine is out of range."));
    }
    if (part.diameter() > recipe.stock_diameter + 2 * slack) {
        throw Refusal(
            tr("The part is {:.6g} mm across, but the stock is only {:g} mm. Use thicker stock.",
               part.diameter(), recipe.stock_diameter));
    }
    const double narrowest = 2 * part.extent().min.y;
    if (recipe.stock_bore > narrowest + 2 * slack) {
        throw Refusal(narrowest < slack
                          ? tr("The stock has a bore, but the part has no hole right through. Use "
                               "solid stock.")
                          : tr("The stock's bore is {:g} mm, but the part's is only {:.6g} mm.",
                               recipe.stock_bore, narrowest));
    }
    if (-chuck.gap + chuck_clearance >= part.extent().size().x)
        throw Refusal(tr("The chuck covers the whole part. Let the stock stand further out."));
}

}  // namespace reticle::turning
