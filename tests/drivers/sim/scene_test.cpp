// The shapes on the simulated table, held to what can be worked out by hand.
#include <doctest/doctest.h>

#include "core/gcode/reader.hpp"
#include "drivers/sim/judge.hpp"
#include "drivers/sim/parts.hpp"

namespace reticle::sim {
namespace {

double signed_area(const Loops& loops) {
    double twice = 0;
    for (const std::vector<Vec2>& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i)
            twice += cross(loop[i], loop[(i + 1) % loop.size()]);
    }
    return twice / 2;
}

}  // namespace

TEST_CASE("the parts have their published sizes") {
    CHECK(bounds_of(cam().loops).max.x == doctest::Approx(65.5));
    CHECK(std::abs(bounds_of(cam().loops).centre().y) > 2);  // not its own mirror image
    CHECK(bounds_of(disc().loops).size().x == doctest::Approx(105).epsilon(1e-4));
    CHECK(bounds_of(plate().loops) == Box2{{}, {100, 100}});
    CHECK(plate().lying({}, -20).top == doctest::Approx(-10.8));
}

TEST_CASE("holes run against the outside, also in a piece that is turned over") {
    const double area = pi / 4 * (105 * 105 - 18 * 18 - 11 * 11);
    for (const double flip : {1, -1}) {
        const Solid solid = disc().lying({{40, 50}, 30, {flip, 1}}, 0);
        CHECK(signed_area(solid.on_table()) == doctest::Approx(area).epsilon(1e-4));
    }
}

TEST_CASE("a probe's tip closes on tops, on walls by its radius, and on the bed") {
    const ProbeSurface closed =
        touching({.bed = -20, .solids = {disc().lying({{100, 100}, 90}, -20)}}, 4);
    CHECK(closed({100, 100, -3.51}));
    CHECK_FALSE(closed({100, 100, -3.49}));
    CHECK(closed({154.49, 100, -10}));
    CHECK_FALSE(closed({154.51, 100, -10}));
    CHECK(closed({107.01, 130, -10}));  // in the 18 mm hole
    CHECK_FALSE(closed({106.99, 130, -10}));
    CHECK(closed({0, 0, -20}));
}

TEST_CASE("clamps lie over the piece, clear of its origin, and are not stock") {
    for (const Part& part : {cam(), disc(), plate()}) {
        for (unsigned seed = 0; seed < 20; ++seed) {
            const Solid piece = part.lying({{200, 150}, 37.0 * seed}, -25);
            Scene scene{.bed = -25, .solids = clamps_for(piece, seed)};
            CHECK_FALSE(touching(scene, 30)({200, 150, piece.top}));
            const ProbeSurface on_piece = touching({.bed = -25, .solids = {piece}}, 0);
            CHECK(std::ranges::count_if(scene.solids, [&](const Solid& clamp) {
                      return clamp.top == piece.top + 8 &&
                             on_piece(with_z(clamp.pose.on_table({-4, 0}), piece.top));
                  }) == 2);
            scene.solids.push_back(piece);
            CHECK(scene.stock_top() == piece.top);
        }
    }
}

TEST_CASE("a bow sags across the longer side, and the judge follows it") {
    const Print print = print_for(gcode::read_program("G21 G0 X0 Y0\nG1 X300 F100\n"), {.bow = 1});
    CHECK(print.pose.on_table({150, 0}).y == doctest::Approx(1));
    CHECK(print.pose.on_table({-10, 0}).y == doctest::Approx(0));
    CHECK(print.pose.on_table({310, -2}).x == doctest::Approx(310 + 1.0 / 3));

    const auto cut_in = [&](int pieces) {
        std::vector<TruePoint> trace;
        for (int i = 0; i <= pieces; ++i) {
            trace.push_back({0, with_z(print.pose.on_table({300.0 * i / pieces, 0}), -1), true});
        }
        return cut_error(print, trace);
    };
    CHECK(cut_in(1) == doctest::Approx(1 - std::sin(pi * 10 / 320)).epsilon(0.001));
    CHECK(cut_in(100) < 0.001);
}

}  // namespace reticle::sim
