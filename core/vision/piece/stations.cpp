#include "core/vision/piece/stations.hpp"

#include <span>

#include "core/vision/piece/walls.hpp"

namespace reticle::vision::piece {
namespace {

/// In pixels. The margin keeps a station clear of the blur of a corner beyond its ends.
constexpr std::size_t margin = 2;
constexpr std::size_t longest = 13;
constexpr std::size_t shortest = 3;

double most_off_chord(std::span<const EdgePoint> points) {
    double most = 0;
    for (const EdgePoint& point : points)
        most = std::max(most, distance_to_segment(point.at, points.front().at, points.back().at));
    return most;
}

Station station_of(std::span<const EdgePoint> points, std::size_t contour) {
    const Vec2 chord = points.back().at - points.front().at;
    const auto count = static_cast<double>(points.size());
    Station station{.middle = {points[points.size() / 2].at, right_of(unit(chord))},
                    .length = length(chord) * count / (count - 1),
                    .contour = contour};
    for (const EdgePoint& point : points)
        station.bow += dot(point.at - station.middle.at, station.middle.outward) / count;
    return station;
}

/// How many points, after the margin, make the next station; 0 if none do.
std::size_t straight_run(std::span<const EdgePoint> points, double pixel) {
    for (std::size_t count = longest; count >= shortest; count -= 2) {
        if (count + 2 * margin > points.size()) continue;
        const double allowed = count == shortest ? 1.0 : 0.5;  // a small hole has no straighter
        if (most_off_chord(points.first(count + 2 * margin)) < allowed * pixel) return count;
    }
    return 0;
}

}  // namespace

std::vector<Station> stations_on(const Contours& contours, double pixel) {
    std::vector<Station> stations;
    for (std::size_t contour = 0; contour < contours.size(); ++contour) {
        std::vector<EdgePoint> points = points_along({contours[contour]}, pixel);
        if (contours[contour].closed && points.size() > 2 * margin) {
            for (std::size_t i = 0; i < 2 * margin; ++i) points.push_back(points[i]);
        }
        for (std::span<const EdgePoint> rest = points; !rest.empty();) {
            const std::size_t count = straight_run(rest, pixel);
            if (count > 0) stations.push_back(station_of(rest.subspan(margin, count), contour));
            rest = rest.subspan(std::max<std::size_t>(count, 1));
        }
    }
    return stations;
}

Station mapped(Station station, const Affine& map) {
    station.middle = {map(station.middle.at), unit(map.linear(station.middle.outward))};
    return station;
}

}  // namespace reticle::vision::piece
