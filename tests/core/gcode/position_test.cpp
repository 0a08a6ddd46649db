// An axis whose position is not known is never commanded by guess.
#include <doctest/doctest.h>

#include "core/gcode/placement.hpp"
#include "core/gcode/summary.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

std::string shifted(std::string_view lines) {
    return written(place(read(lines), Affine::shifting({100, 50})));
}

TEST_CASE("a first move in Z alone stays in Z alone, and one in XY leaves Z alone") {
    CHECK(shifted("G0 Z5") == "G0 Z5");
    CHECK(shifted("G91 G0 Z5") == "G0 Z5");
    CHECK(shifted("G0 X1 Y2 / G2 X3 I1") == "G0 X101 Y52 / G2 X103 Y52 I1 J0 F600");
}

TEST_CASE("a missing X or Y is taken as program zero, with a warning") {
    CHECK(shifted("G0 X10") == "G0 X110 Y50");
    CHECK(warnings_of(read("G0 X10")) ==
          "Line 2: No position was given before: the tool is taken to be at Y0.\n");
}

TEST_CASE("a move that builds on program zero is approached from anywhere") {
    CHECK(shifted("G2 X10 I5") == "G0 X100 Y50 / G2 X110 Y50 I5 J0 F600");
    CHECK(shifted("G91 G1 X10") == "G0 X100 Y50 / G1 X110 F600");
    CHECK(shifted("G2 X10 Z-1 I5") == "G0 X100 Y50 / G1 Z0 F600 / G2 X110 Y50 Z-1 I5 J0");
    CHECK(shifted("G1 X10 Y10") == "G1 X110 Y60 F600");
    CHECK(summarize(read("G2 X10 Z-1 I5")).moves == 1);
}

TEST_CASE("the approach comes before the plunge, not through the stock") {
    CHECK(shifted("G0 Z5 / G1 Z-1 / G91 X10") == "G0 Z5 / X100 Y50 / G1 Z-1 F600 / X110");
    CHECK(shifted("G91 G1 Z-1 / X10") == "G0 X100 Y50 / G1 Z-1 F600 / X110");
    CHECK(shifted("G0 Z5 / G1 Z-1 / X10 Y10") == "G0 Z5 / X100 Y50 / G1 Z-1 F600 / X110 Y60");
}

TEST_CASE("a plunge at no given place draws a warning") {
    CHECK(says(warnings_of(read("G1 Z-1 / G0 Z5 / X1 Y1")), "Line 2: The tool goes below Z0"));
    CHECK_FALSE(says(warnings_of(read("G1 Z-1 / G2 I5")), "below Z0"));
}

TEST_CASE("after G53, G28 or G30 an axis is left alone until the program gives it") {
    CHECK(shifted("G0 X0 Y0 Z5 / G53 Z-1 / X1 / Z5") == "G0 X100 Y50 Z5 / G53 G0 Z-1 / X101 / Z5");
    CHECK(shifted("G0 X0 Y0 Z5 / G28 / Z5 / X0 Y0") == "G0 X100 Y50 Z5 / G28 / G0 Z5 / X100 Y50");
    CHECK(shifted("G0 X0 Y0 Z5 / G91 G30 Z0 / X1") ==
          "G0 X100 Y50 Z5 / G30 G91 Z0 / G90 / G0 X101");
    CHECK(shifted("G0 X0 Y0 / G53 X-5 / Z5 / X0") == "G0 X100 Y50 / G53 G0 X-5 / Z5 / X100");
}

TEST_CASE("a move that builds on a lost position is refused") {
    for (const char* lines :
         {"G53 G0 Z0 / G91 Z-5", "G28 / G0 X5", "G30 / G2 X10 Y0 I5", "G28 / G92 X0 Y0",
          "G53 G0 Z0 / G18 G2 X10 I5", "G53 G0 Z0 / G2 Z-1 I5", "G0 X1 Y1 / G55 G91 X1 Y1"}) {
        CAPTURE(lines);
        CHECK(refusal_of(lines).starts_with("Line 3: This line builds on the position"));
    }
}

TEST_CASE("a change of work system makes every axis unknown") {
    CHECK(written(read("G54 G0 X1 Y1 Z5 / G55 / X1 Y1 / Z5")) ==
          "G54 / G0 X1 Y1 Z5 / G55 / X1 Y1 / Z5");
}

TEST_CASE("selecting the work system that is in force changes nothing") {
    CHECK(written(read("G55 G0 X1 Y1 / G55 G91 X1")) == "G55 / G0 X1 Y1 / X2");
    CHECK(written(read("G0 X1 Y1 / G54 G91 X1")) == "G54 / G0 X1 Y1 / X2");
}

TEST_CASE("G92 is worked into the moves and never sent") {
    CHECK(written(read("G0 X1 Y2 Z3 / G92 X0 Y0 Z0 / X1 Y2 Z3 / G92.1 / X0")) ==
          "G0 X1 Y2 Z3 / X2 Y4 Z6 / X0");
    CHECK(shifted("G92 X10 Y10 / G1 X15 Y10") == "G0 X100 Y50 / G1 X105 F600");
    CHECK(says(warnings_of(read("G92 X0 Y0")), "taken to be at X0 Y0"));
}

}  // namespace
}  // namespace reticle::gcode
