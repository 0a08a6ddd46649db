#include <random>

#include "core/marking/choice.hpp"
#include "core/procedures/conclude.hpp"
#include "core/procedures/tour.hpp"
#include "tests/core/procedures/job_by_camera.hpp"

namespace reticle::test {

constexpr double target = 0.03;

TEST_CASE("the true cut is within 0.03 mm of the print in the six published poses") {
    JobByCamera bench;
    for (const sim::Pose& pose :
         std::vector<sim::Pose>{{{100, 100}, 15.46},
                                {{97.46, 94.54}, -17.7},
                                {{96.24, 106.83}, 28.07},
                                {{99.46, 93.21}, -25.2},
                                {{100, 100}, 1.71},
                                {{100, 100}, -4, {140.0 / 150, 130.0 / 150}}}) {
        CAPTURE(pose.degrees);
        bench.lay_job(three_circles, pose);
        CHECK(bench.find().warnings.empty());
        CHECK(bench.cut_and_judge() < target);
    }
}

TEST_CASE("and in random poses, with random cameras and marks") {
    const std::array<std::string_view, 4> layouts{
        four_circles, "(MARK X0 Y0 S3)\n(MARK X150 Y0 S3)\n(MARK X0 Y150 S3)\n",
        "(MARK X0 Y0 D1)\n(MARK X150 Y0 S1.5)\n(MARK X150 Y150 D10)\n",
        "(MARK X-5 Y-5 S10)\n(MARK X155 Y155 D8)\n(MARK X0 Y150 D2)\n"};
    std::mt19937 random(13);
    const auto within = [&](double a, double b) {
        return std::uniform_real_distribution(a, b)(random);
    };
    for (unsigned seed = 0; seed < 8; ++seed) {
        CAPTURE(seed);
        JobByCamera bench({.mounting = sim::Mounting::random(seed + 20), .seed = seed});
        bench.lay_job(layouts.at(seed % 4), {{within(100, 250), within(100, 180)},
                                             within(-30, 30),
                                             {within(0.97, 1.03), within(0.97, 1.03)}});
        bench.print.light_marks = seed > 5;
        bench.lay(bench.print);
        bench.find();
        CHECK(bench.cut_and_judge() < target);
    }
}

TEST_CASE("a sheet may lie any way round, even where another mark is met first") {
    JobByCamera bench;
    for (const double turn : {-70.0, 170.0}) {
        CAPTURE(turn);
        bench.lay_job(four_circles, {{250, 220}, turn});
        const Alignment alignment = bench.find();
        CHECK(alignment.fit->turn() == doctest::Approx(turn).epsilon(1e-3));
        CHECK(holds(alignment.warnings.at(0), "turned round"));
    }
}

TEST_CASE("backlash does not enter the measurement") {
    JobByCamera bench({.build = {.backlash = 0.2}});
    bench.lay_job(four_circles, {{150, 100}, 12});
    const align::Fit fit = *bench.find().fit;
    CHECK(length(fit.stretch() - Vec2{1, 1}) < 1e-4);
    CHECK(fit.worst_residual() < 0.005);
}

TEST_CASE("a fit that the material could not have is refused, and nothing is placed") {
    JobByCamera bench;
    bench.lay_job("(MARK X0 Y0 D4)\n(MARK X200 Y0 D4)\n(MARK X0 Y100 D4)\n",
                  {{100, 100}, 0, {1.015, 1}});
    CHECK(holds(refusal_of([&] { bench.find(align::Material::rigid); }), "+1.50 %"));
    CHECK_FALSE(bench.machine.snapshot().setup.placement);
}

TEST_CASE("6: a missing mark is refused, and the operator can put the crosshair on it") {
    JobByCamera bench;
    bench.lay_job(four_circles, {{150, 100}, 5});
    sim::Print damaged = bench.print;
    damaged.marks[3].shape = MarkShape::square;
    bench.lay(damaged);
    bench.park_camera_over({150, 100});

    Rig rig(bench.machine, bench.simulator.camera, bench.press());
    Eye eye(rig, bench.calibration);
    Alignment alignment(bench.program.marks);
    CHECK(holds(refusal_of([&] { find_all_marks(eye, alignment, align::Material::print); }),
                "Mark 4, a 4 mm circle, was not found"));
    mark_at_crosshair(eye, alignment);  // the camera was left where the mark should be
    conclude(alignment, align::Material::print);
    CHECK(alignment.found[3]->by_hand);
    CHECK(alignment.fit->turn() == doctest::Approx(5).epsilon(1e-3));
}

TEST_CASE("6: with a camera that lags 300 ms, no frame from before the stop is measured") {
    JobByCamera bench({.mounting = {.lag = 0.3}});
    Rig rig(bench.machine, bench.simulator.camera, bench.press());
    for (int i = 0; i < 10; ++i) {
        rig.move_to(rig.status().position.xy() + Vec2{-3.0 * i, -1}, 5);
        const Frame frame = rig.look(bench.calibration.lag);
        CHECK(bench.simulator.mechanics.tool_at(frame.arrived - 0.3) == bench.tool());
    }
}

TEST_CASE("6: a camera that has fallen behind since its calibration gives the truth or a refusal") {
    JobByCamera bench;
    for (const Seconds lag : {0.5, 0.9, 2.5}) {
        CAPTURE(lag);
        bench.simulator.camera.lag = lag;
        bench.lay_job(three_circles, {{150, 100}, 2});
        if (refusal_of([&] { bench.find(); }).empty()) CHECK(bench.cut_and_judge() < target);
    }
}

TEST_CASE("6: a camera that freezes on a centred mark does not find it everywhere") {
    struct Frozen final : Camera {
        std::optional<Frame> latest() override { return Frame{picture, clock->now(), ++number}; }
        std::string trouble() const override { return ""; }
        const Clock* clock = nullptr;
        cv::Mat picture;
        std::uint64_t number = 0;
    } frozen;
    JobByCamera bench;
    bench.lay_job(four_circles, {{150, 100}, 5});
    bench.jog_tool_to(with_z(Vec2{150, 100} - bench.calibration.offset, 5));
    bench.pass(1);
    frozen.clock = &bench.simulator.loop;
    frozen.picture = bench.simulator.camera.latest()->picture;

    Rig rig(bench.machine, frozen, bench.press());
    Eye eye(rig, bench.calibration);
    Alignment alignment(bench.program.marks);
    CHECK(holds(refusal_of([&] { find_all_marks(eye, alignment, align::Material::print); }),
                "frozen"));
}

TEST_CASE("moving the camera by a tap never brings the tool down") {
    JobByCamera bench;
    bench.jog_tool_to({100, 100, 39});
    Rig rig(bench.machine, bench.simulator.camera, bench.press());
    Eye eye(rig, bench.calibration);
    eye.glide_over(eye.aim() + Vec2{5, 0});
    CHECK(length(bench.tool() - Vec3{105, 100, 39}) < 0.02);
}

TEST_CASE("a print may be stretched one way and shrunk the other, up to its limit") {
    JobByCamera bench;
    for (const std::string_view marks :
         {three_circles,
          std::string_view("(MARK X0 Y0 S6)\n(MARK X150 Y0 S6)\n(MARK X0 Y150 S6)\n")}) {
        bench.lay_job(marks, {{150, 100}, 6, {1.13, 0.87}});
        bench.find();
        CHECK(bench.cut_and_judge() < target);
    }
}

TEST_CASE("two marks cannot measure unequal stretch, so it warns, or refuses if they show it") {
    JobByCamera bench;
    const std::string_view two = "(MARK X0 Y0 D4)\n(MARK X150 Y150 D4)\n";
    bench.lay_job(two, {{150, 100}, 6, {1.01, 1.01}});
    CHECK(holds(bench.find().warnings.at(0), "three"));
    CHECK(bench.cut_and_judge() < target);
    bench.lay_job(two, {{150, 100}, 6, {1.07, 0.93}});
    CHECK(holds(refusal_of([&] { bench.find(); }), "longer one way"));
}

TEST_CASE("1: looking lifts first, with the spindle off, and keeps out of the clamps") {
    JobByCamera bench;
    bench.lay_job(three_circles, {{150, 100}, 0});
    bench.park_camera_over({150, 100});
    bench.jog_tool_to(with_z(bench.tool().xy(), -2));
    const Vec2 start = bench.tool().xy();
    const Vec2 origin = bench.status().offsets.origin.xy();
    bool walled_off = false;
    SUBCASE("by going round") {}
    SUBCASE("or by refusing") {
        walled_off = true;
    }
    const Box2 clamp = walled_off ? Box2{{160, -100}, {170, 500}} : Box2{{160, 0}, {170, 400}};
    bench.machine.set_keep_outs({{{origin + clamp.min, origin + clamp.max}}});
    bench.simulator.mechanics.record(0);
    bench.sent.clear();

    Rig rig(bench.machine, bench.simulator.camera, bench.press());
    Eye eye(rig, bench.calibration);
    Alignment alignment(bench.program.marks);
    const std::string refusal =
        refusal_of([&] { find_all_marks(eye, alignment, align::Material::print); });
    CHECK((walled_off ? holds(refusal, "keep-out") : refusal.empty()));
    CHECK(bench.sent.find("M5") < bench.sent.find("G53"));
    CHECK_FALSE(holds(bench.sent, "M3"));
    CHECK(std::ranges::all_of(bench.simulator.mechanics.trace(), [&](const sim::TruePoint& point) {
        return (point.at.z > 4.9 || length(point.at.xy() - start) < 0.01) &&
               !clamp.grown(3).contains(point.at.xy());
    }));
}

TEST_CASE("2: Stop ends a procedure, and nothing of it moves afterwards") {
    JobByCamera bench;
    bench.lay_job(three_circles, {{150, 100}, 20});
    for (const Seconds delay : {0.2, 0.75, 1.3, 2.9}) {
        bench.park_camera_over({150, 100});
        bench.simulator.loop.after(delay, [&] { bench.machine.stop(); });
        {
            Rig rig(bench.machine, bench.simulator.camera, bench.press());
            Eye eye(rig, bench.calibration);
            Alignment alignment(bench.program.marks);
            CHECK_THROWS_AS(find_all_marks(eye, alignment, align::Material::print), Stopped);
        }
        bench.wait_for(State::idle);
        const Vec3 stopped = bench.tool();
        bench.pass(5);
        CHECK(bench.tool() == stopped);
    }
}

TEST_CASE("the first telling point is one that a turned sheet would give away") {
    const gcode::Program program =
        gcode::read_program(std::string(four_circles) +
                            "G21 G0 X10 Y10\nG1 X140 F100\nY140\nX10\nY10\nG0 X40 Y30\nG1 X45\n");
    const std::vector<Vec2> points = telling_points(program, 3);
    REQUIRE(points.size() == 3);
    CHECK(points[0] == Vec2{40, 30});
    CHECK(length(points[1] - points[2]) >= 130);
}

TEST_CASE("a mark that disagrees on a bowed print is named, and the job can go without it") {
    JobByCamera job;
    std::string marks;
    for (const Vec2 at : {Vec2{0, 0},
                          {50, 0},
                          {100, 0},
                          {150, 0},
                          {150, 75},
                          {150, 150},
                          {100, 150},
                          {50, 150},
                          {0, 150},
                          {0, 75}})
        marks += fmt::format("(MARK X{} Y{} D4)\n", at.x, at.y);
    job.lay_job(marks, {.shift = {120, 90}, .degrees = 6, .bow = 0.6});
    job.print.misprints[6] = {0.9, -0.8};
    job.lay(job.print);
    job.park_camera_over(job.print.pose.on_table({}));
    Alignment alignment(job.program.marks);
    {
        Rig rig(job.machine, job.simulator.camera, job.press());
        Eye eye(rig, job.calibration);
        find_all_marks(eye, alignment, align::Material::print);
    }
    CHECK(
        holds(refusal_of([&] { conclude(alignment, align::Material::print); }), "Mark 7 lies 1."));
    alignment.found.at(alignment.dissenter.value())->left_out = true;
    CHECK(holds(refusal_of([&] { conclude(alignment, align::Material::rigid); }), "rigid stock"));
    conclude(alignment, align::Material::print);
    job.machine.await(job.machine.place(alignment.fit->placement, alignment.epoch, alignment.warp));
    CHECK(job.cut_and_judge() < 0.1);
}

TEST_CASE("the second side of a board is aligned on holes from its drill file") {
    std::string drills = "T2 M6\nG0 Z2\n";
    for (const Vec2 at :
         {Vec2{4, 4}, {76, 4}, {76, 46}, {4, 46}, {20, 40}, {40, 20}, {42.54, 20}, {45.08, 20}})
        drills += fmt::format("G0 X{} Y{}\nG1 Z-2 F100\nG0 Z2\n", at.x, at.y);
    std::string back;
    for (const Vec2 hole :
         marking::holes_to_go_by(marking::find_figures(gcode::read_program(drills)), 2)) {
        CHECK(hole.y != 20);
        back += fmt::format("(MARK X{} Y{} D1)\n", -hole.x, hole.y);
    }
    back += "M3 S9000 G0 Z2\nG0 X-10 Y10\nG1 Z-0.1 F900\nX-70\nY35\nG0 Z2\n";
    JobByCamera job;
    job.load(back);
    job.program = gcode::read_program(back);
    job.print = sim::print_for(job.program, {{250, 120}, -4});
    job.print.drilled = true;
    job.lay(job.print);
    CHECK(job.find(align::Material::rigid).warnings.empty());
    CHECK(job.cut_and_judge() < 0.04);
}

}  // namespace reticle::test
