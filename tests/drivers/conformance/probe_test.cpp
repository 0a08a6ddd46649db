// Probing, on the drivers that declare it.
#include "tests/drivers/conformance/subject.hpp"

namespace reticle::test {
namespace {

/// A block with its top at Z2, from X90 on.
void with_a_block(const std::function<void(Trial&)>& test) {
    for_each_driver([&](Trial& trial) {
        trial.simulator.mechanics.set_probe_surface(
            [](Vec3 tip) { return tip.z <= 2 && tip.x >= 90; });
        if (trial.now().features.probe) return test(trial);
        CHECK(holds(refusal_of([&] { trial.controller.probe({}, 100); }), "cannot probe"));
    });
}

}  // namespace

TEST_CASE("a probe tells where it touched, whatever modes and offsets were left in force") {
    with_a_block([](Trial& trial) {
        trial.type({"G92 X3 Z7", "G20 G91 G93 G18"});
        trial.controller.probe(trial.machine_at({100, 100, -10}), 200);
        CHECK(trial.now().state == State::running);
        CHECK_FALSE(trial.now().touch);
        trial.pass(0.1);
        CHECK(trial.true_feed() == doctest::Approx(200).epsilon(0.03));
        trial.settle();
        REQUIRE(trial.now().touch);
        CHECK(Trial::near(*trial.now().touch, trial.machine_at({100, 100, 2})));
        CHECK(trial.knows_where_it_is());
        CHECK(trial.now().probe_closed);
        CHECK(holds(refusal_of([&] { trial.controller.probe({}, 200); }), "already touching"));
    });
}

TEST_CASE("a probe finds a side, and a longer tool touches sooner") {
    with_a_block([](Trial& trial) {
        trial.simulator.mechanics.set_tool_length(1.5);
        trial.controller.probe(trial.machine_at({100, 100, -10}), 200);
        trial.settle();
        CHECK(Trial::near(trial.now().touch.value(), trial.machine_at({100, 100, 3.5})));
        trial.jog_tool_to({80, 100, 5});
        trial.jog_tool_to({80, 100, 0});
        CHECK_FALSE(trial.now().probe_closed);
        trial.controller.probe(trial.now().position + Vec3{20, 0, 0}, 200);
        trial.settle();
        CHECK(Trial::near(trial.now().touch.value(), trial.machine_at({90, 100, 1.5})));
    });
}

TEST_CASE("a miss is no alarm, even at the very end of the travel") {
    with_a_block([](Trial& trial) {
        trial.jog_tool_to({80, 100, 5});
        const Vec3 bottom = with_axes(trial.now().position, z_axis, trial.now().travel->limits.min);
        CHECK(holds(refusal_of([&] { trial.controller.probe(bottom - Vec3{0, 0, 1}, 900); }),
                    "travel"));
        trial.controller.probe(bottom, 900);
        trial.settle();
        CHECK(trial.now().state == State::idle);
        CHECK_FALSE(trial.now().touch);
        CHECK(Trial::near(trial.machine_at(trial.tool()), bottom));
        CHECK(trial.now().notices == 0);
    });
}

TEST_CASE("Pause and Stop work in a probe") {
    with_a_block([](Trial& trial) {
        trial.controller.probe(trial.machine_at({100, 100, -10}), 60);
        trial.pass(1);
        trial.controller.pause();
        trial.pass(10);
        CHECK(trial.now().state == State::paused);
        trial.controller.resume();
        trial.pass(1);
        CHECK(trial.moving());
        trial.controller.stop();
        trial.settle();
        CHECK(trial.tool().z == doctest::Approx(3).epsilon(0.03));
        CHECK_FALSE(trial.now().touch);
        CHECK(trial.now().trusted);
    });
}

TEST_CASE("a spinning tool does not probe") {
    with_a_block([](Trial& trial) {
        trial.type({"M3 S5000"});
        CHECK(
            holds(refusal_of([&] { trial.controller.probe(trial.machine_at({100, 100, 0}), 60); }),
                  "spindle"));
    });
}

}  // namespace reticle::test
