#include "core/turning/sources.hpp"

#include "core/geometry/region.hpp"
#include "core/turning/skyline.hpp"

namespace reticle::turning {
namespace {

Skyline top_of(const Contours& lines, double y, double side) {
    return Skyline::over(mapped(lines, Affine::scaling({1, side}) * Affine::shifting({0, -y})));
}

}  // namespace

Contours enclosed_with_axis(Contours lines) {
    const Box2 box = bounds_of(lines);
    for (Contour& line : lines) {
        if (line.closed) continue;
        const Vec2 first = line.points.front();
        const Vec2 last = line.points.back();
        line.points.insert(line.points.end(), {{last.x, 0}, {first.x, 0}});
        line.closed = true;
    }
    const Contour upper =
        box_contour({{box.min.x - 1, 0}, {box.max.x + 1, std::abs(box.max.y) + 1}});
    return intersection(odd_parts(lines), {upper});
}

bool is_mirrored_in(const Contours& lines, double y, double tolerance) {
    const Box2 box = bounds_of(lines);
    const Range range{box.min.x, box.max.x};
    const Skyline top = top_of(lines, y, 1);
    const Skyline bottom = top_of(lines, y, -1);
    return ranges_above(top, bottom.grown(tolerance), range).empty() &&
           ranges_above(bottom, top.grown(tolerance), range).empty();
}

std::optional<double> straight_side(const Contours& lines, double tolerance) {
    const Box2 box = bounds_of(lines);
    const Range range = Range{box.min.x, box.max.x}.grown(-2 * tolerance);
    if (range.size() <= 0) return std::nullopt;
    if (top_of(lines, box.min.y, -1).lowest(range) > -tolerance) return box.min.y;
    if (top_of(lines, box.max.y, 1).lowest(range) > -tolerance) return box.max.y;
    return std::nullopt;
}

Contours about_axis(const Contours& lines, double y) {
    const Box2 box = bounds_of(lines);
    const double side = y - box.min.y > 1.5 * (box.max.y - y) ? -1 : 1;
    return mapped(lines, Affine::scaling({1, side}) * Affine::shifting({0, -y}));
}

Contours facing_front(const Contours& region) {
    const Box2 box = bounds_of(region);
    const double tenth = box.size().x / 10;
    const Range back{box.min.x + tenth / 100, box.min.x + tenth};
    const Range front{box.max.x - tenth, box.max.x - tenth / 100};
    const Skyline outside = top_of(region, 0, 1);
    const Skyline inside = top_of(region, 0, -1);
    const double wider_bore = inside.lowest(front) - inside.lowest(back);
    const bool is_backwards = std::abs(wider_bore) > 0.1
                                  ? wider_bore > 0
                                  : outside.highest(front) > outside.highest(back) + 0.1;
    return is_backwards ? mapped(region, Affine::scaling({-1, 1})) : region;
}

}  // namespace reticle::turning
