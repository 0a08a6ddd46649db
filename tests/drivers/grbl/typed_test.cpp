// What only the GRBL family can be told by hand, and where its members differ.
#include <utility>

#include "drivers/grbl/explain.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

using sim::Firmware;

sim::Design design_with(Firmware firmware, const std::map<int, double>& settings = {}) {
    sim::Design design;
    design.memory = sim::Memory::router(design.build, firmware);
    for (const auto& [number, value] : settings) design.memory.settings[number] = value;
    return design;
}

void settle(SimulatedShop& shop) {
    shop.simulator.loop.wait(0.02);
    shop.wait_until([](const MachineSnapshot& now) {
        return now.controller.state == State::idle || now.controller.state == State::alarm;
    });
}

const ControllerStatus& type(SimulatedShop& shop, const std::vector<std::string>& lines) {
    shop.controller.send_lines(lines);
    settle(shop);
    return shop.controller.status();
}

bool console_holds(const ControllerStatus& status, std::string_view text) {
    return std::ranges::any_of(*status.console,
                               [&](const ConsoleLine& line) { return holds(line.text, text); });
}

}  // namespace

TEST_CASE("a locked machine answers $$, refuses a move in words, and obeys $X and $H") {
    SimulatedShop shop;
    shop.wait_for(State::alarm);
    const ControllerStatus& status = shop.controller.status();
    CHECK(console_holds(status, "Grbl 1.1h"));
    CHECK(console_holds(status, "to unlock"));
    CHECK_FALSE(console_holds(status, "$110"));
    CHECK(console_holds(type(shop, {"$$"}), "$110=6000.000"));
    CHECK(holds(type(shop, {"G0 X0"}).notice, "locked"));
    CHECK(type(shop, {"$X"}).state == State::idle);
    CHECK_FALSE(status.homed);
    CHECK(type(shop, {"$h", "G0 X100"}).homed);
    CHECK(status.epoch == 1);
    CHECK(shop.simulator.mechanics.tool().x == doctest::Approx(100).epsilon(1e-4));
}

TEST_CASE("a line that writes to the settings memory waits for rest, and goes alone") {
    Bench bench;
    bool alone = true;
    bench.simulator.wire.reply_delay = 0.3;
    Seconds deaf_until = 0;
    int writes = 0;
    bench.simulator.wire.tap = [&](std::string_view bytes) {
        alone = alone && bench.simulator.loop.now() >= deaf_until;
        if (!holds(bytes, "G10") && !holds(bytes, "=") && !holds(bytes, "G28.1")) return;
        alone = alone && !bench.moving();
        deaf_until = bench.simulator.loop.now() + 0.3;
        ++writes;
    };
    bench.controller.set_overrides({.feed = 199});
    type(bench, {"G1 X130 F600", "G10 L20 P2 X0", "G1 X100", "$1=30", "G1 X130", "g28.1"});
    CHECK(writes == 3);
    CHECK(alone);
    CHECK(length(bench.status().offsets.g28 - bench.status().position) < 0.005);
    CHECK(bench.status().overrides.feed == 199);
}

TEST_CASE("a start-up line that would move or spin after every Stop is refused") {
    Bench bench;
    for (const char* line : {"$N0=G0 X0", "$n1 = M3 S100", "$N0=G28"}) {
        CHECK(holds(refusal_of([&] { type(bench, {line}); }), "start-up"));
    }
    type(bench, {"$N0=G21 G54", "$N0="});
    CHECK(holds(bench.sent, "$N0=G21 G54\n"));
}

TEST_CASE("check mode shows as an alarm, and leaving it loses neither position nor offsets") {
    Bench bench;
    const Offsets offsets = type(bench, {"G55", "G92 X0"}).offsets;
    CHECK(holds(type(bench, {"$C", "G54 G0 X50", "$G"}).reason, "checking"));
    CHECK(holds(refusal_of([&] { bench.controller.unlock(); }), "checking"));
    SUBCASE("by $C") {
        bench.controller.send_lines({"$C"});
    }
    SUBCASE("by Stop") {
        bench.controller.stop();
    }
    settle(bench);
    CHECK(bench.status().state == State::idle);
    CHECK(bench.status().homed);
    CHECK(bench.status().offsets == offsets);
    CHECK(bench.tool().x == doctest::Approx(100).epsilon(1e-4));
}

TEST_CASE("sleep lets the motors go, so the position is lost") {
    Bench bench;
    CHECK(holds(type(bench, {"$SLP"}).reason, "asleep"));
    CHECK_FALSE(bench.status().trusted);
    bench.controller.stop();
    settle(bench);
    bench.switch_on_and_home();
    CHECK(bench.status().trusted);
}

TEST_CASE("$RST loses the position only if it changes what that depends on") {
    Bench bench;
    type(bench, {"G92 X0"});
    CHECK(type(bench, {"$RST=#", "G0 X-5"}).homed);
    CHECK(bench.status().offsets.origin == Vec3{});
    CHECK(bench.status().notices == 0);
    CHECK_FALSE(type(bench, {"$RST=$"}).trusted);
    CHECK_FALSE(bench.status().travel);
    CHECK(bench.status().reach == Vec3::all(200));
}

TEST_CASE("a typed jog, a long dwell and M2 each end in a true idle") {
    Bench bench;
    CHECK(type(bench, {"$J=G91 X20 F600", "G55 M3 S100"}).work_position().x ==
          doctest::Approx(120).epsilon(1e-4));
    CHECK(bench.status().spindle_on);
    const Seconds began = bench.simulator.loop.now();
    type(bench, {"G4 P40", "M2"});
    CHECK(bench.simulator.loop.now() - began > 40);
    CHECK(bench.status().offsets.active == 0);
    CHECK_FALSE(bench.status().spindle_on);
    CHECK(bench.status().notices == 0);
}

TEST_CASE("a typed probe that misses is an alarm, after which the offsets come back") {
    for (const double inches : {0, 1}) {
        Bench bench(design_with(Firmware::grbl, {{13, inches}}));
        const Offsets offsets = type(bench, {"G43.1 Z1.25", "G92 Y7"}).offsets;
        CHECK(type(bench, {"G38.2 Z2 F600", "G0 X0"}).alarms == 1);
        CHECK(holds(bench.status().alarm, "touched nothing"));
        CHECK(type(bench, {"$X", "G0 Y8 Z0"}).offsets == offsets);
        CHECK(length(bench.tool() - Vec3{100, 101, 1.25}) < 0.01);
        CHECK(bench.status().homed);
    }
}

TEST_CASE("a touch is in millimetres, though reports are in inches") {
    Bench bench(design_with(Firmware::grbl, {{13, 1}}));
    bench.simulator.mechanics.set_probe_surface([](Vec3 tip) { return tip.z <= 1; });
    bench.controller.probe(bench.status().position - Vec3{0, 0, 10}, 300);
    settle(bench);
    CHECK(length(bench.status().touch.value() - Vec3{-520, -380, -89}) < 0.01);
}

TEST_CASE("no beam is left on by typed lines, even after an error") {
    Bench bench(design_for(true));
    for (const char* last : {"G1 X101", "G99"}) {
        type(bench, {"G1 F600 M3 S500", last});
        CHECK_FALSE(bench.spindle_on());
    }
}

TEST_CASE("a motor that was wired backwards homes once it is reversed") {
    sim::Design design;
    design.build.backwards = {.y = true};
    SimulatedShop shop(design);
    shop.wait_for(State::alarm);
    CHECK(holds(type(shop, {"$H"}).alarm, "no switch"));
    shop.controller.reverse(1);
    settle(shop);
    CHECK(holds(shop.controller.status().notice, "other way"));
    shop.switch_on_and_home();
    CHECK(shop.simulator.mechanics.tool().y == doctest::Approx(479).epsilon(1e-4));
}

TEST_CASE("override bytes that get lost are made up for") {
    Bench bench;
    bench.simulator.wire.spoil = [count = 0](std::string& bytes) mutable {
        if (bytes >= "\x90" && ++count % 3 == 0) bytes.clear();
    };
    bench.controller.set_overrides({173, 50, 62});
    bench.pass(8);
    CHECK(bench.status().overrides == Overrides{173, 50, 62});
    bench.simulator.wire.spoil = [](std::string& bytes) {
        if (bytes >= "\x90") bytes.clear();
    };
    bench.controller.set_overrides({});
    bench.pass(30);
    CHECK(holds(bench.status().notice, "override"));
}

TEST_CASE("alarms from 10 on are read by each firmware's own table") {
    CHECK(holds(grbl::explain_alarm(10, grbl::Flavour::grbl), "two switches"));
    CHECK(holds(grbl::explain_alarm(10, grbl::Flavour::grblhal), "emergency stop"));
    CHECK(holds(grbl::explain_alarm(10, grbl::Flavour::fluidnc), "spindle"));
}

TEST_CASE("a jog that grblHAL's cancel threw away is not waited for") {
    Bench bench(design_with(Firmware::grblhal));
    // As over a network, where both come in one packet.
    bench.simulator.wire.spoil = [held = std::string()](std::string& bytes) mutable {
        if (bytes.starts_with("$J")) return held.swap(bytes);
        bytes.insert(0, std::exchange(held, {}));
    };
    bench.controller.jog_toward({}, 600);
    bench.controller.cancel_jog();
    bench.pass(1);
    CHECK(bench.status().state == State::idle);
    bench.pass(5);
    CHECK(bench.status().notices == 0);
}

TEST_CASE("grblHAL's own tool change is shown, and Stop is the way out") {
    Bench bench(design_with(Firmware::grblhal));
    CHECK(holds(type(bench, {"M6 T1"}).reason, "tool change"));
    bench.controller.stop();
    settle(bench);
    CHECK(bench.status().state == State::idle);
    CHECK(bench.status().homed);
}

TEST_CASE("grblHAL's $10 is left alone, and what it hides is not offered") {
    Bench bench(design_with(Firmware::grblhal, {{10, 3}}));
    CHECK_FALSE(bench.status().features.feed_override);
    CHECK_FALSE(bench.status().features.probe);
    CHECK(bench.status().features.mist);
    CHECK(std::ranges::find(*bench.status().settings, "$10", &FirmwareSetting::key)->value == "3");
}

TEST_CASE("a lost ok is noticed in a firmware that sends its modes unasked") {
    Bench bench(design_with(Firmware::grblhal));
    int oks = 0;
    int to_lose = 0;
    bench.simulator.wire.tamper = [&](std::string& reply) {
        if (reply.starts_with('<') && oks % 7 == 0)
            reply += "[GC:G1 G54 G17 G21 G90 G94 M3 M9 T0 F1200 S9000]\r\n";
        if (reply == "ok\r\n" && ++oks == to_lose) reply.clear();
    };
    bench.cut(strokes(200));
    CHECK(bench.see_job_through().phase == JobProgress::Phase::done);
    to_lose = oks + 120;
    bench.cut(strokes(200));
    CHECK(holds(bench.see_job_through().failure.value().what(), "lost"));
    CHECK(bench.tool().x < 400);
}

TEST_CASE("FluidNC is known and stopped without its banner") {
    SimulatedShop shop(design_with(Firmware::fluidnc));
    shop.simulator.wire.tamper = [](std::string& reply) {
        if (reply.starts_with("Grbl")) reply = "Welcome to the shop\r\n";
    };
    shop.switch_on_and_home();
    CHECK(shop.controller.status().firmware == "FluidNC v4.0.5");
    shop.controller.stop();
    settle(shop);
    CHECK(shop.controller.status().homed);
}

TEST_CASE("a line may be as long as the firmware takes") {
    for (const auto& [firmware, longest] :
         {std::pair{Firmware::grbl, 79U}, {Firmware::grblhal, 254U}, {Firmware::fluidnc, 254U}}) {
        Bench bench(design_with(firmware));
        const std::string line = "G0X" + std::string(longest - 6, '0') + "101";
        CHECK(type(bench, {line}).work_position().x == doctest::Approx(101));
        CHECK(holds(refusal_of([&] { type(bench, {line + "."}); }), "longer"));
    }
}

}  // namespace reticle::test
