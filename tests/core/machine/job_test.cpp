#include "core/gcode/reader.hpp"
#include "drivers/sim/judge.hpp"
#include "tests/shop/bench.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;

constexpr std::string_view two_tools =
    "G21\nT1 M6\nM3 S9000\nG0 X110 Y110 Z5\nG1 Z-1 F600\nX120\nT2 M6\nG1 X130\nG0 Z5\nM5\n";

/// Some real programs need a larger table.
sim::Design without_limits(bool laser) {
    sim::Design design = design_for(laser);
    design.memory.settings[20] = design.memory.settings[22] = 0;
    design.memory.places = {};
    design.build.start = {};
    design.build.switches = Vec3::all(1e5);
    return design;
}

void wait_for_tool(Bench& bench) {
    bench.wait_until([](const MachineSnapshot& now) { return now.job.phase != Phase::cutting; });
    REQUIRE(bench.job().phase == Phase::changing_tool);
}

}  // namespace

TEST_CASE("a tool change lifts, stops the spindle, waits, and returns to the new Z zero") {
    Bench bench;
    bench.cut(two_tools);
    wait_for_tool(bench);
    bench.pass(30);
    CHECK(bench.job().tool == 2);
    CHECK(bench.tool().z > 80);
    CHECK_FALSE(bench.spindle_on());
    CHECK_FALSE(holds(bench.sent, "M6"));

    CHECK(holds(bench.refusal(bench.machine.continue_cut(bench.press())), "Zero Z"));
    bench.jog_tool_to({200, 200, 7});  // where a tool 7 mm longer touches the stock
    CHECK(holds(bench.refusal(bench.machine.set_zero(xy_axes)), "Only Z"));
    bench.machine.await(bench.machine.set_zero(z_axis));
    bench.wait_for(State::idle);
    bench.simulator.mechanics.record(bench.simulator.loop.now());
    REQUIRE(bench.see_job_through().phase == Phase::done);

    double lowest = infinity;
    for (const sim::TruePoint& point : bench.simulator.mechanics.trace()) {
        const bool over_an_end =
            length(point.at.xy() - Vec2{200, 200}) < 0.1 || std::abs(point.at.y - 110) < 0.1;
        CHECK((over_an_end || point.at.z > 80));
        lowest = std::min(lowest, point.at.z);
    }
    CHECK(lowest == doctest::Approx(6).epsilon(0.003));
}

TEST_CASE("a job does not outlive a Stop or a lost position during its tool change") {
    Bench bench;
    bench.cut(two_tools);
    wait_for_tool(bench);
    SUBCASE("Stop") {
        bench.machine.stop();
    }
    SUBCASE("a reset") {
        bench.simulator.board.power_up();
    }
    bench.pass(3);
    CHECK_FALSE(bench.job().under_way());
    CHECK(holds(bench.refusal(bench.machine.continue_cut(bench.press())), "No tool change"));
}

TEST_CASE("wherever a reset falls, the job does not start again by itself") {
    for (int moment = 0; moment < 80; ++moment) {
        CAPTURE(moment);
        sim::Design design;
        design.memory.settings[20] = design.memory.settings[22] = 0;  // so it comes back unlocked
        design.memory.places = {};
        Bench bench(design);
        bench.cut("G21\nT1 M6\nM3 S9000\nG1 X-50 Y0 F300\n");
        bench.pass(0.005 * moment);
        bench.simulator.board.power_up();
        bench.pass(2);
        CHECK(bench.job().phase == Phase::failed);
        CHECK_FALSE(bench.moving());
        CHECK_FALSE(bench.spindle_on());
    }
}

TEST_CASE("a job that starts with the tool in the stock, or on it, lifts before it crosses") {
    for (const double z : {-1.0, 0.0, 20.0}) {
        CAPTURE(z);
        Bench bench;
        bench.jog_tool_to({140, 114, z});
        bench.cut("G21 M3 S9000\nG0 X100 Y100\nG0 Z5\nG1 Z-1 F600\n");
        bench.see_job_through();
        for (const sim::TruePoint& point : bench.simulator.mechanics.trace()) {
            if (point.at.x > 101 && point.at.x < 139) REQUIRE(point.at.z > std::max(z, 5.0) - 0.01);
            if (point.tool_on && point.at.x > 101) REQUIRE(point.at.z > 4.9);
        }
    }
}

TEST_CASE("after a lost position the work system is kept, and trust needs every axis zeroed") {
    Bench bench;
    const auto obey = [&](Machine::Reply reply, State then) {
        bench.machine.await(std::move(reply));
        bench.wait_for(then);
    };
    obey(bench.machine.select_work_system(1), State::idle);
    obey(bench.machine.home(bench.press()), State::homing);
    bench.pass(0.3);
    obey(bench.machine.stop(), State::alarm);
    obey(bench.machine.unlock(), State::idle);
    CHECK(bench.status().offsets.active == 1);
    obey(bench.machine.set_zero(xy_axes), State::idle);
    CHECK_FALSE(bench.status().trusted);
    obey(bench.machine.set_zero(z_axis), State::idle);
    CHECK(bench.status().trusted);
}

TEST_CASE("M0 waits for the operator, and a long dwell is not taken for a lost reply") {
    Bench bench;
    bench.cut("G21 G0 X110 Y100\nM0\nG4 P20\nG0 X120\nM2\n(end)\n");
    bench.pass(30);
    CHECK(bench.status().state == State::paused);
    CHECK(bench.tool().x == doctest::Approx(110).epsilon(1e-4));
    CHECK(bench.see_job_through().phase == Phase::done);
    CHECK(bench.job().finished_line == 5);
}

TEST_CASE("a placement is in machine coordinates, so a new XY zero does not move it") {
    Bench bench;
    bench.load("G21 G0 X10 Y0\n");
    const Affine placement = Affine::shifting(bench.status().offsets.origin.xy() + Vec2{50, 60}) *
                             Affine::turning(pi / 2);
    bench.machine.await(bench.machine.place(placement, bench.status().epoch));
    bench.machine.await(bench.machine.set_zero(xy_axes));
    bench.start_cut();
    bench.see_job_through();
    CHECK(length(bench.tool().xy() - Vec2{50, 70}) < 0.01);
}

TEST_CASE("a job placed by camera may not stray into another work system") {
    Bench bench;
    bench.load("G21 G55 G0 X10 Y0\n");
    CHECK(holds(bench.plan()->cautions.at(0), "G55"));
    bench.machine.await(bench.machine.place(Affine::shifting({-300, -300}), bench.status().epoch));
    CHECK(holds(bench.refusal(bench.machine.confirm(bench.plan())), "G55"));
}

TEST_CASE("real programs are cut as drawn and on time, or refused with a line") {
    const auto folder = shared_file("data/gcode");
    if (!folder) return;
    int streamed = 0;
    for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
        if (!entry.is_regular_file()) continue;
        CAPTURE(entry.path());

        try {
            const auto program =
                std::make_shared<const gcode::Program>(gcode::read_program_file(entry.path()));
            Bench bench(without_limits(gcode::is_laser_program(*program)));
            bench.machine.await(bench.machine.load(program));
            bench.start_cut();
            REQUIRE(bench.see_job_through().phase == Phase::done);
            CHECK(sim::cut_error(sim::print_for(*program, {}), bench.simulator.mechanics.trace()) <
                  0.015);
            CHECK(bench.simulator.board.bytes_dropped() == 0);
            // Both are on the virtual clock. The half second is for starting and ending.
            const JobProgress job = bench.job();
            CHECK(std::abs(job.plan->seconds() - job.seconds_run) < 0.05 * job.seconds_run + 0.5);
            ++streamed;
        } catch (const Refusal& refusal) {
            CHECK_MESSAGE(refusal.line() > 0, refusal.told());
        }
    }
    CHECK(streamed >= 20);
}

}  // namespace reticle::test
