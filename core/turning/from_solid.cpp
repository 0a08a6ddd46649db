// Finds the axis of a turned part's mesh, cuts it in half, and checks that the rest is the same.
#include <opencv2/core.hpp>

#include "core/base/refusal.hpp"
#include "core/geometry/region.hpp"
#include "core/geometry/simplify.hpp"
#include "core/turning/sources.hpp"

namespace reticle::turning {
namespace {

using artwork::stl::Mesh;
using artwork::stl::Triangle;

Vec3 cross_of(Vec3 a, Vec3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// As long as twice the triangle's area.
Vec3 normal_of(const Triangle& corners) {
    return cross_of(corners[1] - corners[0], corners[2] - corners[0]);
}

Vec3 middle_of(const Triangle& corners) {
    return (corners[0] + corners[1] + corners[2]) / 3;
}

struct Axis {
    Vec3 origin;
    Vec3 along;

    Vec3 away(Vec3 point) const { return point - origin - along * dot(point - origin, along); }
    Vec2 in_section(Vec3 point) const { return {dot(point - origin, along), length(away(point))}; }
};

/// Every normal of a round surface meets its axis, so none has a moment about it. The likeliest
/// first.
std::vector<Axis> likely_axes(const Mesh& mesh) {
    Vec3 centre;
    double area = 0;
    for (const Triangle& triangle : mesh) {
        centre = centre + middle_of(triangle) * length(normal_of(triangle));
        area += length(normal_of(triangle));
    }
    if (!(area > 0)) return {};
    centre = centre / area;
    cv::Matx33d moments;
    for (const Triangle& triangle : mesh) {
        const Vec3 normal = normal_of(triangle);
        const Vec3 moment = cross_of(middle_of(triangle) - centre, normal);
        const cv::Vec3d column(moment.x, moment.y, moment.z);
        if (length(normal) > 0) moments += column * column.t() * (1 / length(normal));
    }
    cv::Matx31d values;
    cv::Matx33d vectors;
    cv::eigen(moments, values, vectors);
    std::vector<Axis> axes;
    for (int row = 2; row >= 0; --row) {
        Vec3 along{vectors(row, 0), vectors(row, 1), vectors(row, 2)};
        // An uneven mesh tilts the estimate a little, and most parts are drawn square.
        for (std::size_t i = 0; i < 3; ++i) {
            if (std::abs(along[i]) < 0.9999) continue;
            along = {};
            along[i] = 1;
        }
        axes.push_back({centre, along});
    }
    return axes;
}

/// Through the outermost corner, since the facets between corners lie inside the true surface.
Contours half_section(const Mesh& mesh, const Axis& axis) {
    Vec3 out;
    for (const Triangle& triangle : mesh) {
        for (const Vec3 corner : triangle) {
            if (length(axis.away(corner)) > length(out)) out = axis.away(corner);
        }
    }
    if (!(length(out) > 0)) return {};
    out = out / length(out);
    const Vec3 normal = cross_of(axis.along, out);
    Contours sides;
    for (const Triangle& triangle : mesh) {
        Contour side{{}, false};
        for (std::size_t i = 0; i < 3; ++i) {
            const Vec3 a = triangle[i] - axis.origin;
            const Vec3 b = triangle[(i + 1) % 3] - axis.origin;
            if ((dot(a, normal) > 0) == (dot(b, normal) > 0)) continue;
            const Vec3 at = a + (b - a) * (dot(a, normal) / dot(a - b, normal));
            // A file holds seven digits, so a face is not quite flat until it is rounded.
            side.points.push_back(
                Vec2{std::round(dot(at, axis.along) * 1e4), std::round(dot(at, out) * 1e4)} / 1e4);
        }
        if (side.points.size() == 2) sides.push_back(std::move(side));
    }
    return sides.empty() ? sides : simplified(enclosed_with_axis(std::move(sides)), 0.001);
}

bool is_round(const Mesh& mesh, const Axis& axis, const Contours& section) {
    // The middle of a facet may be as far in as on a circle of 16 sides.
    const Contours near = stroked(section, 0.02 + 0.02 * bounds_of(section).max.y);
    const auto is_near = [&](Vec3 point) {
        const Vec2 at = axis.in_section(point);
        return std::ranges::count_if(near,
                                     [&](const Contour& each) { return encloses(each, at); }) %
                   2 ==
               1;
    };
    const std::size_t stride = 1 + mesh.size() / 10'000;
    for (std::size_t i = 0; i < mesh.size(); i += stride) {
        for (std::size_t k = 0; k < 3; ++k) {
            if (!is_near(mesh[i][k]) || !is_near((mesh[i][k] + mesh[i][(k + 1) % 3]) / 2))
                return false;
        }
    }
    return true;
}

}  // namespace

Section section_of_solid(const Mesh& mesh) {
    for (const Axis& axis : likely_axes(mesh)) {
        const Contours section = half_section(mesh, axis);
        if (!section.empty() && is_round(mesh, axis, section)) return {facing_front(section)};
    }
    throw Refusal(
        tr("The solid is not round about any axis, so it cannot be turned. Leave out its flats, "
           "threads and cross holes, and save it with a fine mesh."));
}

}  // namespace reticle::turning
