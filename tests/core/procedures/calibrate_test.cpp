#include "core/procedures/calibrate.hpp"

#include "tests/core/procedures/job_by_camera.hpp"

namespace reticle::test {

TEST_CASE("the machine learns its camera's scale, angle, mirroring, lag and offset") {
    for (unsigned seed = 1; seed <= 6; ++seed) {
        CAPTURE(seed);
        sim::Mounting truth = sim::Mounting::random(seed);
        truth.mirrored = seed % 2 == 0;
        if (seed == 5) truth.degrees = 137;
        if (seed == 6) truth.lag = 0.9;
        const JobByCamera bench({.mounting = truth, .seed = seed});
        const Calibration& learnt = bench.calibration;

        CHECK(learnt.optics.mm_per_px() / 0.04 == doctest::Approx(1).epsilon(0.003));
        CHECK(learnt.optics.mirrored() == truth.mirrored);
        const double down = degrees(heading(learnt.optics.mm_per_row));
        CHECK(std::abs(std::remainder(down + 90 - truth.degrees, 360)) < 0.1);
        CHECK(std::abs(learnt.optics.barrel - truth.barrel) < 0.01);
        CHECK(std::abs(learnt.lag - truth.lag) < 0.03);
        CHECK(length(learnt.offset - bench.simulator.camera.true_offset(5)) < 0.006);
        CHECK(std::abs(learnt.height - 5) < 0.01);
    }
}

TEST_CASE("a laser burns its dot") {
    const JobByCamera bench(design_for(true));
    CHECK(length(bench.calibration.offset - bench.simulator.camera.true_offset(5)) < 0.006);
    CHECK_FALSE(bench.spindle_on());
}

TEST_CASE("calibration refuses, and says what to try") {
    Bench bench;
    const auto verdict = [&] {
        return refusal_of([&] {
            Rig rig(bench.machine, bench.simulator.camera, bench.press());
            learn_optics(rig);
        });
    };
    bench.lay({.marks = {{{200, 200}, MarkShape::square, 3}}, .sheet = {{100, 100}, {300, 300}}});
    SUBCASE("with nothing in view") {
        bench.park_camera_over({150, 150});
        CHECK(holds(verdict(), "does not see the mark"));
    }
    SUBCASE("with the tool on the stock") {
        bench.jog_tool_to({160, 220, 0});
        CHECK(holds(verdict(), "lift the tool"));
    }
    SUBCASE("with no camera") {
        bench.simulator.camera.plugged_in = false;
        CHECK(holds(verdict(), "unplugged"));
    }
    SUBCASE("but not over a square") {
        bench.park_camera_over({200, 200});
        CHECK(verdict().empty());
    }
}

TEST_CASE("the printed mark is not taken for the dot") {
    Bench bench;
    bench.lay({.marks = {{{200, 200}, MarkShape::circle, 2}}, .sheet = {{100, 100}, {300, 300}}});
    bench.park_camera_over({200, 200});
    Rig rig(bench.machine, bench.simulator.camera, bench.press());
    CalibrationDraft draft = learn_optics(rig);
    make_dot(rig, draft);
    CHECK_FALSE(bench.spindle_on());
    CHECK(holds(refusal_of([&] { find_dot(rig, draft); }), "printed mark"));
}

}  // namespace reticle::test
