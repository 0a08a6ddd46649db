#include "core/procedures/travel.hpp"

#include "core/procedures/dry_run.hpp"
#include "tests/core/procedures/job_by_camera.hpp"

namespace reticle::test {
namespace {

double nearest_pass(const Bench& bench, Vec2 point) {
    const auto& trace = bench.simulator.mechanics.trace();
    double least = infinity;
    for (std::size_t i = 1; i < trace.size(); ++i)
        least = std::min(least, distance_to_segment(point, trace[i - 1].at.xy(), trace[i].at.xy()));
    return least;
}

}  // namespace

TEST_CASE("going to a place") {
    Bench bench;
    bench.jog_tool_to({100, 100, -1});
    bench.simulator.mechanics.record(bench.simulator.loop.now());
    const Vec3 zero = bench.status().offsets.origin;
    const auto go = [&](Vec2 table, std::optional<double> z) {
        Hands hands(bench.machine, bench.press());
        go_to(hands, zero.xy() + table, z ? std::optional(zero.z + *z) : std::nullopt, 10);
    };
    SUBCASE("lifts, crosses, and comes down slowly only to a Z that is given") {
        go({200, 150}, {});
        CHECK(length(bench.tool() - Vec3{200, 150, 10}) < 0.02);
        go({100, 100}, 2);
        CHECK(length(bench.tool() - Vec3{100, 100, 2}) < 0.02);
        CHECK(bench.simulator.mechanics.trace().back().feeding);
        for (const sim::TruePoint& point : bench.simulator.mechanics.trace()) {
            if (point.at.z < 9.9) REQUIRE(length(point.at.xy() - Vec2{100, 100}) < 0.02);
        }
    }
    SUBCASE("5: moves nothing if the way leaves the travel, or crosses a clamp") {
        bench.machine.set_keep_outs({{{zero.xy() + Vec2{140, 90}, zero.xy() + Vec2{160, 110}}}});
        CHECK(holds(refusal_of([&] { go({200, 100}, {}); }), "keep-out zone 1"));
        CHECK(holds(refusal_of([&] { go({100, 900}, {}); }), "travel"));
        CHECK(length(bench.tool() - Vec3{100, 100, -1}) < 0.02);
    }
    SUBCASE("parks at the top, at the back") {
        Hands hands(bench.machine, bench.press());
        park(hands, {});
        CHECK(length(bench.tool() - Vec3{100, 480, 90}) < 5);
    }
}

TEST_CASE("1: the spindle starts by hand only on a fresh press, and a laser never") {
    const gcode::Spindle on{gcode::Spindle::Turn::clockwise, 8000};
    Bench bench;
    const Press stale = bench.press();
    bench.pass(0.3);
    CHECK(holds(bench.refusal(bench.machine.switch_spindle(stale, on)), "too late"));
    bench.machine.await(bench.machine.switch_spindle(bench.press(), on));
    bench.wait_for(State::idle);
    CHECK(bench.spindle_on());
    bench.machine.await(bench.machine.switch_spindle(stale, {}));
    bench.wait_for(State::idle);
    CHECK_FALSE(bench.spindle_on());

    Bench laser(design_for(true));
    CHECK(holds(laser.refusal(laser.machine.switch_spindle(laser.press(), on)), "laser"));
}

TEST_CASE("a dry run goes over the placed job, in the air and with the spindle off") {
    JobByCamera bench;
    const sim::Pose pose{{150, 90}, 20};
    bench.lay_job(three_circles, pose);
    bench.find();
    const auto plan = bench.plan();
    bench.simulator.mechanics.record(bench.simulator.loop.now());
    Rig rig(bench.machine, bench.simulator.camera, bench.press());
    const std::array outer{Vec2{8, 8}, Vec2{142, 8}, Vec2{136.14, 136.14}, Vec2{8, 142},
                           Vec2{8, 70}};
    const Vec2 on_inner_circle{30, 50};

    SUBCASE("round its outline") {
        trace_outline(rig, *plan->path, 10);
        for (const Vec2 point : outer) CHECK(nearest_pass(bench, pose.on_table(point)) < 0.1);
        CHECK(bench.tool().z == doctest::Approx(10).epsilon(0.01));
    }
    SUBCASE("along all of it with the camera") {
        follow_with_camera(rig, *plan->path, bench.calibration);
        const Vec2 offset = bench.simulator.camera.true_offset(5);
        for (const Vec2 point : outer)
            CHECK(nearest_pass(bench, pose.on_table(point) - offset) < 0.1);
        CHECK(nearest_pass(bench, pose.on_table(on_inner_circle) - offset) < 0.1);
    }
    for (const sim::TruePoint& point : bench.simulator.mechanics.trace())
        REQUIRE((point.at.z > 4.9 && !point.tool_on));
}

TEST_CASE("passes at several depths are one stroke") {
    const gcode::Program program =
        gcode::read_program("G0 X0 Y0 Z1\nG1 Z-1 F99\nX5\nX10\nY10\nZ-2\nY0\nX5\nX0\n");
    const auto strokes = strokes_of(outline_of(program));
    CHECK(strokes.front() == std::vector<Vec2>{{0, 0}, {10, 0}, {10, 10}});
    CHECK(strokes.size() == 1);
}

}  // namespace reticle::test
