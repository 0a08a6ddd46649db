#include "core/procedures/watching/check_up.hpp"

#include "core/procedures/watching/stand.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/target.hpp"
#include "core/watch/advice.hpp"

namespace reticle {
namespace {

constexpr int visits = 5;
constexpr double longest_run_up = 5;
constexpr double least_run_up = 0.5;
constexpr int gauge_frames = 30;
/// The dot may be stuck on by eye: it is looked for within this share of the distance.
constexpr double most_askew = 0.1;

std::size_t camera_for(std::size_t axis) {
    return axis == 2 ? z_camera : xy_camera;
}

struct Checker {
    Hands& hands;
    const WatchSetup& setup;
    Stand stand;

    Vec3 seen() { return watch::locate(setup, pixels_of(stand.look()), hands.status().position); }

    /// One place, from each side in turn. The error of the map is the same each time.
    watch::AxisCheck visit(std::size_t axis) {
        Vec3 run_up;
        run_up[axis] = std::min(longest_run_up, setup.field.size()[axis] / 2);
        std::array<std::vector<double>, 2> stops;
        for (int i = 0; i < 2 * visits; ++i) {
            stand.go_to(setup.field.centre() + run_up * (i % 2 == 0 ? -1 : 1));
            stand.go_to(setup.field.centre());
            stops.at(i % 2 == 0 ? 0 : 1).push_back(seen()[axis] - hands.status().position[axis]);
        }
        watch::AxisCheck check;
        check.backlash =
            std::max(0.0, vision::quantile(stops[1], 0.5) - vision::quantile(stops[0], 0.5));
        for (const std::vector<double>& side : stops) {
            const auto [least, most] = std::ranges::minmax(side);
            check.repeatability = std::max(check.repeatability, most - least);
        }
        return check;
    }

    /// Always from the same side, so that backlash cancels.
    Vec3 arrive(Vec3 place, std::size_t axis) {
        Vec3 before = place;
        before[axis] -= least_run_up;
        stand.go_to(before);
        stand.go_to(place);
        return hands.status().position;
    }

    /// The pixel of the dot that lies about `gauge` along that axis from the target, which is `at`.
    std::optional<Vec2> gauge_dot(std::size_t axis, Vec3 at, double gauge) {
        const std::size_t camera = camera_for(axis);
        const WatchCamera& eye = setup.cameras[camera];
        Vec3 expected = at;
        expected[axis] += gauge;
        const double reach =
            most_askew * std::abs(gauge) * length(watch::slope(eye.calibration->map, at, axis));
        std::vector<Vec2> pixels;
        for (int i = 0; i < gauge_frames; ++i) {
            hands.wait(0.03);
            stand.glance();
            const auto spot = vision::track_target(stand.lookout(camera).picture(), *eye.target,
                                                   eye.calibration->map.pixel(expected), reach);
            if (spot) pixels.push_back(spot->pixel);
        }
        if (pixels.size() < gauge_frames / 3) return std::nullopt;
        return Vec2{vision::median_of(pixels, &Vec2::x), vision::median_of(pixels, &Vec2::y)};
    }

    /// The target is taken to where the gauge dot was, so the map hardly matters.
    std::optional<double> scale(std::size_t axis, double gauge) {
        const Box3 room = setup.field.grown(-least_run_up);
        Vec3 from = setup.field.centre();
        from[axis] = std::clamp(from[axis] - gauge / 2, room.min[axis],
                                std::max(room.min[axis], room.max[axis]));
        // Only upwards may it leave the field, which is all that is known to be clear.
        const double end = from[axis] + gauge * (1 + most_askew);
        if (end < room.min[axis] || (axis != 2 && end > room.max[axis])) return std::nullopt;

        from = arrive(from, axis);
        const Vec3 at = seen();
        const std::optional<Vec2> goal = gauge_dot(axis, at, gauge);
        if (!goal) return std::nullopt;
        const std::size_t camera = camera_for(axis);
        const FieldMap& map = setup.cameras[camera].calibration->map;
        Vec3 to = from;
        to[axis] += (watch::locate(map, camera, *goal, at) - at)[axis];
        to = arrive(to, axis);

        // What is left is partly along the axis, and partly the dot's being stuck on askew.
        const Vec2 left = *goal - stand.look()[camera]->pixel;
        const Vec2 along = watch::slope(map, to, axis);
        const double moved = (to - from)[axis] + dot(left, along) / dot(along, along);
        const double aside = cross(left, along) / dot(along, along);
        return std::sqrt(gauge * gauge - aside * aside) / std::abs(moved);
    }
};

}  // namespace

watch::CheckUp check_up(Hands& hands, const WatchSetup& setup, const Watchers& cameras,
                        double gauge) {
    if (!setup.calibrated()) throw Refusal(tr("Calibrate the watch first."));
    const Vec3 start = hands.status().position;
    if (!setup.field.grown(0.1).contains(start))
        throw Refusal(tr("Clear the watched field, and jog the tool into it first."));
    Checker checker{hands, setup, {hands, setup, cameras}};
    const Vec3 first = checker.seen();
    if (length(first - start) > setup.largest_correction + 1)
        throw Refusal(
            tr("The target is not where it was calibrated. Home the machine, or calibrate the "
               "watch again."));

    watch::CheckUp result;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!setup.axes()[axis]) continue;
        hands.say(tr("Checking {}", "XYZ"[axis]));
        watch::AxisCheck& check = result.axes[axis].emplace(checker.visit(axis));
        if (gauge <= 0) continue;
        check.scale = checker.scale(axis, gauge);
        if (!check.scale) check.scale = checker.scale(axis, -gauge);
    }
    checker.stand.go_to(start);
    watch::advise(result, hands.status(), setup, gauge);
    return result;
}

}  // namespace reticle
