// The simulated table's Z0 is the true top of the stock.
#include "core/procedures/probing.hpp"

#include <random>

#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

class Probing : public Bench {
public:
    /// The zero starts well off the truth.
    Probing() {
        jog_tool_to({90, 80, 21});
        machine.await(machine.set_zero(all_axes));
        wait_for(State::idle);
    }
    void set_out(sim::ProbeSurface surface) {
        simulator.mechanics.set_probe_surface(std::move(surface));
    }
    /// Where the work zero truly is.
    Vec3 zero() const { return tool() - status().work_position(); }

    template <class Procedure>
    auto with_hands(const Procedure& procedure) {
        wait_for(State::idle);
        Hands hands(machine, press(), During::break_or_no_job);
        return procedure(hands);
    }
    void probe_z() {
        with_hands([this](Hands& hands) { probe_plate(hands, kit); });
    }

    ProbeKit kit{.plate = 12.5, .block_top = 9, .block_wall = 7};
};

double bow(Vec2 at) {
    return 0.3 * std::sin(at.x / 30) + 0.002 * (at.y - 100);
}

}  // namespace

TEST_CASE("a Z plate puts Z zero under itself") {
    Probing bench;
    bench.set_out([](Vec3 tip) { return tip.z <= 12.5; });
    bench.probe_z();
    CHECK(length(bench.zero() - Vec3{90, 80, 0}) < 0.015);
    CHECK(bench.tool().z > 14);
}

TEST_CASE("a probe that fails leaves the zero alone") {
    Probing bench;
    const auto verdict = [&] { return refusal_of([&] { bench.probe_z(); }); };
    bool touched = false;
    bool gone = false;
    SUBCASE("it touches nothing") {
        CHECK(holds(verdict(), "touched nothing"));
        CHECK(bench.tool().z == doctest::Approx(21).epsilon(0.001));
    }
    SUBCASE("it is shorted") {
        bench.set_out([](Vec3) { return true; });
        bench.pass(1);
        CHECK_FALSE(verdict().empty());
        CHECK(bench.tool().z == doctest::Approx(21).epsilon(0.001));
    }
    SUBCASE("the first touch flattens a chip") {
        bench.set_out([&](Vec3 tip) {
            gone = gone || (touched && tip.z > 14);
            touched = touched || tip.z <= 12.8;
            return tip.z <= (gone ? 12.5 : 12.8);
        });
        CHECK(holds(verdict(), "disagree"));
    }
    SUBCASE("the spindle is on") {
        bench.machine.await(
            bench.machine.switch_spindle(bench.press(), {gcode::Spindle::Turn::clockwise, 9000}));
        CHECK(holds(verdict(), "spindle off"));
    }
    SUBCASE("Stop is pressed") {
        bench.set_out([](Vec3 tip) { return tip.z <= 12.5; });
        bench.simulator.loop.after(1, [&] { bench.machine.stop(); });
        CHECK(verdict() == "Stopped.");
    }
    bench.wait_for(State::idle);
    CHECK(length(bench.zero() - Vec3{90, 80, 21}) < 0.015);
}

TEST_CASE("a probe counts as tested once it is closed by hand, until it has been used") {
    Probing bench;
    CHECK_FALSE(bench.machine.snapshot().probe_proven);
    bench.set_out([](Vec3) { return true; });
    bench.pass(1);
    bench.set_out([](Vec3 tip) { return tip.z <= 12.5; });
    bench.pass(1);
    CHECK(bench.machine.snapshot().probe_proven);
    bench.probe_z();
    bench.pass(1);
    CHECK_FALSE(bench.machine.snapshot().probe_proven);
}

TEST_CASE("a corner block finds any corner, with any tool, and is never struck") {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> unit(0, 1);
    for (const Vec2 inward : {Vec2{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}) {
        Probing bench;
        const double diameter = 1 + 7 * unit(random);
        const Vec2 truth =
            Vec2{90, 80} - Vec2{inward.x * 8 * unit(random), inward.y * 8 * unit(random)};
        const auto depth = [=](Vec3 tip) {
            return std::min({9 - tip.z, (tip.x - truth.x) * inward.x + 7 + diameter / 2,
                             (tip.y - truth.y) * inward.y + 7 + diameter / 2});
        };
        bench.set_out([=](Vec3 tip) { return depth(tip) >= 0; });
        bench.simulator.mechanics.record(bench.simulator.loop.now());
        bench.with_hands([&](Hands& hands) { probe_corner(hands, bench.kit, {inward, diameter}); });
        CHECK(length(bench.zero() - with_z(truth, 0)) < 0.025);
        for (const sim::TruePoint& point : bench.simulator.mechanics.trace())
            REQUIRE(depth(point.at) < 0.1);
    }
}

TEST_CASE("started too far inside the block, the tool stops on its top") {
    Probing bench;
    bench.set_out([](Vec3 tip) { return tip.z <= 9; });
    CHECK(holds(refusal_of([&] {
                    bench.with_hands(
                        [&](Hands& hands) { probe_corner(hands, bench.kit, {{1, 1}, 3}); });
                }),
                "on the block"));
    CHECK(bench.tool().z > 9);
    CHECK(length(bench.zero() - Vec3{90, 80, 21}) < 0.015);
}

TEST_CASE("at a tool change the setter moves Z zero by the new tool's length") {
    Probing bench;
    bench.kit.setter = bench.status().position.xy() + Vec2{300, 200};
    bench.set_out([](Vec3 tip) { return length(tip.xy() - Vec2{390, 280}) < 8 && tip.z <= 33; });
    const SetterHeight first =
        bench.with_hands([&](Hands& hands) { return measure_first_tool(hands, bench.kit); });
    bench.cut("G21 T1 M6\nS9000 M3\nG0 X9 Y9 Z3\nG1 Z-1 F500\nG0 Z3\nT2 M6\nM3\nG0 X20\nG1 Z-1\n");
    bench.wait_until([](const MachineSnapshot& now) { return now.job.on_break(); });

    bench.simulator.mechanics.set_tool_length(6.3);
    CHECK(holds(bench.refusal(bench.machine.continue_cut(bench.press())), "Zero Z"));
    bench.with_hands([&](Hands& hands) { return measure_new_tool(hands, bench.kit, first); });
    bench.machine.await(bench.machine.continue_cut(bench.press()));
    CHECK(bench.see_job_through().phase == JobProgress::Phase::done);
    CHECK(length(bench.tool() - Vec3{110, 89, 20}) < 0.02);
    CHECK(holds(refusal_of([&] {
                    bench.with_hands(
                        [&](Hands& hands) { return measure_new_tool(hands, bench.kit, first); });
                }),
                "has changed"));
}

TEST_CASE("a height map keeps an engraving's depth on a bowed board that lies askew") {
    Bench bench;
    bench.load(
        "G21 S9000 M3\nG0 X0 Y0 Z2\nG1 Z-0.1 F900\nX80\nY40\nG3 X40 Y40 R30\nG1 X0 Y0\nG0 Z2\nT2 "
        "M6\nM3\nG0 X70 Y5\nG1 Z-0.1\nX10\nG0 Z2\n");
    const Affine on_table = Affine::shifting({100, 100}) * Affine::turning(radians(25));
    const Affine placement = Affine::shifting(bench.status().offsets.origin.xy()) * on_table;
    bench.machine.await(bench.machine.place(placement, bench.status().epoch));
    // There is no copper beside the board.
    bench.simulator.mechanics.set_probe_surface([&](Vec3 tip) {
        return tip.z <= bow(tip.xy()) &&
               Box2{{-1, -1}, {81, 49}}.contains(on_table.inverse()(tip.xy()));
    });
    {
        Hands hands(bench.machine, bench.press());
        const Surface surface =
            probe_surface(hands, {}, grid_over({{0, 0}, {80, 47.7}}, placement, 10));
        bench.machine.await(bench.machine.set_surface(std::make_shared<const Surface>(surface)));
    }
    bench.start_cut();
    bench.wait_until([](const MachineSnapshot& now) { return now.job.on_break(); });
    bench.simulator.mechanics.set_tool_length(3);
    bench.jog_tool_to({300, 300, 5});
    CHECK(holds(bench.refusal(bench.machine.set_zero(z_axis)), "height map"));
    const Vec2 spot = on_table({60, 20});
    bench.jog_tool_to(with_z(spot, bow(spot)));
    bench.machine.await(bench.machine.set_zero(z_axis));
    bench.wait_for(State::idle);
    REQUIRE(bench.see_job_through().phase == JobProgress::Phase::done);

    const auto& trace = bench.simulator.mechanics.trace();
    double worst = 0;
    int judged = 0;
    for (std::size_t i = 1; i < trace.size(); ++i) {
        if (!trace[i].feeding || !trace[i].tool_on ||
            length(trace[i].at.xy() - trace[i - 1].at.xy()) < 0.005)
            continue;
        worst = std::max(worst, std::abs(trace[i].at.z - bow(trace[i].at.xy()) + 0.1));
        ++judged;
    }
    CHECK(judged > 500);
    CHECK(worst < 0.025);
}

}  // namespace reticle::test
