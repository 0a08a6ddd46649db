// Small drawings, and measures of what is read from them.
#pragma once

#include <string>

#include "core/artwork/drawing.hpp"

namespace reticle::artwork {

/// `entities`, `blocks` and `tables` are codes and values with spaces between, as "0 LINE 10 2.5".
inline std::string dxf(const std::string& entities, const std::string& blocks = "",
                       const std::string& tables = "", int unit = 4) {
    std::string text = "0 SECTION 2 HEADER 9 $INSUNITS 70 " + std::to_string(unit) + " 0 ENDSEC ";
    for (const auto& [name, body] :
         {std::pair("TABLES ", tables), {"BLOCKS ", blocks}, {"ENTITIES ", entities}})
        text += "0 SECTION 2 " + (name + body) + (body.empty() ? "" : " ") + "0 ENDSEC ";
    std::ranges::replace(text, ' ', '\n');
    return text + "0\nEOF\n";
}

/// A page of 100 by 100 mm, in millimetres.
inline std::string svg(const std::string& body) {
    return R"(<svg width="100mm" height="100mm" viewBox="0 0 100 100">)" + body + "</svg>";
}

/// How far the corners of `box` are from where they should be.
inline double miss(const Box2& box, const Box2& expected) {
    return std::max(length(box.min - expected.min), length(box.max - expected.max));
}

inline double distance_to(const Contour& contour, Vec2 point) {
    double least = infinity;
    for (std::size_t i = 0; i < contour.sides(); ++i)
        least = std::min(least, distance_to_segment(point, contour.points[i], contour.end_of(i)));
    return least;
}

/// The furthest that either strays from the other.
inline double distance_between(const Contour& a, const Contour& b) {
    double most = 0;
    for (const Vec2 point : a.points) most = std::max(most, distance_to(b, point));
    for (const Vec2 point : b.points) most = std::max(most, distance_to(a, point));
    return most;
}

template <class Result>
bool warns(const Result& result, std::string_view words) {
    return std::ranges::any_of(result.warnings, [&](const std::string& text) {
        return text.find(words) != std::string::npos;
    });
}

}  // namespace reticle::artwork
