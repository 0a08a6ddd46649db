#include "core/geometry/region.hpp"

#include <clipper.hpp>

namespace reticle {
namespace {

namespace clip = ClipperLib;

constexpr double units_per_mm = 1e5;
constexpr double arc_tolerance = 0.001 * units_per_mm;
constexpr double longest_mitre = 20;  // in offsets: corners stay sharp down to 6 degrees

clip::Path to_clipper(const Contour& contour) {
    clip::Path path;
    path.reserve(contour.points.size());
    for (const Vec2 point : contour.points)
        path.emplace_back(std::llround(point.x * units_per_mm),
                          std::llround(point.y * units_per_mm));
    return path;
}

Contours from_clipper(const clip::Paths& paths) {
    std::vector<std::pair<double, std::size_t>> order(paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i) order[i] = {-clip::Area(paths[i]), i};
    std::ranges::sort(order);
    Contours contours(paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i) {
        for (const clip::IntPoint point : paths[order[i].second])
            contours[i].points.push_back(
                Vec2{static_cast<double>(point.X), static_cast<double>(point.Y)} / units_per_mm);
    }
    return contours;
}

Contours moved_out(clip::ClipperOffset& edges, double distance) {
    clip::Paths result;
    edges.Execute(result, distance * units_per_mm);
    return from_clipper(result);
}

}  // namespace

bool is_tangled(const Contours& lines) {
    constexpr double most_diagonals = 400;  // the crossings grow with the square of this
    double whole = 0;
    for (const Contour& line : lines) whole += length_of(line);
    return whole > most_diagonals * length(bounds_of(lines).size());
}

Contours united(const Contours& contours) {
    clip::Clipper clipper;
    for (const Contour& contour : contours)
        clipper.AddPath(to_clipper(contour), clip::ptSubject, true);
    clip::Paths result;
    clipper.Execute(clip::ctUnion, result, clip::pftNonZero);
    return from_clipper(result);
}

Contours offset(const Contours& region, double distance, Corners corners) {
    clip::ClipperOffset edges(longest_mitre, arc_tolerance);
    for (const Contour& contour : region)
        edges.AddPath(to_clipper(contour),
                      corners == Corners::round ? clip::jtRound : clip::jtMiter,
                      clip::etClosedPolygon);
    return moved_out(edges, distance);
}

Contours stroked(const Contours& lines, double radius) {
    clip::ClipperOffset edges(longest_mitre, arc_tolerance);
    for (const Contour& line : lines)
        edges.AddPath(to_clipper(line), clip::jtRound,
                      line.closed ? clip::etClosedLine : clip::etOpenRound);
    return moved_out(edges, radius);
}

}  // namespace reticle
