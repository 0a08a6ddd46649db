#include "core/gcode/placement.hpp"

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

Affine turned(double in_degrees) {
    return Affine::turning(radians(in_degrees));
}

std::string placed(std::string_view lines, const Affine& map) {
    return written(place(read(lines), map));
}

TEST_CASE("a turned arc stays an arc") {
    CHECK(placed("G0 X0 Y0 / G2 X20 I10", turned(90)) == "G0 X0 Y0 / G2 X0 Y20 I0 J10 F600");
}

TEST_CASE("a mirrored arc runs the other way") {
    CHECK(placed("G2 X10 Y10 R10", Affine::scaling({1, -1})) ==
          "G0 X0 Y0 / G3 X10 Y-10 I10 J0 F600");
}

TEST_CASE("an upright arc that is turned off the axes becomes segments") {
    const Program program = place(read("G18 G2 X10 I5"), turned(30));
    const std::vector<Vec3> path = path_of(program);
    double nearest = infinity;
    for (std::size_t i = 1; i < path.size(); ++i) {
        nearest =
            std::min(nearest, distance_to_segment(Vec3{4.330, 2.5, -5}, path[i - 1], path[i]));
    }
    CHECK(nearest < 0.005);
    CHECK(near(path.back(), {8.660, 5, 0}, 0.001));
    CHECK(std::ranges::none_of(moves_of(program), &Move::is_arc));
}

TEST_CASE("an upright arc that is turned onto an axis stays an arc") {
    CHECK(placed("G0 X0 Y0 Z0 / G18 G2 X10 I5", turned(90)) ==
          "G0 X0 Y0 Z0 / G19 / G3 Y10 Z0 J5 K0 F600");
}

TEST_CASE("relative moves are placed like absolute ones") {
    const Affine map = Affine::shifting({100, 50}) * turned(90);
    CHECK(near(path_of(place(read("G0 X0 Y0 / G91 G1 X10 / X10"), map)).back(), {100, 70, 0}));
}

TEST_CASE("G53, G28 and G30 are not placed") {
    CHECK(placed("G53 G0 X1 Y2 / G28 X3 Y4", Affine::shifting({9, 9}) * turned(45)) ==
          "G53 G0 X1 Y2 / G28 X3 Y4");
}

TEST_CASE("a camera's slight stretch keeps small arcs and flattens large ones") {
    const Affine fit = turned(7) * Affine::scaling({1.0002, 1});
    CHECK(moves_of(place(read("G2 X20 I10"), fit)).back().is_arc());
    CHECK_FALSE(moves_of(place(read("G2 X200 I100"), fit)).back().is_arc());
}

TEST_CASE("marks are placed and scaled") {
    const Affine map = Affine::shifting({1, 1}) * Affine::scaling({-2, 2});
    const Mark mark = place(read("(MARK X10 Y5 S4)"), map).marks.at(0);
    CHECK(mark.centre == Vec2{-19, 11});
    CHECK(mark.size == 8);
}

TEST_CASE("a map that flattens, is no number or goes too far is refused") {
    const Program program = read("G0 X1 Y1");
    for (const Affine& map :
         {Affine::scaling({1, 0}), Affine{{1, 2}, {2, 4}, {}}, Affine::scaling({std::nan(""), 1}),
          Affine::shifting({infinity, 0}), Affine::shifting({1e5, 0})}) {
        CHECK_THROWS_AS(place(program, map), Refusal);
    }
}

/// A helix by its own formula, which shares nothing with the code under test.
struct Helix {
    Plane plane;
    Vec3 centre;
    double radius;
    double start;
    double sweep;  ///< negative is clockwise
    double rise;

    Vec3 at(double t) const {
        const double u = radius * std::cos(start + sweep * t);
        const double v = radius * std::sin(start + sweep * t);
        const double w = rise * t;
        if (plane == Plane::xy) return centre + Vec3{u, v, w};
        return centre + (plane == Plane::zx ? Vec3{v, w, u} : Vec3{w, u, v});
    }

    Program program() const {
        const Motion motion = sweep < 0 ? Motion::clockwise : Motion::counterclockwise;
        return {
            {{Move{.to = at(0)}},
             {Move{.to = at(1), .centre = centre, .feed = 600, .motion = motion, .plane = plane}}}};
    }
};

Helix random_helix(std::mt19937& random) {
    const double sweep = random() % 4 == 0 ? 2 * pi : uniform(random, 0.01, 2 * pi);
    return {Plane(random() % 3),
            {uniform(random, -300, 300), uniform(random, -300, 300), uniform(random, -30, 30)},
            std::pow(10, uniform(random, -1, 2)),
            uniform(random, -pi, pi),
            random() % 2 == 0 ? sweep : -sweep,
            random() % 2 == 0 ? 0 : uniform(random, -10, 10)};
}

/// From exact similarities, through a camera's near misses, to strong stretch and skew.
Affine random_map(std::mt19937& random) {
    const double flaw = std::pow(10, uniform(random, -7, -0.5));
    const auto off = [&] { return uniform(random, -flaw, flaw); };
    const Affine distortion{{1 + off(), off()}, {off(), 1 + off()}, {}};
    const double scale = random() % 4 == 0 ? uniform(random, 0.3, 3) : 1;
    const double angle = random() % 2 == 0 ? 90.0 * double(random() % 4) : uniform(random, 0, 360);
    return Affine::shifting({uniform(random, -500, 500), uniform(random, -500, 500)}) *
           turned(angle) * Affine::scaling({scale, random() % 2 == 0 ? scale : -scale}) *
           distortion;
}

TEST_CASE("any arc under any map is written within 0.005 mm of its true image") {
    std::mt19937 random(2);
    int kept = 0;
    for (int round = 0; round < 1500; ++round) {
        const Helix helix = random_helix(random);
        const Affine map = random_map(random);
        std::vector<Vec3> image;
        for (int i = 0; i <= 2000; ++i) {
            const Vec3 point = helix.at(i / 2000.0);
            image.push_back(with_z(map(point.xy()), point.z));
        }
        const Program sent = written_and_read_back(place(helix.program(), map), Dialect::grbl);
        CAPTURE(round);
        REQUIRE(distance_between(image, path_of(sent)) <= 0.005);
        kept += moves_of(sent).back().is_arc() ? 1 : 0;
    }
    CHECK(kept > 300);
    CHECK(kept < 1200);
}

}  // namespace
}  // namespace reticle::gcode
