#include "drivers/sim/watch_camera.hpp"

#include <doctest/doctest.h>
#include <opencv2/core.hpp>

#include "app/wiring/simulated_slips.hpp"
#include "core/gcode/reader.hpp"

namespace reticle::sim {
namespace {

using Role = WatchMounting::Role;

constexpr Box3 small_field{{60, 60, -5}, {140, 140, 5}};

struct Bench {
    explicit Bench(const WatchMounting& mounting)
        : mechanics({.start = mounting.field.centre(), .backlash = 0}),
          camera(loop, mechanics, mounting) {}

    Frame look_from(Vec3 tool) {
        mechanics.turn_motors(tool - mechanics.tool(), loop.now(), false);
        loop.wait(0.3);
        return camera.latest().value();
    }

    VirtualLoop loop;
    Mechanics mechanics;
    WatchCamera camera;
};

struct Blot {
    Vec2 middle;
    double radius = 0;
};

/// What is coloured near there.
Blot blot_near(const cv::Mat& picture, Vec2 near) {
    Vec2 sum;
    double weight = 0;
    for (int row = cvRound(near.y) - 27; row <= cvRound(near.y) + 27; ++row) {
        for (int column = cvRound(near.x) - 27; column <= cvRound(near.x) + 27; ++column) {
            const auto& pixel = picture.at<cv::Vec3b>(row, column);
            const auto [low, high] = std::minmax({pixel[0], pixel[1], pixel[2]});
            const double share = std::clamp((high - low - 30) / 60.0, 0.0, 1.0);
            sum = sum + Vec2{1.0 * column, 1.0 * row} * share;
            weight += share;
        }
    }
    return {sum / weight, std::sqrt(weight / pi)};
}

TEST_CASE("a watching camera shows the dot where it truly is, all over any field") {
    unsigned seed = 0;
    for (const Box3& field : {small_field, Box3{{0, 0, -20}, {500, 400, 40}}}) {
        for (const Role role : {Role::xy, Role::z}) {
            for (const bool moving_table : {false, true}) {
                Bench bench({role, field, moving_table, ++seed});
                bench.camera.disturbed = false;
                CAPTURE(seed);
                for (const Vec3 tool : {field.min, field.max, field.centre(),
                                        with_axes(field.min, {.x = true}, field.max)}) {
                    const Vec2 truth = bench.camera.true_target_pixel(tool);
                    REQUIRE(Box2{{40, 40}, {984, 728}}.contains(truth));
                    const Blot blot = blot_near(bench.look_from(tool).picture, truth);
                    CHECK(length(blot.middle - truth) < 0.25);  // JPEG is coarse in colour
                    CHECK(blot.radius > 13);
                    CHECK(blot.radius < 23);
                }
            }
        }
    }
}

TEST_CASE("a watching camera's frames follow from the time, and stay as they were given") {
    Bench often({.field = small_field});
    Bench seldom({.field = small_field});
    const Frame kept = often.look_from(small_field.min);
    const cv::Mat copy = kept.picture.clone();
    seldom.look_from(small_field.min);

    std::vector<Frame> held;
    for (int i = 0; i < 2000; ++i) {
        for (Bench* bench : {&often, &seldom}) {
            bench->mechanics.turn_motors({0.03, 0.02, 0}, bench->loop.now(), true);
            bench->loop.wait(0.01);
        }
        held.push_back(often.camera.latest().value());
        if (held.size() > 30) held.erase(held.begin());
    }
    const Frame last = seldom.camera.latest().value();
    CHECK(last.number == held.back().number);
    CHECK(cv::norm(last.picture, held.back().picture) == 0);
    CHECK(cv::norm(kept.picture, copy) == 0);
    // Of 600 exposures, some were dropped.
    CHECK(last.number - kept.number > 540);
    CHECK(last.number - kept.number < 590);
}

TEST_CASE("a watching camera can be covered and knocked") {
    Bench bench({.field = small_field});
    bench.camera.disturbed = false;
    const Vec3 tool = small_field.centre();
    const Vec2 target = bench.camera.true_target_pixel(tool);
    const Vec2 landmark = bench.camera.true_landmark_pixel();
    bench.camera.hidden = true;
    CHECK(blot_near(bench.look_from(tool).picture, target).radius == 0);

    bench.camera.hidden = false;
    bench.camera.bump(0.1);
    const Vec2 moved = blot_near(bench.look_from(tool).picture, target).middle - target;
    CHECK(length(moved) > 2);
    CHECK(length(bench.camera.true_landmark_pixel() - landmark - moved) < 0.5);
}

TEST_CASE("the head moves evenly between ticks, but not through a rest or a slip") {
    Mechanics mechanics({.start = {}, .backlash = 0, .pitch = {2, 1, 1}});
    mechanics.turn_motors({0.5, 0, 0}, 1, true);
    mechanics.slip({10, 0, 0}, 1.003);
    mechanics.turn_motors({0.5, 0, 0}, 1.004, true);
    CHECK(mechanics.smooth_head_at(0.9).x == 0);
    CHECK(mechanics.smooth_head_at(0.998).x == doctest::Approx(0.5));
    CHECK(mechanics.smooth_head_at(1.002).x == doctest::Approx(1.5));
    CHECK(mechanics.smooth_head_at(1.0035).x == doctest::Approx(11.875));
    CHECK(mechanics.head_at(2).x == doctest::Approx(12));
}

TEST_CASE("steps are lost midway along the line that was named, and homing finds them") {
    for (const Firmware firmware :
         {Firmware::grbl, Firmware::marlin, Firmware::parport, Firmware::nk105}) {
        CAPTURE(static_cast<int>(firmware));
        SimulatedShop shop(design_for(false, firmware));
        Mechanics& mechanics = shop.simulator.mechanics;
        shop.switch_on_and_home();
        const Vec3 home = mechanics.motors();
        shop.machine.await(shop.machine.load(std::make_shared<gcode::Program>(gcode::read_program(
            "G21 G90\nG0 X560 Y440 Z60\nG1 X580 F1200\nX560\nG2 X580 I10\nG1 Y430\n"))));
        const auto orders = arrange_slips(shop, {{{0, 0.5, 0}, 4}, {{0.3, 0, 0}, 5}});
        mechanics.record(shop.simulator.loop.now());
        shop.start_cut();
        shop.see_job_through();

        const auto tool_when = [&](const SlipOrder& order) {
            return std::ranges::lower_bound(mechanics.trace(), order.happened.value(), {},
                                            &TruePoint::time)
                ->at;
        };
        CHECK(length(tool_when(orders->at(0)) - Vec3{570, 440, 60}) < 0.7);
        CHECK(length(tool_when(orders->at(1)) - Vec3{570, 450.5, 60}) < 0.5);
        CHECK(length(mechanics.tool() - Vec3{580.3, 430.5, 60}) < 0.02);

        shop.machine.await(shop.machine.home(shop.machine.press_now()));
        shop.simulator.loop.wait(30);
        CHECK(length(mechanics.motors() - home) < 0.01);
    }
}

}  // namespace
}  // namespace reticle::sim
