// What is Marlin's alone: numbered lines over a noisy link, the short queue, and builds that lack
// things. The rest of the contract is in ../conformance.
#include <random>
#include <utility>

#include "drivers/marlin/exchange.hpp"
#include "drivers/sim/marlin_board.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;

sim::Design marlin_design(const std::set<std::string>& left_out = {}) {
    sim::Design design;
    design.memory = sim::Memory::router(design.build, sim::Firmware::marlin);
    design.memory.left_out = left_out;
    return design;
}

sim::MarlinBoard& board_of(Bench& bench) {
    return dynamic_cast<sim::MarlinBoard&>(bench.simulator.board);
}

/// Loses, cuts or changes one message in `one_in`.
std::function<void(std::string&)> noise(unsigned seed, unsigned one_in) {
    return [random = std::mt19937(seed), one_in](std::string& bytes) mutable {
        if (random() % one_in != 0) return;
        const std::size_t at = random() % bytes.size();
        switch (random() % 4) {
            case 0: bytes.clear(); break;
            case 1: bytes.erase(at, 1); break;
            case 2: bytes[at] = static_cast<char>(bytes[at] ^ (1 << (random() % 7))); break;
            default: bytes[at] = static_cast<char>(random());
        }
    };
}

/// Every move that the host numbered, once each, and every move that the board took.
struct Ledger {
    explicit Ledger(Bench& bench) {
        bench.simulator.wire.tap = [this](std::string_view line) {
            const std::size_t move = line.find(" G1 ");
            if (move == std::string_view::npos) return;
            const long number = std::stol(std::string(line.substr(1)));
            resends += number <= highest ? 1 : 0;
            if (number > highest)
                sent.emplace_back(line.substr(move + 1, line.find('*') - move - 1));
            highest = std::max(highest, number);
        };
        board_of(bench).on_accepted = [this](const std::string& command) {
            if (command.starts_with("G1 ")) taken.push_back(command);
        };
    }

    std::vector<std::string> sent;
    std::vector<std::string> taken;
    long highest = 0;
    int resends = 0;
};

}  // namespace

TEST_CASE("lines are framed as in Marlin's own examples") {
    CHECK(marlin::framed(0, "M110 N0") == "N0 M110 N0*125\n");
    CHECK(marlin::framed(1, "G28") == "N1 G28*18\n");
}

TEST_CASE("replies are read in the forms that different versions give") {
    using namespace marlin;
    CHECK(std::holds_alternative<Ok>(parse_reply("ok N12 P15 B3")));
    CHECK(std::holds_alternative<Busy>(parse_reply("echo:busy: paused for user")));
    CHECK(std::holds_alternative<Started>(parse_reply("\xF8start")));
    CHECK(std::holds_alternative<Remark>(parse_reply("echo:Press to restart")));
    CHECK(std::holds_alternative<Remark>(parse_reply("Error:checksum mismatch, Last Line: 7")));
    CHECK(std::get<Position>(parse_reply("X:1.50 Y:-2.00 Z:3.00 E:0.00 Count X:120 Y:9 Z:9")).at ==
          Vec3{1.5, -2, 3});
    CHECK(
        std::get<Limits>(
            parse_reply(
                "echo:Soft endstops: On  Min:  X0.00 Y-5.00 Z0.00   Max:  X200.00 Y300.00 Z80.00"))
            .box == Box3{{0, -5, 0}, {200, 300, 80}});
}

TEST_CASE("over a noisy link every move is taken exactly once, in order") {
    int resends = 0;
    for (unsigned seed = 1; seed <= 60; ++seed) {
        CAPTURE(seed);
        Bench bench(marlin_design());
        const Ledger ledger(bench);
        bench.simulator.wire.reply_delay = seed % 5 == 0 ? 0.05 : 0.004;
        if (seed % 3 != 0) bench.simulator.wire.spoil = noise(seed, 15);
        if (seed % 3 != 1) bench.simulator.wire.tamper = noise(seed + 1000, 15);
        bench.cut(strokes(60));
        const JobProgress job = bench.see_job_through();
        INFO(bench.status().notice);
        REQUIRE(job.phase == Phase::done);
        CHECK(ledger.taken == ledger.sent);
        CHECK(length(bench.tool() - Vec3{220, 100, 1}) < 0.01);
        CHECK(bench.status().trusted);
        CHECK_FALSE(bench.spindle_on());
        resends += ledger.resends;
    }
    CHECK(resends > 500);
}

TEST_CASE("one spoilt line costs a few resends, and no halt") {
    Bench bench(marlin_design());
    const Ledger ledger(bench);
    bench.cut("G21 G1 X200 Y100 Z5 F1200");
    bench.pass(1);
    bench.simulator.wire.spoil = [spoilt = false](std::string& bytes) mutable {
        if (!std::exchange(spoilt, true)) bytes[bytes.find('X') + 1] = '9';
    };
    for (int tick = 0; tick < 500; ++tick, bench.pass(0.004)) REQUIRE(bench.moving());
    CHECK(ledger.resends >= 1);
    CHECK(ledger.resends <= 3);
}

TEST_CASE("a move that is asked for again after a Stop is not sent") {
    for (unsigned seed = 1; seed <= 40; ++seed) {
        CAPTURE(seed);
        Bench bench(marlin_design());
        bench.simulator.wire.spoil = noise(seed, 6);
        bench.cut(strokes(100));
        bench.wait_until([&](const MachineSnapshot&) { return bench.tool().x > 105 + seed; });
        bench.machine.await(bench.machine.stop());
        bench.sent.clear();
        bench.pass(0.35);  // even if the M410 itself was spoilt
        CHECK_FALSE(bench.moving());
        bench.wait_for(State::idle);
        CHECK_FALSE(holds(bench.sent, "G1"));
        CHECK_FALSE(bench.spindle_on());
    }
}

TEST_CASE("a link that spoils every line fails the job") {
    Bench bench(marlin_design());
    bench.cut(strokes(100));
    bench.pass(1);
    bench.simulator.wire.spoil = [](std::string& bytes) {
        if (holds(bytes, "*")) bytes[bytes.find(' ') + 1] ^= 1;
    };
    bench.pass(3);
    CHECK(bench.job().phase == Phase::failed);
    CHECK_FALSE(bench.spindle_on());
}

TEST_CASE("no more than 250 ms of motion is ever queued, on a quick machine or a sluggish one") {
    for (const double acceleration : {100, 500, 3000}) {
        CAPTURE(acceleration);
        sim::Design design = marlin_design();
        for (const int setting : {120, 121, 122}) design.memory.settings[setting] = acceleration;
        Bench bench(design);
        std::string text =
            "G21 G0 X500 Y300 Z20\nG1 X100 Y100 Z1 F5000\nG2 I40\nG3 I0.5\nG1 X100.5 F20\n";
        for (int i = 0; i < 400; ++i)
            text += fmt::format("G1 X{} Y{} F3000\n", 101 + i * 0.05, 100 + i / 9 % 2);
        bench.cut(text + strokes(40, 6000) + "G1 X600 F2000\n");
        Seconds most = 0;
        for (bench.pass(0.02); bench.job().under_way(); bench.pass(0.008)) {
            most = std::max(most, board_of(bench).motion_queued());
        }
        CHECK(bench.job().phase == Phase::done);
        CHECK(most <= 0.25);
        CHECK(most > 0.15);
    }
}

TEST_CASE("Stop in motion is M410 and M5, and at rest only M5") {
    Bench bench(marlin_design());
    bench.machine.await(bench.machine.stop());
    bench.wait_for(State::idle);
    CHECK_FALSE(holds(bench.sent, "M410"));
    CHECK(bench.status().homed);

    bench.cut(strokes(50));
    bench.pass(1);
    bench.machine.await(bench.machine.stop());
    CHECK(bench.sent.find("\nM410\nM5\n") != std::string::npos);
    CHECK_FALSE(bench.status().trusted);
}

TEST_CASE("G53 Z0 and G28 lift to the top, and are refused where that is not known") {
    for (const char* lift : {"G53 G0 Z0", "G28 G91 Z0"}) {
        Bench homed(marlin_design());
        homed.cut(fmt::format("G21 G0 X100 Y100 Z5\n{}", lift));
        homed.see_job_through();
        CHECK(length(homed.tool() - Vec3{100, 100, 90}) < 0.01);

        Bench limitless(marlin_design({"M211"}));
        CHECK_FALSE(limitless.status().travel);
        CHECK(
            holds(refusal_of([&] { limitless.cut(fmt::format("G21 G0 X100 Y100 Z5\n{}", lift)); }),
                  "Line 2: On Marlin"));
    }
}

TEST_CASE("a move that Marlin would cut short is refused, or else noticed") {
    Bench bench(marlin_design());
    bench.controller.send_lines({"G0 X700", "G0 Y0"});
    bench.pass(5);
    CHECK(holds(bench.status().notice, "travel"));
    CHECK(length(bench.tool() - Vec3{100, 100, 5}) < 0.015);

    Bench limitless(marlin_design({"M211"}));
    limitless.cut("G21 G0 X700 Y100 Z5");
    CHECK(holds(limitless.see_job_through().failure.value().what(), "not where"));
    CHECK_FALSE(limitless.status().trusted);
}

TEST_CASE("a move made from the machine's own screen is noticed") {
    Bench bench(marlin_design());
    bench.simulator.board.receive("G1 X120\n");
    bench.pass(4);
    CHECK_FALSE(bench.status().trusted);
    CHECK(bench.status().work_position().x == 120);
}

TEST_CASE("where the build has no spindle, the operator is asked to start it before the cut") {
    Bench bench(marlin_design({"M3", "M4", "M5", "M9"}));
    bench.cut("G21 M3 S9000\nG1 X100 Y100 Z-1 F300\nM3 S12000\nG1 X105\nM5");
    bench.pass(10);
    CHECK(holds(bench.status().reason, "by hand"));
    CHECK(bench.tool().z > 4.9);
    bench.machine.await(bench.machine.resume(bench.press()));
    bench.wait_for(State::idle);
    CHECK(bench.job().phase == Phase::done);
    CHECK(holds(bench.status().notice, "Switch it off by hand"));
}

TEST_CASE("a build that never says that it is busy is given time to home") {
    sim::Design design = marlin_design({"M113"});
    design.memory.settings[25] = 200;  // half a minute
    const Bench bench(design);
    CHECK(bench.status().homed);
    CHECK(bench.status().notices == 0);
}

TEST_CASE("typed lines that Reticle could not follow are refused, and others are passed on") {
    Bench bench(marlin_design());
    for (const char* line : {"G29", "G2 X1 I1", "G1 X1 E5", "N5 G0 X1", "M24", "M110 N5",
                             "M5 G0 X1", "M114*39", "T1"}) {
        CAPTURE(line);
        CHECK(holds(refusal_of([&] { bench.controller.send_lines({line}); }), "Nothing was sent"));
    }
    const std::uint64_t epoch = bench.status().epoch;
    bench.controller.send_lines({"g28", "G0 X10", "m114"});
    bench.pass(30);
    CHECK(bench.status().epoch == epoch + 1);
    CHECK(length(bench.tool() - Vec3{10, 480, 90}) < 0.01);
    CHECK(std::ranges::any_of(*bench.status().console, [](const ConsoleLine& line) {
        return line.text.starts_with("X:10.00");
    }));
    bench.controller.send_lines({"M84"});
    bench.pass(1);
    CHECK_FALSE(bench.status().trusted);
}

}  // namespace reticle::test
