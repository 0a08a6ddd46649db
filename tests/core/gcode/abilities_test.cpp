// Lasers, rotary axes and lathes: how they are read, and which machines refuse them.
#include "core/gcode/abilities.hpp"

#include <doctest/doctest.h>

#include "core/gcode/placement.hpp"
#include "core/gcode/timing.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

constexpr std::string_view raster = "M4 S0 / G0 X0 Y0 / G1 X1 S255 / X2 S0 / X3 S90 / G0 Y1";
constexpr std::string_view routing = "M3 S9000 / G0 X0 Y0 Z5 / G1 Z-1 / X9";

std::string verdict(std::string_view lines, const Abilities& abilities) {
    try {
        require_abilities(read(lines), abilities);
        return "accepted";
    } catch (const Refusal& refusal) {
        return refusal.told();
    }
}

TEST_CASE("a laser's power rides on its moves") {
    CHECK(written(read(raster)) ==
          "M4 S0 / G0 X0 Y0 / G1 X1 F600 S255 / X2 S0 / X3 S90 / G0 Y1 / M5");
    CHECK(read(raster).steps.size() == 7);
}

TEST_CASE("a speed on a move that goes nowhere is still set, and never starts a spindle") {
    CHECK(written(read("M3 S100 / G0 X0 Y0 / X0 S200")) == "M3 S100 / G0 X0 Y0 / S200 / M5");
    CHECK(written(read("G0 X0 Y0 S200")) == "G0 X0 Y0");
}

TEST_CASE("a laser program is told by what only a beam does") {
    CHECK(is_laser_program(read(raster)));
    CHECK(is_laser_program(read("M4 S0 / G0 X0 Y0 / G1 X9 S800")));
    CHECK(is_laser_program(read("G0 X0 Y0 / M3 S255 / G1 X9 / M5 / G0 Y5 / M3 / G1 X0")));
    for (const std::string_view lines :
         {routing,
          {"M4 S12000 / G1 X9 Y0"},
          {"M3 / G1 X9 Y0 S12000 / Y9"},
          {"M4 S900 / G0 X0 Y0 Z5 / G1 Z-1 S800 / X9 S700 / Y9 S600"}}) {
        CAPTURE(lines);
        CHECK_FALSE(is_laser_program(read(lines)));
    }
}

TEST_CASE("a program for the other kind of tool is refused, if the machine's kind is known") {
    CHECK(says(verdict(raster, {.laser = false}), "Line 5: This is a laser program"));
    CHECK(says(verdict(routing, {.laser = true}), "Line 4: This program plunges a cutter"));
    CHECK(verdict(routing, {.laser = true}).ends_with("The line reads 'G1 Z-1'."));
    CHECK(verdict(raster, {.laser = true}) == "accepted");
    CHECK(verdict(raster, {}) == "accepted");
    CHECK(verdict("M3 S900 / G1 X9 Y0", {.laser = true}) == "accepted");
}

TEST_CASE("what a controller cannot do is refused with its line and text") {
    for (const std::string line : {"G84 Z-1 R1", "G33.1 Z-1 K1", "G33 Z-1 K1", "G96 S100", "A90",
                                   "G18 G76 P1 Z-9 I-1 J0.2 K0.6"}) {
        const std::string lines = "M3 S500 G0 X5 Y0 Z5 / " + line;
        CAPTURE(line);
        CHECK(verdict(lines, {}).starts_with("Line 3: "));
        CHECK(verdict(lines, {}).ends_with("The line reads '" + line + "'."));
        CHECK(verdict(lines, abilities_of(Dialect::linuxcnc)) == "accepted");
    }
}

TEST_CASE("A is carried through, with inverse time where it turns") {
    const Program program =
        read("G0 X0 Y0 A0 / G93 G1 X10 A90 F2 / A180 F2 / X20 F3 / G94 G91 A-30 F100");
    CHECK(written(program) ==
          "G0 X0 Y0 A0 / G93 / G1 X10 A90 F2 / A180 F2 / G94 / X20 F30 / A150 F100");
    CHECK(elapsed_seconds(program, {}).back() == doctest::Approx(30 + 30 + 20 + 18));
    CHECK(says(refusal_of("G93 G1 X1 Y1 F2 / X2"), "Line 3: A cutting move has no feed"));
    CHECK(written(read("G0 A720 / G92 A0 / A10")) == "G0 A720 / A730");
}

TEST_CASE("work that turns is placed only along its axis") {
    const Program rotary = read("G0 X0 Y0 A0 / G1 A90");
    CHECK(written(place(rotary, Affine::shifting({5, 0}))) == "G0 X5 Y0 A0 / G1 A90 F600");
    CHECK_THROWS_AS(place(rotary, Affine::shifting({0, 5})), Refusal);
    CHECK_THROWS_AS(place(rotary, Affine::turning(0.01)), Refusal);
    CHECK_NOTHROW(place(read("G0 X0 Y0 A90 / G1 X5"), Affine::turning(1)));
    CHECK_THROWS_AS(place(read("G7 G0 X10 Z0"), Affine::shifting({5, 0})), Refusal);
}

TEST_CASE("a lathe's X may be a diameter, and it has no Y") {
    const Program program = read("G7 G18 G0 X20 Z1 / G2 X24 Z-1 I2");
    CHECK(written(program) == "G0 X10 Z1 / G2 X12 Z-1 I2 K0 F600");  // it opens with G18
    CHECK(program.warnings.empty());
    CHECK(says(warnings_of(read("G0 X20 Z1", {.lathe = true})), "X is taken as a radius"));
}

TEST_CASE("a feed per turn is kept for LinuxCNC, and multiplied out for the others") {
    const Program program = read("M3 S500 G0 X0 Y0 / G95 G1 X5 F0.1 / X9 S1000");
    CHECK(written(program) == "M3 S500 / G0 X0 Y0 / G1 X5 F50 / X9 F100 S1000 / M5");
    CHECK(written(program, Dialect::linuxcnc) ==
          "M3 S500 / G0 X0 Y0 / G95 / G1 X5 F0.1 / X9 S1000 / M5");
    CHECK(says(refusal_of("G95 G1 X5 F0.1"), "G95 needs the spindle turning"));
}

TEST_CASE("a surface speed is written with its limit, and ends with a new S") {
    CHECK(written(read("G20 G96 S100 D2000 M3 / G97 S700"), Dialect::linuxcnc) ==
          "G96 D2000 S30.48 / M3 / G97 S700 / S700 / M5");
    CHECK(says(refusal_of("G96 S100 M3 / G97"), "needs an S"));
}

}  // namespace
}  // namespace reticle::gcode
