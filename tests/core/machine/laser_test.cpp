// The simulated board keeps a beam on wherever real GRBL would, jogs included.
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;

constexpr std::string_view raster =
    "G21 M4\nG0 X110 Y110\nG1 X120 F900 S800\nX130 S0\nX140 S400\nM5\n";
constexpr std::string_view milling = "G21 M3 S9000\nG0 X110 Y110 Z5\nG1 Z-1 F300\nX120\nG0 Z5\n";

std::string verdict(Bench& bench, std::string_view text) {
    bench.load(text);
    return bench.refusal(bench.machine.confirm(bench.plan()));
}

Box2 burnt(const Bench& bench) {
    Box2 area;
    for (const sim::TruePoint& point : bench.simulator.mechanics.trace()) {
        if (point.tool_on) area.add(point.at.xy());
    }
    return area;
}

}  // namespace

TEST_CASE("program, profile and controller must agree on spindle or laser") {
    Bench router;
    Bench laser(design_for(true));
    CHECK(holds(verdict(router, raster), "laser program"));
    CHECK(holds(verdict(laser, milling), "has a laser"));
    CHECK(verdict(laser, raster).empty());

    router.machine.set_laser(true);
    CHECK(holds(verdict(router, raster), "$32=1"));
    laser.machine.set_laser(false);
    CHECK(holds(verdict(laser, milling), "$32=0"));
}

TEST_CASE("a laser follows its power without stopping") {
    Bench bench(design_for(true));
    bench.cut(raster);
    bench.wait_until(
        [&](const MachineSnapshot&) { return bench.tool().x > 112 && bench.tool().y > 109.9; });
    for (; bench.tool().x < 139; bench.pass(0.004)) {
        REQUIRE(bench.moving());
        if (std::abs(bench.tool().x - 125) < 4) REQUIRE_FALSE(bench.spindle_on());
        if (std::abs(bench.tool().x - 135) < 4) REQUIRE(bench.spindle_on());
    }
}

TEST_CASE("the beam is off on the way to the work, even where the program feeds there") {
    Bench bench(design_for(true));
    bench.cut("G21 M3 S500\nG1 X150 Y150 F3000\nX160\nM5\n");
    REQUIRE(bench.see_job_through().phase == Phase::done);
    CHECK(length(burnt(bench).min - Vec2{150, 150}) < 0.05);
    CHECK(length(burnt(bench).max - Vec2{160, 150}) < 0.05);
}

TEST_CASE("the beam is off in a pause, and comes back") {
    Bench bench(design_for(true));
    bench.cut("G21 G0 X110 Y110\nM3 S500\nG1 X120 F600\nM0\nG1 X130\nM5\n");
    bench.pass(1);
    REQUIRE(bench.spindle_on());
    bench.machine.pause();
    bench.wait_for(State::paused);
    CHECK_FALSE(bench.spindle_on());
    bench.machine.await(bench.machine.resume(bench.press()));
    bench.wait_for(State::paused);  // the program's own
    CHECK(bench.sent.rfind("M5", bench.sent.find("M0")) > bench.sent.find("X120"));
    CHECK_FALSE(bench.spindle_on());
    bench.see_job_through();
    CHECK(burnt(bench).max.x == doctest::Approx(130).epsilon(1e-3));
}

TEST_CASE("a beam that another sender left on is off in a jog") {
    Bench bench(design_for(true));
    bench.simulator.wire.tamper = [](std::string& reply) { reply.clear(); };
    bench.simulator.board.receive("M3 S1000\n");
    bench.simulator.wire.tamper = {};
    bench.simulator.mechanics.record(0);
    bench.jog_tool_to({120, 100, 5});
    CHECK(bench.tool().x > 119);
    CHECK(burnt(bench).empty());
}

}  // namespace reticle::test
