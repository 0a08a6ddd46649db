#include "core/geometry/contour.hpp"

namespace reticle {

double area_of(const Contour& contour) {
    double twice = 0;
    for (std::size_t i = 0; i < contour.points.size(); ++i) {
        twice +=
            cross(contour.points[i] - contour.points[0], contour.end_of(i) - contour.points[0]);
    }
    return twice / 2;
}

double length_of(const Contour& contour) {
    double sum = 0;
    for (std::size_t i = 0; i < contour.sides(); ++i)
        sum += length(contour.end_of(i) - contour.points[i]);
    return sum;
}

Box2 bounds_of(const Contours& contours) {
    Box2 bounds;
    for (const Contour& contour : contours) {
        for (const Vec2 point : contour.points) bounds.add(point);
    }
    return bounds;
}

bool encloses(const Contour& contour, Vec2 point) {
    bool inside = false;
    for (std::size_t i = 0; i < contour.points.size(); ++i) {
        const Vec2 from = contour.points[i] - point;
        const Vec2 to = contour.end_of(i) - point;
        if ((from.y > 0) != (to.y > 0) && (cross(from, to) > 0) == (to.y > from.y))
            inside = !inside;
    }
    return inside;
}

Contours mapped(Contours contours, const Affine& map) {
    for (Contour& contour : contours) {
        for (Vec2& point : contour.points) point = map(point);
        if (map.determinant() < 0) std::ranges::reverse(contour.points);
    }
    return contours;
}

std::vector<EdgePoint> points_along(const Contours& contours, double spacing) {
    std::vector<EdgePoint> points;
    for (const Contour& contour : contours) {
        const double whole = length_of(contour);
        if (whole == 0) continue;
        const double step = whole / std::ceil(whole / spacing);
        double next = step / 2;
        for (std::size_t i = 0; i < contour.sides(); ++i) {
            const Vec2 side = contour.end_of(i) - contour.points[i];
            const double run = length(side);
            while (next < run) {
                points.push_back(
                    {contour.points[i] + side * (next / run), Vec2{side.y, -side.x} / run});
                next += step;
            }
            next -= run;
        }
    }
    return points;
}

Contour circle_contour(Vec2 centre, double diameter) {
    constexpr double chord_error = 0.001;
    const int count = 4 * (3 + static_cast<int>(pi / 4 * std::sqrt(diameter / (4 * chord_error))));
    Contour circle;
    circle.points.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i)
        circle.points.push_back(centre + direction(2 * pi * i / count) * (diameter / 2));
    return circle;
}

Contour box_contour(const Box2& box) {
    return {{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}};
}

Contour reversed(Contour contour) {
    std::ranges::reverse(contour.points);
    return contour;
}

}  // namespace reticle
