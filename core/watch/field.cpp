#include "core/watch/field.hpp"

#include <opencv2/core.hpp>

namespace reticle::watch {
namespace {

constexpr int unknowns = 15;
using Numbers = cv::Vec<double, unknowns>;

constexpr double pixel_doubt = 0.1;
constexpr double likely_z_slip = 5;
/// Beyond the grid, as a share of it, the map is still nearly as good.
constexpr double field_margin = 0.03;

/// Each number is scaled to be about 1 or less, in a picture of ordinary size.
FieldMap map_from(const Numbers& n, const Box3& field, Vec2 centre) {
    const Vec3 half = highest(field.size() / 2, Vec3::all(1));
    const auto per_mm = [&](int first, double scale) {
        return Vec3{n[first] / half.x, n[first + 1] / half.y, n[first + 2] / half.z} * scale;
    };
    return {field.centre(),
            per_mm(0, 1000),
            per_mm(3, 1000),
            per_mm(6, 1),
            centre + Vec2{n[9], n[10]} * 1000,
            centre + Vec2{n[11], n[12]} * 100,
            {n[13], n[14]}};
}

}  // namespace

/// Levenberg and Marquardt's method. A faint pull of every number towards zero settles those that
/// the grid leaves open, such as the lens of a camera whose target moves along one line.
FieldMap fit_field(std::span<const GridPoint> grid, Vec2 picture_centre) {
    Box3 field;
    for (const GridPoint& point : grid) field.add(point.machine);
    const auto misses = [&](const Numbers& numbers) {
        const FieldMap map = map_from(numbers, field, picture_centre);
        std::vector<double> all(numbers.val, numbers.val + unknowns);
        for (const GridPoint& point : grid) {
            const Vec2 miss = (map.pixel(point.machine) - point.pixel) / pixel_doubt;
            all.insert(all.end(), {miss.x, miss.y});
        }
        return cv::Mat(all, true);
    };

    Numbers best;
    cv::Mat left = misses(best);
    double damping = 1e6;
    for (int round = 0; round < 80; ++round) {
        cv::Mat slopes(left.rows, unknowns, CV_64F);
        for (int i = 0; i < unknowns; ++i) {
            Numbers nudged = best;
            nudged[i] += 1e-7;
            slopes.col(i) = (misses(nudged) - left) / 1e-7;
        }
        cv::Mat step;
        cv::solve(slopes.t() * slopes + cv::Mat::eye(unknowns, unknowns, CV_64F) * damping,
                  slopes.t() * left, step, cv::DECOMP_CHOLESKY);
        const Numbers tried = best - Numbers(step.ptr<double>());
        const cv::Mat then = misses(tried);
        const bool better = cv::norm(then) < cv::norm(left);
        damping = better ? damping / 5 : std::max(damping, 1e-2) * 4;
        if (!better) continue;
        best = tried;
        left = then;
    }
    return map_from(best, field, picture_centre);
}

Vec2 slope(const FieldMap& map, Vec3 machine, std::size_t axis) {
    Vec3 nudge;
    nudge[axis] = 0.01;
    return (map.pixel(machine + nudge) - map.pixel(machine - nudge)) / 0.02;
}

Vec3 locate(const FieldMap& map, std::size_t camera, Vec2 pixel, Vec3 near) {
    Vec3 at = near;
    for (int round = 0; round < 12; ++round) {
        const Vec2 miss = pixel - map.pixel(at);
        Vec3 step;
        if (camera == xy_camera) {
            const Vec2 x = slope(map, at, 0);
            const Vec2 y = slope(map, at, 1);
            step = Vec3{cross(miss, y), cross(x, miss), 0} / cross(x, y);
        } else {
            const Vec2 z = slope(map, at, 2);
            step.z = dot(miss, z) / dot(z, z);
        }
        if (!std::isfinite(length(step))) break;
        at = at + step;
        if (length(step) < 1e-5) break;
    }
    return at;
}

Vec3 locate(const WatchSetup& setup, const Pixels& pixels, Vec3 near) {
    for (int round = 0; round < 20; ++round) {
        const Vec3 before = near;
        for (const std::size_t camera : {xy_camera, z_camera}) {
            const std::optional<WatchCalibration>& calibration = setup.cameras[camera].calibration;
            if (pixels[camera] && calibration)
                near = locate(calibration->map, camera, *pixels[camera], near);
        }
        if (length(near - before) < 1e-4) break;
    }
    return near;
}

bool in_field(const WatchSetup& setup, std::size_t camera, Vec3 machine) {
    const Vec3 margin = setup.field.size() * field_margin + Vec3::all(0.2);
    const Box3 field{setup.field.min - margin, setup.field.max + margin};
    return field.contains(
        with_axes(field.centre(), setup.cameras[camera].calibration->follows, machine));
}

bool could_be_z(const FieldMap& map, Vec3 machine, Vec3 error, double tolerance) {
    const auto seeming = [&](double slip) {
        return locate(map, xy_camera, map.pixel(machine + Vec3{0, 0, slip}), machine) - machine;
    };
    return distance_to_segment(error, seeming(-likely_z_slip), seeming(likely_z_slip)) < tolerance;
}

}  // namespace reticle::watch
