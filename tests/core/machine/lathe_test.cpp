// A lathe through the GRBL driver, judged by where the simulated tip truly went.
#include "drivers/sim/lathe.hpp"

#include "app/wiring/simulated_lathe.hpp"
#include "core/gcode/reader.hpp"
#include "core/machine/tool_offsets.hpp"
#include "core/turning/plan.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;

std::shared_ptr<const gcode::Program> turning(std::string_view text) {
    return std::make_shared<const gcode::Program>(gcode::read_program(text, {.lathe = true}));
}

const ToolRack three_tools{{.number = 1}, {.number = 4}, {.number = 9}};
constexpr std::string_view one_cut = "G21 G8 T1 M6\nM3 S500\nG0 X9 Z2\nG1 Z-10 F600\nG0 X12\n";
constexpr std::string_view one_thread = "G21 G8 T1 M6\nM3 S400\nG0 X9 Z5\nG33 Z-20 K1.5\nG0 X12\n";

double error_of(const SimulatedLathe& lathe, const gcode::Program& program) {
    return sim::turning_error(program, lathe.simulator.mechanics.trace());
}

}  // namespace

TEST_CASE("a lathe cuts true with three tools, by their offsets alone, and is never sent a Y") {
    SimulatedLathe lathe;
    ToolRack rack = lathe.touched_off(three_tools);
    CHECK(length(tip_position(lathe.machine.snapshot(), rack) - lathe.simulator.mechanics.tool()) <
          0.02);
    std::string sent;
    lathe.simulator.wire.tap = [&](std::string_view bytes) { sent += bytes; };
    const auto program = turning(lathe_sample_text());
    REQUIRE(lathe.turn(program, rack).phase == Phase::done);
    CHECK(error_of(lathe, *program) < 0.015);
    CHECK(!holds(sent, "Y"));
    CHECK(!holds(sent, "G10"));
    CHECK(tool_in(lathe.machine.snapshot()) == 4);
    for (const sim::TruePoint& point : lathe.simulator.mechanics.trace()) {
        if (point.feeding && !point.tool_on) FAIL("It fed with the spindle off.");
    }

    *tool_numbered(rack, 9).x_offset += 0.2;
    REQUIRE(lathe.turn(program, rack).phase == Phase::done);
    CHECK(error_of(lathe, *program) > 0.15);
}

TEST_CASE("work zero that is set with any measured tool serves all of them") {
    SimulatedLathe lathe;
    const ToolRack rack = lathe.touched_off(three_tools);
    lathe.put_in(9);
    const double face = lathe.simulator.mechanics.tool().z;
    CHECK(touch_off(lathe.machine, rack, 2, 0, Settles::work_zero) == rack);
    lathe.wait_for(State::idle);
    lathe.put_in(4);
    CHECK(std::abs(tip_position(lathe.machine.snapshot(), rack).z -
                   (lathe.simulator.mechanics.tool().z - face)) < 0.02);
    lathe.put_in(5);
    CHECK(holds(refusal_of([&] { touch_off(lathe.machine, rack, 2, 0, Settles::work_zero); }),
                "not been measured"));
}

TEST_CASE("a planned stud is turned and threaded on grblHAL") {
    const turning::Part part = turning::read_part("assets/samples/stud.dxf");
    turning::Recipe recipe{.stock_diameter = turning::stock_for(part), .facing = 0.5};
    for (std::size_t i = 0; i < part.stretches.size(); ++i) {
        if (turning::suits({18, 1.5}, part.stretches[i])) recipe.threads = {{i, {18, 1.5}}};
    }
    REQUIRE(!recipe.threads.empty());
    SimulatedLathe lathe(sim::Firmware::grblhal);
    const ToolRack rack = lathe.touched_off(read_tool_rack("assets/samples/lathe-tools.toml"));
    const auto program =
        std::make_shared<const gcode::Program>(turning::plan(part, recipe, rack).program);
    REQUIRE(lathe.turn(program, rack).phase == Phase::done);
    CHECK(error_of(lathe, *program) < 0.015);
}

TEST_CASE("a thread advances by its pitch, and needs a controller that follows the spindle") {
    SimulatedLathe plain;
    CHECK(holds(refusal_of([&] { plain.turn(turning(one_thread), {}); }), "cannot cut a thread"));

    SimulatedLathe lathe(sim::Firmware::grblhal);
    CHECK(holds(
        refusal_of([&] { lathe.turn(turning("G21 G8 M3 S400\nG0 X0 Z5\nG33.1 Z-5 K1\n"), {}); }),
        "cannot tap"));
    REQUIRE(lathe.turn(turning(one_thread), {}).phase == Phase::done);
    const auto passes = [&](double z) {
        return std::ranges::find_if(lathe.simulator.mechanics.trace(),
                                    [z](const sim::TruePoint& point) { return point.at.z <= z; })
            ->time;
    };
    CHECK((passes(-15) - passes(0)) * 400 / 60 == doctest::Approx(10).epsilon(0.005));
}

TEST_CASE("what a lathe must not do is refused") {
    SimulatedLathe lathe;
    Machine& machine = lathe.machine;
    const ToolRack rack = lathe.touched_off({{.number = 1}, {.number = 4}});
    const auto refusal = [&](std::string_view text) {
        return refusal_of([&] { lathe.turn(turning(text), rack); });
    };
    CHECK(holds(refusal(sample_text()), "for a mill"));
    CHECK(holds(refusal(lathe_sample_text()), "Tool 9 has not been measured"));
    CHECK(holds(refusal("G21 G8 T1\nG0 X9 Z2\nG1 Z0 F100\nT4\nG1 Z-1\n"), "without M6"));
    CHECK(
        holds(refusal("G21 G8 T1 M6\nG0 X9 Z2\nG1 Z-5 F100\nG1 X5\nT4 M6\nG1 X9\n"), "not clear"));
    CHECK(holds(refusal("G21 G8 T1 M6\nG0 X9 Z2\nG1 Z-900 F100\n"), "beyond the machine's travel"));
    CHECK(holds(refusal_of([&] { machine.take(machine.press_now()); }), "as if it were a mill"));
    CHECK(holds(refusal_of([&] {
                    machine.await(machine.jog_step(machine.press_now(), {0, -0.5, 0}, 100));
                }),
                "no Y"));

    Bench mill;
    mill.load(lathe_sample_text());
    REQUIRE(mill.plan()->refusal);
    CHECK(holds(mill.plan()->refusal->told(), "for a lathe"));
}

TEST_CASE("4: on a lathe the confirmation is of the tool and its offsets") {
    SimulatedLathe lathe;
    Machine& machine = lathe.machine;
    const auto confirm = [&] {
        const MachineSnapshot now = machine.snapshot();
        machine.await(
            machine.confirm(std::make_shared<const JobPlan>(plan_job(now.setup, now.controller))));
    };
    machine.await(machine.load(turning(one_cut)));
    lathe.put_in(4);
    CHECK(holds(refusal_of(confirm), "starts with tool 1"));
    lathe.put_in(1);
    confirm();
    machine.await(machine.set_lathe(Lathe{{{1, {0.1, 0, 0}}}}));
    CHECK(!machine.snapshot().confirmed);

    // As if it had been stopped in a bore, from which the way out is not along X.
    machine.await(machine.jog_step(machine.press_now(), {-25, 0, -45}, 3000));
    lathe.wait_for(State::idle);
    CHECK(holds(refusal_of([&] { lathe.start_cut(); }), "Jog it clear"));
}

}  // namespace reticle::test
