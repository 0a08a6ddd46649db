// The driver against a cable that misbehaves.
#include <random>

#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;

/// Replaces the `nth` ok from now.
void spoil_an_ok(Bench& bench, int nth, const std::string& with) {
    bench.simulator.wire.tamper = [nth, with](std::string& reply) mutable {
        if (reply == "ok\r\n" && --nth == 0) reply = with;
    };
}

void check_no_line_was_sent_twice(const std::string& sent, int lines) {
    for (int line = 1; line <= lines; ++line) {
        const std::string word = "X" + std::to_string(100 + 2 * line) + " ";
        CHECK(sent.find(word) == sent.rfind(word));
    }
}

}  // namespace

TEST_CASE("no byte of a comment goes on the wire") {
    Bench bench;
    bench.cut(
        "G21 G0 X100 Y100\nG1 X101 F600 (go! \xC3\x84 3\xC3\x97"
        "4 why? ~)\n(" +
        std::string(300, 'c') + ")\nG1 X102\n");
    CHECK(bench.see_job_through().phase == Phase::done);
    std::erase(bench.sent, '?');
    CHECK(bench.sent.find_first_not_of("$GXYZFP0123456789.- \n") == std::string::npos);
    CHECK(bench.tool().x == doctest::Approx(102).epsilon(1e-4));
}

TEST_CASE(
    "a lost or garbled reply holds the machine within seconds, says so, and resends nothing") {
    for (const auto& [with, word] : {std::pair{"", "lost"},
                                     {"o\xEB\r\n", "garbled"},
                                     {"ok", "garbled"},
                                     {"ok\r\nok\r\n", "reply"}}) {
        for (const int nth : {3, 30, 61, 199, 206}) {
            CAPTURE(with);
            CAPTURE(nth);
            Bench bench;
            Seconds spoilt = infinity;
            bench.simulator.wire.tamper = [&, left = nth,
                                           instead = with](std::string& reply) mutable {
                if (reply != "ok\r\n" || --left != 0) return;
                reply = instead;
                spoilt = bench.simulator.loop.now();
            };
            bench.cut(strokes(200));
            bench.wait_until([](const MachineSnapshot& now) { return !now.job.under_way(); });
            CHECK(bench.simulator.loop.now() - spoilt < 4);
            REQUIRE(bench.job().failure);
            CHECK(holds(bench.job().failure->what(), word));
            CHECK(holds(bench.sent, "!"));
            bench.wait_for(State::idle);
            CHECK(bench.status().trusted);
            CHECK_FALSE(bench.spindle_on());
            check_no_line_was_sent_twice(bench.sent, 200);
        }
    }
}

TEST_CASE("whichever ok is lost, the job is never called done") {
    for (int nth = 1; nth <= 7; ++nth) {
        CAPTURE(nth);
        Bench bench;
        spoil_an_ok(bench, nth, "");
        bench.cut(strokes(2));
        CHECK(bench.see_job_through().phase == Phase::failed);
    }
}

TEST_CASE("homing whose ok is lost ends with a message") {
    Bench bench;
    spoil_an_ok(bench, 1, "");
    bench.machine.await(bench.machine.home(bench.press()));
    bench.wait_for(State::idle);
    CHECK(holds(bench.status().notice, "lost"));
}

TEST_CASE("an error holds at once, since GRBL would run on, and names the file's line") {
    Bench bench;
    spoil_an_ok(bench, 42, "error:33\r\n");  // the first two answer the modes and the spindle
    bench.cut(strokes(200, 300));
    const JobProgress job = bench.see_job_through();
    REQUIRE(job.failure);
    CHECK(holds(job.failure->what(), "arc"));
    CHECK(job.failure->line() <= 40);
    CHECK(job.failure->line() >= 30);  // fences are answered too
    bench.wait_for(State::idle);
    CHECK(bench.tool().x < 100 + 2 * job.failure->line());
}

TEST_CASE("a reply in two reads is a normal reply") {
    Bench bench;
    bench.simulator.wire.split_replies = true;
    bench.cut(strokes(60));
    CHECK(bench.see_job_through().phase == Phase::done);
}

TEST_CASE("a banner in mid-job fails it, and no line that did not run is counted finished") {
    Bench bench;
    bench.cut(strokes(200));
    bench.wait_until([&](const MachineSnapshot&) { return bench.tool().x >= 100 + 2 * 86; });
    CHECK(bench.job().acknowledged_line >= 100);
    bench.simulator.board.power_up();
    bench.pass(2);
    CHECK(bench.job().phase == Phase::failed);
    CHECK(bench.job().finished_line <= 86);
    CHECK(bench.job().finished_line >= 82);
    CHECK_FALSE(bench.status().trusted);
    CHECK_FALSE(bench.status().homed);
}

TEST_CASE("the stream needs nothing from any other thread: it has no gap while they sleep") {
    Bench bench;
    bench.cut(strokes(200));
    bench.pass(1);
    for (int tick = 0; tick < 500; ++tick, bench.pass(0.004)) REQUIRE(bench.moving());
}

TEST_CASE("a controller that falls silent is held, and the position is untrusted") {
    Bench bench;
    bench.cut(strokes(200, 300));
    bench.pass(2);
    bench.simulator.wire.tamper = [](std::string& reply) { reply.clear(); };
    bench.pass(3.5);
    CHECK(holds(bench.job().failure.value().what(), "stopped answering"));
    CHECK_FALSE(bench.moving());
    CHECK_FALSE(bench.status().trusted);
    bench.pass(3);
    CHECK_FALSE(bench.spindle_on());
}

TEST_CASE("a limit switch is told in plain words, and homing is the way out") {
    sim::Design design;
    design.memory.settings[21] = 1;
    Bench bench(design);
    bench.simulator.mechanics.turn_motors({500, 0, 0}, 0, false);  // as if steps had been gained
    bench.cut(strokes(100));
    CHECK(holds(bench.see_job_through().failure.value().what(), "limit switch"));
    bench.wait_for(State::alarm);
    CHECK(holds(bench.status().reason, "Home the machine"));
    CHECK(holds(bench.refusal(bench.machine.jog_step(bench.press(), {1, 0, 0}, 600)),
                "limit switch"));
    bench.switch_on_and_home();
    CHECK(bench.status().trusted);
}

TEST_CASE("reports in inches, or of the work position, give the same millimetres") {
    for (const auto& [number, value] : {std::pair{13, 1.0}, {10, 0.0}, {10, 3.0}}) {
        sim::Design design;
        design.memory.settings[number] = value;
        Bench bench(design);
        CHECK(length(bench.status().work_position() - bench.tool()) < 0.01);
        const Vec3 machine = bench.status().position;
        bench.machine.await(bench.machine.set_zero(all_axes));
        bench.wait_for(State::idle);
        CHECK(length(bench.status().work_position()) < 0.005);
        CHECK(length(bench.status().position - machine) < 0.005);
    }
}

TEST_CASE("nothing follows a write to the settings memory until it is answered") {
    Bench bench;
    bench.simulator.wire.reply_delay = 0.4;
    bench.machine.await(bench.machine.set_zero(z_axis));
    bench.pass(0.39);
    CHECK(bench.sent.ends_with("G10 L20 P1 Z0.0000\n"));
}

TEST_CASE("Pause and Stop at random moments never lose the position or overfill the buffer") {
    std::mt19937 random(5);
    std::uniform_real_distribution<Seconds> moment(0, 0.6);
    for (int round = 0; round < 60; ++round) {
        CAPTURE(round);
        Bench bench;
        bench.simulator.wire.reply_delay = round % 3 == 0 ? 0.06 : 0.004;
        bench.cut(strokes(40, 4000));
        bench.pass(moment(random));
        bench.machine.pause();
        bench.pass(moment(random));
        bench.machine.resume(bench.press());
        bench.pass(moment(random) / 8);
        bench.machine.await(bench.machine.stop());
        bench.wait_for(State::idle);
        CHECK(bench.status().trusted);
        CHECK(length(bench.status().work_position() - bench.tool()) < 0.01);
        CHECK(bench.simulator.board.bytes_dropped() == 0);
    }
}

}  // namespace reticle::test
