// The watch's sums: the map of the field, the cameras' beat, and the course between reports.
#include <random>

#include <doctest/doctest.h>
#include <opencv2/calib3d.hpp>

#include "core/watch/course.hpp"
#include "core/watch/field.hpp"
#include "core/watch/frame_clock.hpp"

namespace reticle::watch {
namespace {

struct Dice {
    std::mt19937 engine;
    double operator()(double least, double most) {
        return std::uniform_real_distribution(least, most)(engine);
    }
};

/// A path, and a motion along it that stops at every corner.
struct Journey {
    gcode::Program program;
    std::vector<Vec3> corners{{}};
    std::vector<Seconds> times{0};
    static constexpr double speed = 20;
    static constexpr double acceleration = 150;

    void go(Vec3 to) {
        const double way = length(to - corners.back());
        const double peak = std::min(speed, std::sqrt(acceleration * way));
        times.push_back(times.back() + way / peak + peak / acceleration);
        corners.push_back(to);
        program.steps.push_back(
            {gcode::Move{.to = to, .feed = 60 * speed, .motion = gcode::Motion::line}});
    }
    Vec3 at(Seconds time) const {
        const auto i =
            static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin());
        if (i == times.size()) return corners.back();
        const double way = length(corners[i] - corners[i - 1]);
        const double peak = std::min(speed, std::sqrt(acceleration * way));
        const auto gone = [&](Seconds t) {
            const Seconds ramp = std::min(t, peak / acceleration);
            return acceleration * ramp * ramp / 2 + peak * (t - ramp);
        };
        const Seconds since = time - times[i - 1];
        const Seconds left = times[i] - time;
        return corners[i - 1] + (corners[i] - corners[i - 1]) *
                                    (since < left ? gone(since) : way - gone(left)) / way;
    }
    Course reported(Seconds period) const {
        Course course(std::make_shared<const MachinePath>(trace_path(program, 0, {}, {})), program,
                      {});
        for (int i = 0; i * period < times.back() + 1; ++i)
            course.add({i * period, at(i * period)}, 100, 0.002);
        return course;
    }
};

double distance_to(const Stretch& stretch, Vec3 point) {
    double least = length(point - stretch.points.front());
    for (std::size_t i = 1; i < stretch.points.size(); ++i)
        least =
            std::min(least, distance_to_segment(point, stretch.points[i - 1], stretch.points[i]));
    return least;
}

}  // namespace

TEST_CASE("the map of the field agrees with OpenCV's camera, between the grid's points") {
    for (unsigned seed = 1; seed <= 12; ++seed) {
        Dice dice{std::mt19937(seed)};
        const bool on_table = seed % 3 == 0;
        const cv::Vec3d turn(pi + dice(-0.25, 0.25), dice(-0.25, 0.25), dice(-0.25, 0.25));
        const cv::Matx33d camera(1000, 0, dice(490, 530), 0, 1003, dice(360, 400), 0, 0, 1);
        const cv::Vec4d lens(dice(-0.3, 0.1), dice(-0.05, 0.1), dice(-1e-3, 1e-3),
                             dice(-1e-3, 1e-3));
        const auto pixel = [&](Vec3 at) {
            std::vector<cv::Point2d> seen;
            cv::projectPoints(std::vector<cv::Point3d>{{at.x, at.y, on_table ? 0 : at.z}}, turn,
                              cv::Vec3d(2, -3, 140), camera, lens, seen);
            return Vec2{seen[0].x, seen[0].y};
        };
        std::vector<GridPoint> grid;
        for (int i = 0; i < 49; ++i) {
            const auto [row, column] = std::div(i, 7);
            const Vec3 at{column * 80.0 / 6 - 40, row * 80.0 / 6 - 40,
                          (2 * column + 3 * row) % 7 * 10.0 / 6 - 5};
            grid.push_back({at, pixel(at) + Vec2{dice(-0.03, 0.03), dice(-0.03, 0.03)}});
        }
        const FieldMap map = fit_field(grid, {512, 384});
        for (int i = 0; i < 50; ++i) {
            const Vec3 at{dice(-40, 40), dice(-40, 40), dice(-5, 5)};
            REQUIRE(length(locate(map, xy_camera, pixel(at), {0, 0, at.z}) - at) < 0.012);
        }
        CHECK(could_be_z(map, {35, 0, 0},
                         locate(map, xy_camera, pixel({35, 0, 1}), {35, 0, 0}) - Vec3{35, 0, 0},
                         0.02));
        CHECK(!could_be_z(map, {35, 0, 0}, {0, on_table ? 0.2 : 1.5, 0}, 0.02));
    }
}

TEST_CASE("a camera's beat is found through late and missing frames, and again when it changes") {
    for (unsigned seed = 1; seed <= 8; ++seed) {
        Dice dice{std::mt19937(seed)};
        FrameClock clock;
        Seconds exposed = 1e6;
        for (const Seconds period : {1 / dice(29, 31), 1 / dice(19, 21)}) {
            int misled = 0;
            for (int i = 0; i < 900; ++i) {
                exposed += period;
                if (dice(0, 1) < 0.08) continue;
                const Moment moment = clock.steady(exposed + dice(0, 0.015));
                // The earliest frames are themselves a little late, which is part of the lag.
                const Seconds miss = std::abs(moment.time - exposed - 0.001);
                misled += miss > moment.doubt + 0.002 ? 1 : 0;
                if (i > 400) REQUIRE(miss + moment.doubt < 0.006);
            }
            CHECK(misled < 30);
        }
    }
}

TEST_CASE("frames with no beat keep their own times, in doubt") {
    Dice dice{std::mt19937(1)};
    FrameClock clock;
    Seconds arrived = 0;
    for (int i = 0; i < 600; ++i) {
        arrived += dice(0.02, 0.08);
        const Moment moment = clock.steady(arrived);
        REQUIRE(moment.time == arrived);
        REQUIRE(moment.doubt > 0.015);
    }
}

TEST_CASE("the course holds the true position, through corners and where the path is retraced") {
    for (unsigned seed = 1; seed <= 20; ++seed) {
        Dice dice{std::mt19937(seed)};
        Journey journey;
        for (int i = 0; i < 30; ++i) {
            const Vec3 from = journey.corners.back();
            const double size = i % 2 == 0 ? 6 : 0.5;
            journey.go(from + Vec3{dice(-size, size), dice(-size, size), dice(-0.2, 0.2)});
            if (dice(0, 1) < 0.4) journey.go(from);
        }
        const Course course = journey.reported(seed % 2 == 0 ? 0.1 : 0.7);
        for (int i = 0; i < 300; ++i) {
            const Seconds time = dice(0.01, journey.times.back());
            const std::optional<Stretch> stretch = course.between(time - 0.002, time + 0.002);
            REQUIRE(stretch);
            REQUIRE(distance_to(*stretch, journey.at(time)) < 0.001);
        }
    }
}

TEST_CASE("at full feed the course is no longer than the doubt about the time") {
    Journey journey;
    journey.go({100, 0, 0});
    const Course course = journey.reported(0.5);
    const Stretch stretch = course.between(2.2, 2.204).value();
    CHECK(length(stretch.points.back() - stretch.points.front()) == doctest::Approx(0.08));
    CHECK(!course.between(50, 50.1));
}

}  // namespace reticle::watch
