#include "tests/core/turning/outlines.hpp"

namespace reticle::test {
namespace {

/// What is left of the line through `at` along `way`.
Convex left_of(const Convex& shape, Vec2 at, Vec2 way) {
    Convex kept;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        const Vec2 a = shape[i];
        const Vec2 b = shape[(i + 1) % shape.size()];
        const double p = cross(way, a - at);
        const double q = cross(way, b - at);
        if (p >= 0) kept.push_back(a);
        if (p * q < 0) kept.push_back(a + (b - a) * (p / (p - q)));
    }
    return kept;
}

Convex rectangle(double left, double right, double bottom, double top) {
    return {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

Convex disc(Vec2 centre, double radius) {
    Convex points(96);
    for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = centre + direction(pi * static_cast<double>(i) / 48) * radius;
    return points;
}

Convex joined(Convex a, const Convex& b) {
    a.insert(a.end(), b.begin(), b.end());
    return hull_of(std::move(a));
}

/// The room between two edges, and where they end.
struct Wedge {
    Vec2 left_end, right_end, left, right;

    Convex behind_the_ends(const Convex& shape) const {
        return left_of(left_of(left_of(shape, right_end, right), left_end, -left), left_end,
                       right_end - left_end);
    }
};

Wedge draw_wedge(ToolOutline& outline, const Tool& tool) {
    const bool threads = tool.kind == "thread";
    const auto edge = [](double angle) { return std::acos(std::cos(radians(angle))); };
    const double a = edge(threads ? 120 : *tool.front_angle);
    const double b = edge(threads ? 60 : *tool.back_angle);
    const double middle = (a + b) / 2;
    const double radius = tool.nose_radius.value_or(0);
    const double lean = std::cos(middle);
    const Vec2 centre{std::abs(lean) < 0.17 ? 0 : std::copysign(radius, lean), radius};
    outline.nose = hull_of(disc(centre, radius));
    Wedge wedge{centre - Vec2{radius, 0}, centre + Vec2{radius, 0}, direction(std::max(a, b)),
                direction(std::min(a, b))};
    if (a != b) {
        const Vec2 apex = centre - direction(middle) * (radius / std::sin(std::abs(a - b) / 2));
        const double side = tool.edge_length.value_or(2.5);
        wedge.left_end = apex + wedge.left * side;
        wedge.right_end = apex + wedge.right * side;
        if (!threads)
            outline.dull.push_back(
                {wedge.left_end, wedge.right_end, wedge.left_end + wedge.right_end - apex});
    }
    outline.edges = joined(outline.nose, {wedge.left_end, wedge.right_end});
    return wedge;
}

Wedge draw_blade(ToolOutline& outline, const Tool& tool) {
    const double width = *tool.width;
    const double radius = tool.nose_radius.value_or(0);
    const double side = std::max(radius, width / 3);
    const Wedge wedge{{0, side}, {width, side}, {0, 1}, {0, 1}};
    outline.nose = joined(disc({radius, radius}, radius), disc({width - radius, radius}, radius));
    outline.edges = joined(outline.nose, {wedge.left_end, wedge.right_end});
    outline.nose = outline.edges;
    return wedge;
}

void draw_holder(ToolOutline& outline, const Tool& tool, const Wedge& wedge) {
    const double shank = *tool.shank;
    double top = 1.5 * shank;
    double left = wedge.left_end.x - 0.5;
    if (tool.kind == "insert") {
        const double lean = std::cos(heading(wedge.left + wedge.right));
        left = (std::abs(lean) < 0.17 ? 0 : std::copysign(0.75 * shank, lean)) - shank / 2 - 0.5;
    } else {
        top = tool.reach.value_or(tool.kind == "groove" ? 4 * *tool.width : wedge.left_end.y);
    }
    const double right = left + shank + 1;
    outline.dull.push_back(wedge.behind_the_ends(
        rectangle(std::min(left, wedge.left_end.x), std::max(right, wedge.right_end.x), 0, top)));
    outline.dull.push_back(rectangle(left, right, top, top + 100));
}

void draw_bar(ToolOutline& outline, const Tool& tool, const Wedge& wedge) {
    const double bar = *tool.shank;
    outline.min_bore = tool.min_bore.value_or(1.25 * bar + 1);
    outline.reach = tool.reach.value_or(4 * bar);
    const double back = outline.min_bore - 1;
    const double head = std::max(wedge.right_end.x, tool.kind == "insert" ? 1.5 * bar : 0);
    outline.dull.push_back(wedge.behind_the_ends(rectangle(wedge.left_end.x, head, 0, back)));
    const Convex rod = rectangle(wedge.left_end.x, outline.reach, back - bar, back);
    outline.dull.push_back(left_of(rod, wedge.right_end, -wedge.right));
    outline.dull.push_back(rectangle(head, outline.reach, back - bar, back));
    outline.dull.push_back(rectangle(outline.reach, outline.reach + 20, -30, 30));  // the tool post
}

}  // namespace

Convex hull_of(Convex points) {
    std::ranges::sort(points, {}, [](Vec2 point) { return std::pair(point.x, point.y); });
    Convex hull;
    for (int half = 0; half < 2; ++half) {
        const std::size_t start = hull.size();
        for (const Vec2 point : points) {
            while (hull.size() >= start + 2 &&
                   cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 1e-14)
                hull.pop_back();
            hull.push_back(point);
        }
        if (!hull.empty()) hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

Convex inset(const Convex& shape, double depth) {
    Convex kept = shape;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        const Vec2 side = shape[(i + 1) % shape.size()] - shape[i];
        if (length(side) > 1e-9)
            kept = left_of(kept, shape[i] + Vec2{-side.y, side.x} * (depth / length(side)), side);
    }
    return kept;
}

ToolOutline outline_of(const Tool& tool) {
    ToolOutline outline{.is_inside = tool.side == "inside"};
    if (tool.kind == "drill") {
        const double radius = *tool.diameter / 2;
        const double point = radius * std::tan(radians(90 - tool.angle.value_or(118) / 2));
        outline.reach = *tool.flute_length;
        outline.edges = {{0, 0}, {point, -radius}, {point, radius}};
        outline.dull = {rectangle(point, outline.reach, -radius, radius),
                        rectangle(outline.reach, outline.reach + 20, -30, 30)};
        return outline;
    }
    const Wedge wedge =
        tool.kind == "groove" ? draw_blade(outline, tool) : draw_wedge(outline, tool);
    if (tool.shank) (outline.is_inside ? draw_bar : draw_holder)(outline, tool, wedge);
    if (!tool.shank) outline.min_bore = tool.min_bore.value_or(0);
    return outline;
}

}  // namespace reticle::test
