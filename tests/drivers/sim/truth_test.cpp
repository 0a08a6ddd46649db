// The simulator judges the product, so it is itself held to what can be worked out by hand.
#include <random>

#include "core/gcode/reader.hpp"
#include "drivers/sim/judge.hpp"
#include "drivers/sim/planner.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::sim {
namespace {

const Dynamics dynamics{Vec3::all(6000), Vec3::all(100), 0.01};

std::vector<TruePoint> traced(const std::vector<Vec2>& points) {
    std::vector<TruePoint> trace;
    trace.reserve(points.size());
    for (const Vec2 point : points) trace.push_back({0, with_z(point, -1), true});
    return trace;
}

}  // namespace

TEST_CASE("a move takes the time of its trapezoid, however it is cut up") {
    for (const int pieces : {1, 8}) {
        Planner planner;
        for (int i = 1; i <= pieces; ++i) planner.add({100.0 * i / pieces, 0, 0}, 3000, dynamics);
        int ticks = 0;
        for (; !planner.empty(); ++ticks)
            planner.advance(0.001, false, {}, [](Vec3, bool, bool) {});
        CHECK(ticks == doctest::Approx(2500).epsilon(0.001));  // 100/50 + 50/100 s
    }
}

TEST_CASE("random paths end where they should, within the limits of speed and acceleration") {
    std::mt19937 random(11);
    std::uniform_real_distribution<double> any(-1, 1);
    for (int round = 0; round < 50; ++round) {
        Planner planner;
        Vec3 end;
        while (planner.free() > 0) {
            end =
                end + Vec3{any(random), any(random), any(random)} * std::pow(10, 1.5 * any(random));
            planner.add(end, 4000, dynamics);
        }
        for (int tick = 0; !planner.empty(); ++tick) {
            const double before = planner.speed();
            planner.advance(0.004, tick / 100 % 4 == 3, {}, [](Vec3, bool, bool) {});
            REQUIRE(std::abs(planner.speed() - before) <= 100 * std::sqrt(3.0) * 0.004 + 0.01);
            REQUIRE(planner.speed() <= 4000.001 / 60);
        }
        CHECK(planner.position() == end);
    }
}

TEST_CASE("the tool trails the motors by the backlash") {
    Mechanics mechanics({.start = {}, .backlash = 0.1});
    mechanics.turn_motors({10, 0, 0}, 1, false);
    mechanics.turn_motors({-5, 0, 0}, 2, false);
    CHECK(mechanics.tool_at(1.5).x == doctest::Approx(9.95));
    CHECK(mechanics.tool().x == doctest::Approx(5.05));
}

TEST_CASE("the judge sees a cut that is off, one that strays, and one that stops short") {
    const Print print =
        print_for(gcode::read_program("G21 G0 X0 Y0\nG1 X10 F100\n"), {{5, 5}, 90, {2, 1}});
    CHECK(cut_error(print, traced({{5, 5}, {5, 25}})) < 1e-9);
    CHECK(cut_error(print, traced({{5.2, 5}, {5.2, 25}})) == doctest::Approx(0.2));
    CHECK(cut_error(print, traced({{5, 5}, {5, 25}, {9, 25}})) == doctest::Approx(4));
    CHECK(cut_error(print, traced({{5, 5}, {5, 22}})) == doctest::Approx(3));
    CHECK(cut_error(print, {}) == 50);
}

}  // namespace reticle::sim
