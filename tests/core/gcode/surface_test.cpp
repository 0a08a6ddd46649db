#include "core/gcode/surface.hpp"

#include <doctest/doctest.h>

#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"
#include "tests/core/gcode/canon.hpp"
#include "tests/core/gcode/helpers.hpp"
#include "tests/core/gcode/random_program.hpp"

namespace reticle::gcode {
namespace {

/// A ridge 0.4 mm high along X10.
HeightMap ridge() {
    return {{{0, 0}, {20, 10}}, 3, 2, {0, 0.4, 0, 0, 0.4, 0}};
}

std::string draped(std::string_view lines, const HeightMap& map = ridge()) {
    try {
        return written(follow_surface(read(lines), map), Dialect::linuxcnc);
    } catch (const Refusal& refusal) {
        return refusal.told();
    }
}

TEST_CASE("a height map is bilinear, and keeps its edge's height outside") {
    const HeightMap map{{{10, 20}, {20, 40}}, 2, 2, {0, 1, 2, 7}};
    CHECK(map.at({15, 30}) == doctest::Approx(2.5));
    CHECK(map.at({20, 25}) == doctest::Approx(2.5));
    CHECK(map.at({99, 99}) == 7);
    CHECK(map.at({0, 30}) == 1);
    CHECK(HeightMap{{{0, 5}, {10, 5}}, 2, 1, {0, 1}}.at({5, 9}) == 0.5);
}

TEST_CASE("a cut goes over the ridge, and a rapid only if it would come too close") {
    CHECK(draped("G0 Z2 / X0 Y5 / G1 Z-0.1 / X20 / G0 Z2 / X0 / Z0.5 / X20 / G53 Z-1") ==
          "G0 Z2.4 / X0 Y5 Z2 / G1 Z-0.1 F600 / X10 Z0.3 / X20 Z-0.1 / G0 Z2 / X0 / Z0.5 / "
          "X10 Z0.9 / X20 Z0.5 / G53 G0 Z-1");
}

TEST_CASE("what cannot follow the surface is refused, with its line") {
    CHECK(says(draped("G0 X0 Y0 Z1 / G1 Z-1 / X21.1"), "Line 4: This cuts outside"));
    CHECK(says(draped("G0 X0 Y9 Z1 / G1 Z-1 / G2 X10 I5"), "Line 4: This cuts outside"));
    CHECK_FALSE(says(draped("G0 X-9 Y0 Z9 / G1 X1 Z-1 / X20.9 / Z1 / X50"), "Line"));
    CHECK(says(draped("G0 X0 Y0 Z1 / M3 S100 / G33.1 Z-1 K1"), "Line 4: A tap"));
    CHECK(says(draped("G0 X0 Y0 Z1 A0 / A5"), "Line 3: This turns"));
    CHECK(says(draped("G18 G7 G0 X2 Z1"), "Line 2: A lathe's"));
    CHECK(says(draped("G0 X0 Y0 Z1 / G55 X0 Y0 Z1"), "Line 3: This moves in a second"));
    CHECK(says(draped("G1 Z-1"), "Line 2: This goes below Z0"));
    CHECK(says(draped("G0 X0 Y0 / G1 X5"), "Line 3: This cuts before"));
    CHECK(says(draped("G0 Z1", {{{0, 0}, {1, 1}}, 2, 2, {0, 0, 0}}), "not complete"));
}

TEST_CASE("less the surface's height, every point of a draped cut is on the program's own") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        const Program program = read_program(random_program(seed));
        HeightMap map{footprint(summarize(program).bounds), 2 + random() % 9, 2 + random() % 9};
        while (map.heights.size() < map.columns * map.rows) {
            map.heights.push_back(uniform(random, -1, 1));
        }
        const Program followed = follow_surface(program, map);

        std::vector<Vec3> flattened;
        for_each_move(followed, [&](Vec3 from, const Move& move) {
            if (move.motion == Motion::rapid) return;
            for (int eighth = 0; eighth <= 8; ++eighth) {
                const Vec3 point = from + (move.to - from) * (eighth / 8.0);
                flattened.push_back(point - Vec3{0, 0, map.at(point.xy())});
            }
        });
        CHECK(distance_between(flattened, cuts_of(program)) <= 0.005);
        CHECK(followed.steps.back().line == program.steps.back().line);
    }
}

}  // namespace
}  // namespace reticle::gcode
