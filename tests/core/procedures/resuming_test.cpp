// Taking a job up midway, judged by where the simulated tool really goes.
#include <random>

#include "core/procedures/travel.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;
using Trace = std::vector<sim::TruePoint>;

constexpr std::string_view two_passes =
    "G21 S9000 M3\nG0 X10 Y10 Z3\nG1 Z-1 F400\nX40 F1500\nG3 X40 Y30 R10\nG1 X10\nY10\n"
    "Z-2 F400\nX40 F1500\nG3 X40 Y30 R10\nG1 X10\nY10\nG0 Z3\nM30\n";

class Resuming : public Bench {
public:
    void leave() {
        machine.pause();
        wait_for(State::paused);
        Hands hands(machine, press(), During::paused_job);
        step_away(hands, 10);
    }
    void go_back() {
        Hands hands(machine, press(), During::break_or_no_job);
        come_back(hands);
    }
    void cut_from(std::string_view text, std::uint32_t line) {
        load(text);
        machine.await(machine.start_from(Start{{line}}));
        start_cut();
    }
    const Trace& trace() const { return simulator.mechanics.trace(); }
};

double distance_to_cuts(Vec3 point, const Trace& trace) {
    double least = infinity;
    for (std::size_t i = 1; i < trace.size(); ++i)
        least = std::min(least, distance_to_segment(point, trace[i - 1].at, trace[i].at));
    return least;
}

/// How far any point of `these` that is in the stock lies from `those`.
double straying(const Trace& these, const Trace& those) {
    double worst = 0;
    for (const sim::TruePoint& point : these) {
        if (point.at.z < -0.01) worst = std::max(worst, distance_to_cuts(point.at, those));
    }
    return worst;
}

}  // namespace

TEST_CASE("pause at (10,10,-2), jog to (50,10,20), resume: XY at height, then down") {
    Resuming bench;
    bench.cut("G21 S9000 M3 M8\nG0 X0 Y10 Z5\nG1 Z-2 F300\nX30\nG0 Z5\n");
    bench.wait_until([&](const auto&) { return bench.tool().z < -1.9 && bench.tool().x > 9.5; });
    bench.machine.change_overrides([](Overrides& wanted) { wanted.feed = 70; });
    bench.pass(0.1);
    bench.leave();
    const Vec3 left = bench.tool();
    CHECK(bench.job().phase == Phase::away);
    CHECK_FALSE(bench.spindle_on());
    CHECK(left.z == doctest::Approx(10).epsilon(0.01));

    bench.jog_tool_to({50, 10, 20});
    bench.simulator.mechanics.record(bench.simulator.loop.now());
    bench.go_back();
    bench.wait_until([&](const auto&) { return bench.tool().z < -1.9; });
    CHECK(bench.status().overrides.feed == 70);
    CHECK(bench.status().coolant.flood);
    for (const sim::TruePoint& point : bench.trace()) {
        if (point.at.z < 4.9) REQUIRE(length(point.at.xy() - left.xy()) < 0.3);
        if (point.at.z < 0) REQUIRE((point.feeding && point.tool_on));
    }
    CHECK(bench.see_job_through().phase == Phase::done);
    CHECK(bench.job().finished_line == 5);
    CHECK(length(bench.tool() - Vec3{30, 10, 5}) < 0.02);
}

TEST_CASE("however often and wherever it is left, a job cuts all its path and nothing else") {
    Bench whole;
    whole.cut(two_passes);
    whole.see_job_through();
    const Trace& expected = whole.simulator.mechanics.trace();

    for (unsigned seed = 1; seed <= 12; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        std::uniform_real_distribution<double> unit(0, 1);
        Resuming bench;
        bench.cut(two_passes);
        for (int time = 0; time < 3; ++time) {
            bench.pass(unit(random) * (time == 0 ? 8 : 12));
            if (bench.job().phase != Phase::cutting || bench.job().finished_line >= 12) break;
            bench.leave();
            bench.jog_tool_to({unit(random) * 80, unit(random) * 80, 1 + unit(random) * 30});
            bench.go_back();
        }
        REQUIRE(bench.see_job_through().phase == Phase::done);
        CHECK(straying(expected, bench.trace()) < 0.05);

        // Seen from above, for the tool goes up and down where it leaves.
        Trace flat = bench.trace();
        Trace flat_expected = expected;
        for (Trace* each : {&flat, &flat_expected}) {
            for (sim::TruePoint& point : *each) point.at.z = point.at.z < -0.01 ? -1 : 0;
        }
        CHECK(straying(flat, flat_expected) < 0.05);
        CHECK(std::ranges::min(bench.trace(), {}, [](const auto& point) {
                  return point.at.z;
              }).at.z > -2.02);
    }
}

TEST_CASE("while the job is left, only Z may be zeroed, and a lost position ends it") {
    Resuming bench;
    bench.cut(two_passes);
    bench.pass(6);
    CHECK(holds(refusal_of([&] { bench.go_back(); }), "being cut"));
    bench.leave();
    CHECK(holds(bench.refusal(bench.machine.set_zero(xy_axes)), "Only Z"));
    CHECK(holds(bench.refusal(bench.machine.home(bench.press())), "being cut"));
    CHECK(holds(bench.refusal(bench.machine.send_lines(bench.press(), {"G92 X0"})), "being cut"));

    SUBCASE("a longer tool") {
        bench.simulator.mechanics.set_tool_length(4);
        bench.jog_tool_to({70, 70, 0});
        bench.machine.await(bench.machine.set_zero(z_axis));
        bench.wait_for(State::idle);
        bench.go_back();
        CHECK(bench.see_job_through().phase == Phase::done);
        CHECK(bench.tool().z == doctest::Approx(3).epsilon(0.01));
    }
    SUBCASE("a brown-out") {
        bench.simulator.board.power_up();
        bench.pass(2);
        CHECK(bench.job().phase == Phase::failed);
    }
    SUBCASE("Stop") {
        bench.machine.await(bench.machine.stop());
        bench.wait_for(State::idle);
        CHECK(holds(refusal_of([&] { bench.go_back(); }), "No job is waiting"));
    }
}

TEST_CASE("a start from a line crosses high, spins up, feeds down, and holds for one cut") {
    Resuming bench;
    bench.jog_tool_to({100, 100, -1});
    bench.cut_from(two_passes, 10);
    REQUIRE(bench.see_job_through().phase == Phase::done);
    const auto entry = std::ranges::find_if(
        bench.trace(), [](const auto& point) { return point.at.z < 0 && point.at.x < 99; });
    CHECK(length(entry->at.xy() - Vec2{40, 10}) < 0.02);
    CHECK((entry->feeding && entry->tool_on));
    CHECK(distance_to_cuts({25, 10, -2}, bench.trace()) > 1);
    CHECK(distance_to_cuts({50, 20, -2}, bench.trace()) < 0.02);
    CHECK_FALSE(bench.machine.snapshot().setup.start);
}

TEST_CASE("4: choosing a start withdraws the confirmation, and names the tool for that part") {
    Resuming bench;
    bench.load(
        "G21 T1 M6\nS9000 M3\nG0 X9 Y9 Z3\nG1 Z-1 F500\nG0 Z3\nT2 M6\nM3\nG0 X20\nG1 Z-1\nG0 Z3\n");
    bench.machine.await(bench.machine.confirm(bench.plan()));
    for (const std::uint32_t line : {6U, 9U}) {
        bench.machine.await(bench.machine.start_from(Start{{line}}));
        CHECK_FALSE(bench.machine.snapshot().confirmed);
        CHECK(bench.plan()->first_tool == 2);
        REQUIRE(bench.plan()->cautions.size() == 1);
        CHECK(holds(bench.plan()->cautions[0], "tool 2"));
    }
    bench.start_cut();
    bench.wait_until([](const MachineSnapshot& now) { return now.job.phase != Phase::cutting; });
    CHECK(bench.job().phase == Phase::done);
}

TEST_CASE("4: a start after a change back to the first tool still names it") {
    Resuming bench;
    bench.load(
        "G21 T1 M6\nS9000 M3 G0 X9 Y9 Z3\nG1 Z-1 F500\nG0 Z3\nT2 M6\nG1 Z-1\nG0 Z3\nT1 M6\nG1 "
        "Z-1\n");
    bench.machine.await(bench.machine.start_from(Start{{8}}));
    CHECK(holds(bench.plan()->cautions.at(0), "tool 1"));
}

TEST_CASE("4: cutting again asks about a Z zero that was set for the last tool") {
    Bench bench;
    bench.cut("G21 T1 M6\nS9000 M3 G0 X9 Y9 Z3\nG1 Z-1 F500\nG0 Z3\nT2 M6\nG1 Z-1\nG0 Z3\n");
    const auto zero_at = [&](double z) {
        bench.wait_for(State::idle);
        bench.jog_tool_to({50, 50, z});
        bench.machine.await(bench.machine.set_zero(z_axis));
        bench.wait_for(State::idle);
    };
    bench.wait_until([](const MachineSnapshot& now) { return now.job.on_break(); });
    zero_at(6);
    REQUIRE(bench.see_job_through().phase == Phase::done);
    CHECK(holds(bench.plan()->cautions.at(0), "set for tool 2"));
    zero_at(0);
    CHECK(bench.plan()->cautions.empty());
}

TEST_CASE("a job in two work systems cannot have one of them zeroed for a new tool") {
    Bench bench;
    bench.machine.await(bench.machine.send_lines(bench.press(), {"G10 L20 P2 X0 Y0 Z5"}));
    bench.wait_for(State::idle);
    bench.load(
        "G21 G54 S9000 M3 G0 X9 Y9 Z3\nG1 Z-1 F500\nG0 Z3\nT2 M6\nG1 Z-1\nG0 Z3\nG55 G0 X9 Y9 "
        "Z3\nG1 Z-1\n");
    CHECK(holds(bench.plan()->cautions.back(), "equally long"));
    bench.start_cut();
    bench.wait_until([](const MachineSnapshot& now) { return now.job.on_break(); });
    CHECK(holds(bench.refusal(bench.machine.set_zero(z_axis)), "several work systems"));
}

TEST_CASE("a program's pause is told from the operator's") {
    Bench bench;
    bench.cut("G21 G1 X130 F600\nM0\nX100\n");
    bench.pass(1);
    bench.machine.pause();
    bench.wait_for(State::paused);
    CHECK_FALSE(bench.job().at_program_pause);
    bench.machine.await(bench.machine.resume(bench.press()));
    bench.wait_until([](const MachineSnapshot& now) { return now.job.at_program_pause; });
    CHECK(bench.job().waiting_line == 2);
}

TEST_CASE("quick taps on an override add up, and a finished job puts it back") {
    Bench bench;
    bench.cut(strokes(60, 600));
    for (int tap = 0; tap < 5; ++tap)
        bench.machine.change_overrides([](Overrides& wanted) { wanted.feed += 10; });
    bench.pass(3);
    CHECK(bench.status().overrides.feed == 150);
    bench.see_job_through();
    bench.pass(3);
    CHECK(bench.status().overrides == Overrides{});
}

}  // namespace reticle::test
