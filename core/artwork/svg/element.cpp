#include "core/artwork/svg/element.hpp"

#include <array>

#include "core/artwork/svg/syntax.hpp"
#include "core/base/text.hpp"

namespace reticle::artwork::svg {
namespace {

/// One radius stands in for the other.
Vec2 radii_of(const Element& element) {
    const Vec2 given = element.point("rx", "ry", {-1, -1});
    return {given.x < 0 ? given.y : given.x, given.y < 0 ? given.x : given.y};
}

void draw_rectangle(const Element& rect, Pen& pen) {
    const Vec2 size = rect.point("width", "height");
    if (size.x <= 0 || size.y <= 0) return;
    const Vec2 corner = rect.point("x", "y");
    Vec2 radii = lowest(radii_of(rect), size / 2);
    if (radii.x <= 0 || radii.y <= 0) radii = {};
    const Contour centres = box_contour({corner + radii, corner + size - radii});
    double angle = pi;
    pen.move_to(corner + Vec2{0, radii.y});
    for (const Vec2 centre : centres.points) {
        const Ellipse rounding{centre, {radii.x, 0}, {0, radii.y}};
        pen.line_to(rounding.at(angle));
        pen.arc(rounding, angle, pi / 2);
        angle += pi / 2;
    }
    pen.close();
}

void draw_ellipse(const Element& element, Vec2 radii, Pen& pen) {
    if (radii.x > 0 && radii.y > 0)
        pen.whole({element.point("cx", "cy"), {radii.x, 0}, {0, radii.y}});
}

}  // namespace

double Element::length(std::string_view key, double whole, double otherwise) const {
    if (!has(key) || text(key) == "auto") return otherwise;
    static const std::map<std::string, double> per_inch{{"in", 1},    {"cm", 2.54}, {"mm", 25.4},
                                                        {"q", 101.6}, {"pt", 72},   {"pc", 6}};
    constexpr double usual_font_size = 16;
    Scanner value(text(key));
    const double number = value.number();
    const std::string unit = lower_case(value.word());
    if (value.ended()) {
        if (unit.empty() || unit == "px") return number;
        if (unit == "%") return number * whole / 100;
        if (unit == "em") return number * usual_font_size;
        if (per_inch.contains(unit)) return number * pixels_per_inch / per_inch.at(unit);
    }
    Scanner(text(key)).refuse();
}

Vec2 Element::point(std::string_view x, std::string_view y, Vec2 otherwise) const {
    return {length(x, viewport.x, otherwise.x), length(y, viewport.y, otherwise.y)};
}

std::optional<Box2> Element::view_box() const {
    if (!has("viewBox")) return std::nullopt;
    Scanner numbers(text("viewBox"));
    const Vec2 corner = numbers.point();
    const Vec2 size = numbers.point();
    if (size.x <= 0 || size.y <= 0 || !numbers.ended()) Scanner(text("viewBox")).refuse();
    return Box2{corner, corner + size};
}

bool Element::is_shape() const {
    constexpr std::array shapes{"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"};
    return std::ranges::find(shapes, name) != shapes.end();
}

void Element::draw_shape(Pen& pen) const {
    if (name == "path") {
        draw_path_data(text("d"), pen);
    } else if (name == "rect") {
        draw_rectangle(*this, pen);
    } else if (name == "circle") {
        draw_ellipse(*this, Vec2::all(length("r", std::sqrt(dot(viewport, viewport) / 2))), pen);
    } else if (name == "ellipse") {
        draw_ellipse(*this, radii_of(*this), pen);
    } else if (name == "line") {
        pen.move_to(point("x1", "y1"));
        pen.line_to(point("x2", "y2"));
    } else if (has("points")) {
        Scanner points(text("points"));
        pen.move_to(points.point());
        while (!points.ended()) pen.line_to(points.point());
        if (name == "polygon") pen.close();
    }
}

}  // namespace reticle::artwork::svg
