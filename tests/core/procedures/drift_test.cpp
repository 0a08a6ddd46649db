// Drift, by the head camera, judged by what the simulated machine truly did.
#include "app/wiring/simulated_overhead.hpp"
#include "core/procedures/drift_check.hpp"
#include "tests/core/procedures/comes_true.hpp"
#include "tests/shop/bench.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;
using Verdict = DriftLook::Verdict;

constexpr Vec2 sticker{180, 120};
constexpr double bed = -6;
constexpr std::string_view two_tools =
    "G21 T1 M6\nM3 S9000\nG0 Z3\nX100 Y100\nG1 Z-1 F3000\nX104\nG0 Z3\n"
    "T2 M6\nM3 S9000\nG0 X100 Y104\nZ3\nG1 Z-1\nX104\nG0 Z3\nM5\n";

/// A calibrated machine that has learnt a sticker on its table, and a station's part done by hand.
class DriftBench : public Bench {
public:
    DriftBench() {
        static const Calibration calibration = Bench().calibrate();
        now.profile.calibration = calibration;
        now.camera = std::shared_ptr<Camera>(&simulator.camera, [](Camera*) {});
        lay_stickers({{sticker, MarkShape::circle, 5}});
        park_camera_over(sticker);
        Rig rig(machine, simulator.camera, press());
        setup->drift_mark = learn_drift_mark(rig, calibration, now.safe_height());
        now.profile.watch = setup;
    }

    void lay_stickers(std::vector<Mark> stickers) {
        simulator.lay(sim::Scene{.bed = bed, .stickers = std::move(stickers)});
    }

    void confirm(std::string_view text, Vec3 from = {100, 100, 5}) {
        jog_tool_to(from);
        load(text);
        machine.await(machine.confirm(plan()));
        simulator.mechanics.record(simulator.loop.now());
    }

    /// Gives the refusal, if there is one.
    std::string check(const std::function<void(DriftCheck&)>& deed) {
        now.machine = machine.snapshot();
        DriftCheck check(machine, now);
        check.tell = [this](const std::string& text, bool) { told = text; };
        check.logged = [this](const DriftLog& log) { now.drift = std::make_shared<DriftLog>(log); };
        return refusal_of([&] { deed(check); });
    }
    std::string start() {
        return check([this](DriftCheck& check) { check.start_cut(press()); });
    }
    std::string go_on(bool same_length = true) {
        return check([=, this](DriftCheck& check) { check.continue_cut(press(), same_length); });
    }
    void run_to(Phase phase) {
        wait_until([=](const MachineSnapshot& at) { return at.job.phase == phase; });
        if (phase != Phase::done) wait_for(State::idle);
    }
    void finish() {
        run_to(Phase::done);
        CHECK(check(&DriftCheck::look_after_job).empty());
    }
    void slip(Vec2 by) { simulator.mechanics.slip(with_z(by, 0), simulator.loop.now()); }
    const DriftLook& last() const { return now.drift->looks.back(); }
    /// The lowest that the tip has been, away from the cut.
    double lowest_abroad() const {
        double lowest = infinity;
        for (const sim::TruePoint& point : simulator.mechanics.trace()) {
            if (length(point.at.xy() - Vec2{102, 102}) < 6) continue;
            REQUIRE_FALSE(point.tool_on);
            lowest = std::min(lowest, point.at.z);
        }
        return lowest;
    }

    std::shared_ptr<WatchSetup> setup = std::make_shared<WatchSetup>();
    StationSnapshot now;
    std::string told;
};

TEST_CASE("a sound job looks at the drift mark three times, and finds no drift") {
    DriftBench bench;
    CHECK(bench.setup->drift_mark->mark.size == doctest::Approx(5).epsilon(0.03));
    bench.confirm(two_tools, {100, 100, 0});
    CHECK(bench.start().empty());
    bench.run_to(Phase::changing_tool);
    CHECK(bench.go_on().empty());
    bench.finish();

    REQUIRE(bench.now.drift->looks.size() == 3);
    CHECK(bench.now.drift->looks[1].tool == 2);
    CHECK(bench.last().verdict == Verdict::steady);
    CHECK(length(bench.last().drift) < 0.015);
    CHECK(holds(bench.told, "No drift"));
    CHECK(bench.lowest_abroad() > 4.9);
    CHECK(length(bench.tool().xy() - Vec2{104, 104}) < 0.02);
}

TEST_CASE("lost steps hold a job at its tool change, until the operator goes on knowingly") {
    DriftBench bench;
    bench.confirm(two_tools);
    REQUIRE(bench.start().empty());
    bench.run_to(Phase::changing_tool);
    bench.slip({0, -0.3});
    CHECK(holds(bench.go_on(), "drifted Y-0."));
    CHECK(length(bench.last().drift - Vec2{0, -0.3}) < 0.015);
    bench.pass(1);
    CHECK(bench.job().phase == Phase::changing_tool);

    CHECK(bench.go_on().empty());
    bench.slip({1.5, 0});
    bench.finish();
    CHECK(length(bench.last().drift - Vec2{1.5, -0.3}) < 0.03);
    CHECK(holds(bench.told, "drifted X+1."));
}

TEST_CASE("a longer tool looks from higher up, and that is no drift") {
    DriftBench bench;
    bench.confirm(two_tools);
    REQUIRE(bench.start().empty());
    bench.run_to(Phase::changing_tool);
    bench.simulator.mechanics.set_tool_length(18);
    const Vec3 was = bench.tool();
    CHECK(holds(bench.go_on(false), "Zero Z"));
    CHECK(bench.tool() == was);

    bench.jog_tool_to({100, 100, 0});
    bench.machine.await(bench.machine.set_zero(z_axis));
    bench.wait_for(State::idle);
    CHECK(bench.go_on(false).empty());
    CHECK(bench.last().verdict == Verdict::steady);
    CHECK(length(bench.last().drift) < 0.03);
    CHECK(bench.lowest_abroad() > 4.9);
}

TEST_CASE("a program with no opening move starts where the tool was, by a way round the clamps") {
    DriftBench bench;
    const Vec2 origin = bench.status().offsets.origin.xy();
    const Vec2 over = sticker - bench.simulator.camera.true_offset(5);
    const Vec2 from = over + Vec2{70, 0};
    const Box2 clamp{over + Vec2{25, -10}, over + Vec2{45, 10}};
    bench.machine.await(bench.machine.set_keep_outs({{{clamp.min + origin, clamp.max + origin}}}));
    bench.confirm("G21 M3 S9000\nG4 P2\nG1 Z-1 F600\nM5\n", with_z(from, 0.5));
    REQUIRE(bench.start().empty());
    CHECK(bench.last().verdict == Verdict::first);
    CHECK(length(bench.tool() - with_z(from, 0.5)) < 0.02);
    CHECK(std::ranges::none_of(bench.simulator.mechanics.trace(), [&](const sim::TruePoint& point) {
        return clamp.contains(point.at.xy());
    }));
}

TEST_CASE("a drift mark that is not seen is neither drift nor all well") {
    DriftBench bench;
    bench.confirm(two_tools);

    SUBCASE("so the profile says whether to cut") {
        bench.lay_stickers({});
        bench.setup->cuts_unwatched = false;
        CHECK(holds(bench.start(), "not seen"));
        CHECK(bench.machine.snapshot().confirmed);
        CHECK(length(bench.tool() - Vec3{100, 100, 5}) < 0.02);

        bench.setup->cuts_unwatched = true;
        bench.simulator.camera.plugged_in = false;
        CHECK(bench.start().empty());
        CHECK(holds(bench.told, "not seen"));
        bench.run_to(Phase::changing_tool);
        CHECK(bench.go_on().empty());
        bench.finish();
        CHECK(bench.last().verdict == Verdict::not_seen);
        CHECK(holds(bench.told, "not known"));
    }
    SUBCASE("nor does another mark pass for it") {
        REQUIRE(bench.start().empty());
        bench.run_to(Phase::changing_tool);
        bench.lay_stickers({{sticker + Vec2{2, 0}, MarkShape::circle, 3}});
        bench.setup->cuts_unwatched = false;
        CHECK(holds(bench.go_on(), "not seen"));
        CHECK(holds(bench.go_on(), "not seen"));
        CHECK(bench.job().phase == Phase::changing_tool);
    }
    SUBCASE("and a spindle that was started by hand is left running") {
        bench.machine.await(
            bench.machine.switch_spindle(bench.press(), {gcode::Spindle::Turn::clockwise, 9000}));
        bench.pass(1);
        bench.setup->cuts_unwatched = false;
        CHECK(holds(bench.start(), "spindle"));
        CHECK(bench.spindle_on());
    }
}

TEST_CASE(
    "a reference mark of the simulated table can be learnt as the drift mark, but no bare place") {
    DriftBench bench;
    sim::Scene scene = bare_table({.position = {230, 170}}, -scrap_thickness);
    scene.print = sample_print();
    bench.simulator.lay(scene);
    const auto learn_at = [&](Vec2 place) {
        bench.park_camera_over(place);
        Rig rig(bench.machine, bench.simulator.camera, bench.press());
        return learn_drift_mark(rig, *bench.now.profile.calibration, 5).mark;
    };
    for (const Mark& truth : scene.stickers) {
        const Mark learnt = learn_at(truth.centre);
        CHECK(learnt.size == doctest::Approx(truth.size).epsilon(0.03));
        CHECK(length(learnt.centre - bench.status().offsets.origin.xy() - truth.centre) < 0.3);
    }
    CHECK(holds(refusal_of([&] { learn_at({500, 380}); }), "No mark shows"));
}

TEST_CASE("1: Stop during the look at the drift mark starts no cut") {
    DriftBench bench;
    bench.confirm(two_tools);
    bench.simulator.loop.after(1, [&] { bench.machine.stop(); });
    CHECK(bench.start() == "Stopped.");
    bench.pass(3);
    CHECK(bench.job().phase == Phase::none);
    CHECK_FALSE(bench.moving());
}

TEST_CASE("the station looks at the drift mark before a job and after it") {
    const ScratchFolder folder;
    DriftBench bench;
    bench.confirm("G21 G0 Z5\nG4 P0.5\n", bench.tool());
    bench.simulator.loop.go_live();
    Station station(bench.machine, bench.now.profile, {folder / "machine.toml", folder / "marks"});
    station.use_camera([&] { return bench.now.camera; });
    REQUIRE(comes_true(
        station, [](const StationSnapshot& now) { return now.camera && now.plan_is_current(); }));
    bench.machine.await(bench.machine.confirm(station.snapshot().plan));
    station.start_cut(bench.press());
    REQUIRE(comes_true(station, [](const StationSnapshot& now) {
        return now.drift && now.drift->looks.size() == 2 && now.activity.empty();
    }));
    CHECK(holds(station.snapshot().message.text, "No drift"));
}

}  // namespace
}  // namespace reticle::test
