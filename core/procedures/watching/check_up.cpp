#include "core/procedures/watching/check_up.hpp"

#include "core/procedures/watching/stand.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/target.hpp"
#include "core/watch/advice.hpp"

namespace reticle {
namespace {

constexpr int visits = 5;
constexpr double longest_run_up = 5;
constexpr int gauge_frames = 15;
/// The dot may be stuck on by eye: this is the tangent of how crooked, and the share of how far.
constexpr double most_askew = 0.1;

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

    /// From the target to the dot along that axis, in the machine's own millimetres.
    std::optional<double> span_in(const cv::Mat& picture, std::size_t axis, Vec3 at,
                                  double gauge) const {
        const std::size_t camera = axis == 2 ? z_camera : xy_camera;
        const FieldMap& map = setup.cameras[camera].calibration->map;
        for (const vision::Spot& spot :
             vision::find_targets(picture, *setup.cameras[camera].target)) {
            const Vec3 dot = watch::locate(map, camera, spot.pixel, at);
            const double aside =
                length(map.pixel(dot) - spot.pixel) / length(watch::slope(map, at, axis));
            const double span = std::hypot(length(dot - at), aside);
            if (std::abs(span / gauge - 1) < most_askew &&
                std::abs((dot - at)[axis]) > span * std::cos(most_askew)) {
                return span;
            }
        }
        return std::nullopt;
    }

    /// With the two dots either side of the middle, where the map is best.
    std::optional<double> scale(std::size_t axis, double gauge) {
        std::vector<double> spans;
        for (const double side : {-0.5, 0.5}) {
            Vec3 place = setup.field.centre();
            place[axis] += side * gauge;
            stand.go_to(setup.field.clamp(place));
            const Vec3 at = seen();
            const std::size_t camera = axis == 2 ? z_camera : xy_camera;
            for (int i = 0; i < gauge_frames; ++i) {
                hands.wait(0.03);
                stand.glance();
                const auto span = span_in(stand.lookout(camera).picture(), axis, at, gauge);
                if (span) spans.push_back(*span);
            }
            if (spans.size() > gauge_frames / 2) return gauge / vision::quantile(spans, 0.5);
        }
        return std::nullopt;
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
        if (gauge > 0) check.scale = checker.scale(axis, gauge);
    }
    checker.stand.go_to(start);
    watch::advise(result, hands.status(), setup, gauge);
    return result;
}

}  // namespace reticle
