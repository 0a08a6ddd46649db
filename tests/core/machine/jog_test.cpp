// Safety rule 3, and the faults that jogging is known for.
#include "tests/shop/bench.hpp"

namespace reticle::test {
namespace {

/// How often the machine sets off within that time, while the finger is down for `held` of it.
int starts_within(Bench& bench, Seconds held, Seconds total) {
    int starts = 0;
    bool was_moving = false;
    for (int tick = 0; tick < total * 250; ++tick, bench.pass(0.004)) {
        if (tick < held * 250) bench.machine.renew_jog();
        if (tick == static_cast<int>(held * 250)) bench.machine.end_jog();
        starts += bench.moving() && !was_moving ? 1 : 0;
        was_moving = bench.moving();
    }
    return starts;
}

}  // namespace

TEST_CASE("3: with no renewal a jog ends by itself, and a late renewal does not restart it") {
    Bench bench;
    bench.machine.jog_hold(bench.press(), {1, 0, 0}, 1200);
    bench.keep_holding(1);
    CHECK(bench.moving());
    bench.pass(0.25 + 0.06);  // the lease, then braking
    CHECK_FALSE(bench.moving());
    const Vec3 stopped = bench.tool();
    bench.keep_holding(1);
    CHECK(bench.tool() == stopped);
}

TEST_CASE("3: if Reticle itself dies in a jog, little runs on") {
    Bench bench;
    bench.machine.jog_hold(bench.press(), {1, 0, 0}, 1200);
    bench.keep_holding(1);
    const double x = bench.tool().x;
    bench.simulator.wire.unplug();
    bench.pass(5);
    CHECK(bench.tool().x - x < 6);  // 0.3 s
}

TEST_CASE("a press and release within one frame does not run on, in either order") {
    Bench bench;
    const Press press = bench.press();
    SUBCASE("the release follows") {
        bench.machine.jog_hold(press, {1, 0, 0}, 4800);
    }
    SUBCASE("the release overtakes") {
        bench.pass(0.01);
        bench.machine.end_jog();
        bench.machine.jog_hold(press, {1, 0, 0}, 4800);
        bench.keep_holding(1);
    }
    bench.machine.end_jog();
    bench.pass(2);
    CHECK(bench.tool().x < 100.2);
    CHECK(bench.status().state == State::idle);
}

TEST_CASE("a long diagonal hold starts once and stops once, however late the replies") {
    for (const Seconds delay : {0.004, 0.1}) {
        CAPTURE(delay);
        Bench bench;
        bench.simulator.wire.reply_delay = delay;
        bench.pass(2);
        bench.machine.jog_hold(bench.press(), {1, 1, 0}, 3000);
        CHECK(starts_within(bench, 4, 7) == 1);
        const Vec2 moved = bench.tool().xy() - Vec2{100, 100};
        CHECK(length(moved) == doctest::Approx(200).epsilon(0.03));
        CHECK(moved.x == doctest::Approx(moved.y).epsilon(1e-3));
        CHECK(bench.status().state == State::idle);
    }
}

TEST_CASE("a key that is pressed while the last jog still brakes starts once that is over") {
    Bench bench;
    bench.machine.jog_hold(bench.press(), {1, 0, 0}, 1200);
    bench.keep_holding(0.5);
    bench.machine.end_jog();
    bench.pass(0.05);
    CHECK(bench.refusal(bench.machine.jog_hold(bench.press(), {0, 1, 0}, 1200)).empty());
    SUBCASE("while it is held") {
        bench.keep_holding(0.8);
        CHECK(bench.tool().y > 105);
    }
    SUBCASE("but not if it has been let go by then") {
        bench.machine.end_jog();
        bench.pass(1);
        CHECK(bench.tool().y == doctest::Approx(100).epsilon(0.001));
    }
}

TEST_CASE("steps are whole however short the tap, and add up exactly") {
    Bench bench;
    const double start = bench.status().position.x;
    for (int tap = 0; tap < 3; ++tap) {
        bench.machine.jog_step(bench.press(), {1, 0, 0}, 600);
        bench.pass(0.05);
        bench.machine.end_jog();
    }
    bench.wait_for(State::idle);
    CHECK(bench.status().position.x - start == doctest::Approx(3));

    for (int tap = 0; tap < 10; ++tap) {  // each is two and a half motor steps
        bench.machine.await(bench.machine.jog_step(bench.press(), {0.01, 0, 0}, 600));
        bench.wait_for(State::idle);
    }
    CHECK(bench.status().position.x - start == doctest::Approx(3.1).epsilon(1e-6));
}

TEST_CASE("a hold towards a limit 2 mm away reaches it with no error") {
    Bench bench;
    bench.jog_tool_to({-78, 100, 5});
    const std::uint64_t notices = bench.machine.snapshot().notices;
    bench.machine.jog_hold(bench.press(), {-1, 0, 0}, 4800);
    bench.keep_holding(2);
    CHECK(bench.status().position.x == -700);
    CHECK(bench.machine.snapshot().notices == notices);
    CHECK(holds(bench.refusal(bench.machine.jog_step(bench.press(), {-1, 0, 0}, 600)), "end of"));
}

TEST_CASE("Stop and Pause end a jog, and the position is kept") {
    Bench bench;
    bench.machine.jog_hold(bench.press(), {0, 1, 0}, 4800);
    bench.keep_holding(0.7);
    SUBCASE("Stop") {
        bench.machine.stop();
    }
    SUBCASE("Pause") {
        bench.machine.pause();
    }
    bench.keep_holding(0.4);
    CHECK_FALSE(bench.moving());
    bench.wait_for(State::idle);
    CHECK(bench.status().trusted);
    CHECK(length(bench.status().work_position() - bench.tool()) < 0.01);
}

}  // namespace reticle::test
