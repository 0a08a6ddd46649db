#include "core/procedures/watching/calibration.hpp"

#include "core/machine/staircase.hpp"
#include "core/procedures/rig.hpp"
#include "core/procedures/watching/stand.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle {
namespace {

constexpr int grid_side = 7;
constexpr float run_feed = 1200;
constexpr double longest_stroke = 30;
/// For the cameras' beat to be found.
constexpr Seconds warming_up = 8;
/// A controller with no hold is fed a little at a time, and its position in motion is only the
/// driver's reckoning. That may be out by all that is queued.
constexpr Seconds paced_doubt = 0.25;
constexpr double least_pixels_a_mm = 0.5;
constexpr double worst_grid = 0.5;
constexpr double least_threshold = 0.04;

struct Run {
    std::array<std::vector<watch::Glimpse>, 2> glimpses;
    std::vector<PositionReport> reports;
    watch::Course course;
};

struct Grid {
    std::array<std::vector<watch::GridPoint>, 2> points;
    std::array<std::vector<double>, 2> noises;
};

Box3 field_for(const MachineSnapshot& now, Vec3 size) {
    if (std::min(size.x, size.y) < 10 || size.z < 1)
        throw Refusal(tr("The field must be at least 10 mm each way, and 1 mm high."));
    const Vec3 corner = now.controller.position - with_z(size.xy() / 2, 0);
    const Box3 field{corner, corner + size};
    const std::optional<Travel>& travel = now.controller.travel;
    if (travel && !(travel->clear.contains(field.min) && travel->clear.contains(field.max))) {
        throw Refusal(
            tr("That field reaches beyond the machine's travel. Make it smaller, or jog "
               "further in."));
    }
    for (const KeepOut& zone : now.setup.keep_outs) {
        const Box2 area = zone.area.grown(keep_out_margin);
        if (zone.top >= field.min.z && area.contains(footprint(field).clamp(area.centre())))
            throw Refusal(tr("A clamp is marked in that field. Take it away while calibrating."));
    }
    return field;
}

/// Strokes of unequal lengths, so that only one lag can suit them.
gcode::Program strokes_in(const Box3& field) {
    const Vec3 size = lowest(field.size(), Vec3::all(longest_stroke));
    gcode::Program strokes;
    for (const Vec3 share : {Vec3{.5, 0, 0},
                             {-.5, 0, 0},
                             {-.5, .4, 0},
                             {-.5, -.5, .5},
                             {.3, .3, -.5},
                             {.3, .3, .5},
                             {.3, .3, -.3},
                             {.3, .3, .4},
                             {.3, .3, -.5},
                             {0, 0, 0}}) {
        const Vec3 to = field.centre() + Vec3{share.x * size.x, share.y * size.y, share.z * size.z};
        strokes.steps.push_back({gcode::MachineMove{to, all_axes, run_feed}});
    }
    return strokes;
}

Run watch_a_run(Hands& hands, Stand& stand, const Box3& field) {
    Machine& machine = hands.machine();
    const auto wait = [&](Seconds duration, const auto& glance) {
        for (const Seconds end = machine.loop().now() + duration; machine.loop().now() < end;)
            glance();
    };
    stand.look();
    stand.go_to(field.centre());
    wait(warming_up, [&] { stand.glance(); });

    const ControllerStatus before = hands.status();
    gcode::Program strokes = strokes_in(field);
    if (!before.features.diagonals) strokes = one_axis_at_a_time(strokes, before.position, {});
    Run run{.reports = {{machine.loop().now(), before.position}}};
    const auto glance = [&] {
        const auto seen = stand.glance();
        for (const std::size_t camera : stand.cameras()) {
            if (seen[camera]) run.glimpses[camera].push_back(*seen[camera]);
        }
        for (const PositionReport& report : machine.reports_after(run.reports.back().time))
            run.reports.push_back(report);
    };
    std::vector<gcode::Action> moves;
    std::ranges::transform(strokes.steps, std::back_inserter(moves), &gcode::Step::action);
    hands.begin(moves);
    while (!hands.arrived()) glance();
    wait(longest_lag, glance);

    run.course = watch::Course(std::make_shared<const MachinePath>(
                                   trace_path(strokes, 0, before.position, before.offsets)),
                               strokes, before.limits);
    for (const PositionReport& report : run.reports)
        run.course.add(report, before.overrides.feed, 0.1);
    return run;
}

/// How long after the machine had stopped the last camera still saw it move.
Seconds rough_lag(const Run& run) {
    const auto moved = std::find_if(
        run.reports.rbegin(), run.reports.rend(),
        [&](const auto& report) { return report.position != run.reports.back().position; });
    if (moved == run.reports.rend()) return longest_lag;
    Seconds lag = 0;
    for (const std::vector<watch::Glimpse>& glimpses : run.glimpses) {
        for (std::size_t i = 1; i < glimpses.size(); ++i) {
            if (length(glimpses[i - 1].pixel - glimpses.back().pixel) > 0.5)
                lag = std::max(lag, glimpses[i].moment.time - moved->time);
        }
    }
    return std::min(lag, longest_lag);
}

/// Every axis comes to its stops from both sides, so that backlash shows in the worst miss, and so
/// in the threshold. Each row and column meets every height.
std::vector<Vec3> grid_in(const Box3& field) {
    std::vector<Vec3> shares;
    bool backwards = false;
    for (const int row : {0, 2, 4, 6, 5, 3, 1}) {
        for (int i = 0; i < grid_side; ++i) {
            const int column = backwards ? grid_side - 1 - i : i;
            const int level = (2 * column + 3 * row) % grid_side;
            shares.push_back(Vec3{1.0 * column, 1.0 * row, 1.0 * level} / (grid_side - 1));
        }
        backwards = !backwards;
    }
    shares.insert(shares.end(), {{1, 0, 0}, {1, 1, 1}, {0, 1, 0}, {0, 0, 1}, {.5, .5, 0}});
    const Vec3 size = field.size();
    for (Vec3& at : shares) at = field.min + Vec3{at.x * size.x, at.y * size.y, at.z * size.z};
    return shares;
}

Grid run_grid(Hands& hands, Stand& stand, const Box3& field) {
    const std::vector<Vec3> stops = grid_in(field);
    Grid grid;
    for (std::size_t i = 0; i < stops.size(); ++i) {
        hands.say(tr("Grid point {} of {}", i + 1, stops.size()));
        stand.go_to(stops[i]);
        const auto seen = stand.look();
        for (const std::size_t camera : stand.cameras()) {
            grid.points[camera].push_back({hands.status().position, seen[camera]->pixel});
            grid.noises[camera].push_back(seen[camera]->noise);
        }
    }
    return grid;
}

/// The pixels for a millimetre in the direction that the camera sees worst.
double weakest_slope(const FieldMap& map, std::size_t camera) {
    const auto slope = [&](std::size_t axis) { return watch::slope(map, map.origin, axis); };
    if (camera == z_camera) return length(slope(2));
    return std::abs(cross(slope(0), slope(1))) /
           std::max({length(slope(0)), length(slope(1)), 1e-9});
}

WatchCalibration fit(const Grid& grid, const Run& run, std::size_t camera, const Box3& field,
                     cv::Size size) {
    WatchCalibration result{size.width, size.height};
    result.map = watch::fit_field(grid.points[camera], {size.width / 2.0, size.height / 2.0});
    const double scale = weakest_slope(result.map, camera);
    if (scale < least_pixels_a_mm) {
        throw Refusal(
            camera == xy_camera
                ? tr("The XY camera's target must move with both X and Y, and be seen from above.")
                : tr("The Z camera's target must move with Z, and be seen from the side."));
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        result.follows[axis] =
            length(watch::slope(result.map, field.min, axis)) * field.size()[axis] > 0.3 ||
            length(watch::slope(result.map, field.max, axis)) * field.size()[axis] > 0.3;
    }
    for (const auto& [machine, pixel] : grid.points[camera]) {
        const Vec3 seen = watch::locate(result.map, camera, pixel, machine);
        result.miss = std::max(result.miss, length(seen - machine));
    }
    if (!(result.miss < worst_grid)) {
        throw Refusal(
            tr("The grid is {:.2f} mm out in places. The target or the camera may be "
               "loose, or the machine may have lost steps.",
               result.miss));
    }
    result.noise = vision::quantile(grid.noises[camera], 0.5) / scale;
    result.lag = watch::fit_lag(result.map, run.glimpses[camera], run.reports);
    return result;
}

/// Two cameras that look the same way would each blame the other's axes.
void check_apart(const WatchSetup& setup) {
    const Vec3 raised = setup.field.centre() + Vec3{0, 0, 0.5};
    watch::Pixels pixels;
    for (const std::size_t camera : {xy_camera, z_camera})
        pixels[camera] = setup.cameras[camera].calibration->map.pixel(raised);
    if (!(length(watch::locate(setup, pixels, setup.field.centre()) - raised) < 0.002))
        throw Refusal(tr("The Z camera's target must move with Z, and be seen from the side."));
}

}  // namespace

WatchSetup calibrate_watch(Hands& hands, WatchSetup setup, const Watchers& cameras, Vec3 size) {
    const MachineSnapshot before = hands.snapshot();
    setup.field = field_for(before, size);
    setup.homed = before.controller.homed;
    for (WatchCamera& camera : setup.cameras) camera.calibration.reset();
    Stand stand(hands, setup, cameras);

    hands.say(tr("Measuring the cameras' lag"));
    const Run run = watch_a_run(hands, stand, setup.field);
    stand.lag = rough_lag(run);
    const Grid grid = run_grid(hands, stand, setup.field);
    stand.go_to(before.controller.position);

    setup.proposed = least_threshold;
    for (const std::size_t camera : stand.cameras()) {
        const WatchCalibration& fitted = setup.cameras[camera].calibration.emplace(
            fit(grid, run, camera, setup.field, stand.lookout(camera).picture().size()));
        // A job may begin on one side of the backlash, and go on on the other.
        const double enough = std::ceil((2 * fitted.miss + 3 * fitted.noise) * 100) / 100;
        setup.proposed = std::max(setup.proposed, enough);
    }
    for (const std::size_t camera : stand.cameras()) {
        WatchCalibration& fitted = *setup.cameras[camera].calibration;
        const auto jitter =
            watch::fit_jitter(fitted, camera, run.glimpses[camera], run.course, setup.proposed / 2);
        if (!jitter || run.glimpses[camera].size() < 30) {
            throw Refusal(
                tr("The target could not be followed while it moved. Give it more light, "
                   "or use a camera on a cable."));
        }
        // What the tolerance hid at this feed would show at a rapid.
        fitted.jitter = *jitter + setup.proposed / 2 / (run_feed / 60);
        if (!before.controller.features.hold) fitted.jitter = std::max(fitted.jitter, paced_doubt);
    }
    if (setup.has_z()) check_apart(setup);
    setup.threshold = setup.proposed;
    return setup;
}

}  // namespace reticle
