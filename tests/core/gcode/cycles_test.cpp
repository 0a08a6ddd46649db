// Drilling cycles become ordinary moves.
#include <doctest/doctest.h>

#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

/// What is written after the move to X0 Y0 Z10.
std::string holes(std::string_view lines) {
    return written(read("G0 X0 Y0 Z10 / " + std::string(lines))).substr(15);
}

TEST_CASE("G98 returns to the first height, and G99 to R") {
    CHECK(holes("G98 G81 X1 Z-1 R2 / X2") ==
          "X1 / Z2 / G1 Z-1 F600 / G0 Z10 / X2 / Z2 / G1 Z-1 / G0 Z10");
    CHECK(holes("G99 G81 X1 Z-1 R2 / X2") == "X1 / Z2 / G1 Z-1 F600 / G0 Z2 / X2 / G1 Z-1 / G0 Z2");
}

TEST_CASE("with neither G98 nor G99 the higher return is taken, with a warning") {
    CHECK(holes("G81 X1 Z-1 R2").ends_with("G0 Z10"));
    CHECK(says(warnings_of(read("G0 X0 Y0 Z10 / G81 X1 Z-1 R2")), "Neither G98 nor G99"));
}

TEST_CASE("a drill below the next R rises before it crosses") {
    CHECK(holes("G99 G81 Z-1 R2 / X5 R6").ends_with("G0 Z2 / Z6 / X5 / G1 Z-1 / G0 Z6"));
}

TEST_CASE("G83 comes out between pecks, and G73 only backs off") {
    CHECK(holes("G99 G83 Z-2 R1 Q2") == "Z1 / G1 Z-1 F600 / G0 Z1 / Z-0.746 / G1 Z-2 / G0 Z1");
    CHECK(holes("G99 G73 Z-2 R1 Q2") == "Z1 / G1 Z-1 F600 / G0 Z-0.746 / G1 Z-2 / G0 Z1");
}

TEST_CASE("the boring cycles dwell, feed out or stop the spindle") {
    CHECK(holes("G99 G82 Z-1 R1 P0.5") == "Z1 / G1 Z-1 F600 / G4 P0.5 / G0 Z1");
    CHECK(holes("G98 G85 Z-1 R1") == "Z1 / G1 Z-1 F600 / Z1 / G0 Z10");
    CHECK(holes("G98 G89 Z-1 R1 P500") == "Z1 / G1 Z-1 F600 / G4 P0.5 / Z10");
    CHECK(holes("M3 S900 / G99 G86 Z-1 R1") ==
          "M3 S900 / Z1 / G1 Z-1 F600 / M5 / G0 Z1 / M3 S900 / M5");
}

TEST_CASE("L and Fanuc's K repeat a hole, and none passes it by") {
    const std::string twice = "X3 / Z2 / G1 Z-1 F600 / G0 Z2 / X6 / G1 Z-1 / G0 Z2";
    CHECK(holes("G91 G99 G81 X3 Z-3 R-8 L2") == twice);
    CHECK(holes("G91 G99 G81 X3 Z-3 R-8 K2") == twice);
    CHECK(holes("G99 G81 X3 Z-3 R2 K0 / X4") == "X3 / X4 / Z2 / G1 Z-3 F600 / G0 Z2");
}

TEST_CASE("a faulty cycle is refused") {
    CHECK(says(refusal_of("G81 X1 Z-1"), "needs its bottom as Z, and R"));
    CHECK(says(refusal_of("G81 Z-1 R1 / G80 / G81 X1"), "Line 4: The first hole"));
    CHECK(says(refusal_of("G81 Z2 R1"), "R is below the bottom"));
    CHECK(says(refusal_of("G83 Z-1 R1"), "each peck as Q"));
    CHECK(says(refusal_of("G83 Z-1 R1 Q0"), "too small a peck"));
    CHECK(says(refusal_of("G53 G0 Z0 / G81 X1 Y1 Z-1 R1"), "builds on the position in Z"));
    CHECK(says(refusal_of("M4 S100 / G84 Z-1 R1"), "turns the wrong way"));
    CHECK(says(refusal_of("G83 Z-9999 R1 Q0.001"), "more than 2000000 moves"));
}

}  // namespace
}  // namespace reticle::gcode
