#include "core/gcode/tool_change.hpp"

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

const std::string in_the_cut = "G0 Z10 / X1 Y2 / M3 S900 M8 / G1 Z-1 F100 / X5 F600 / ";

/// From the line after `start` on.
std::string spelled(const std::string& lines, std::optional<double> machine_z = {},
                    std::string_view start = "") {
    const std::string text = written(spell_out_tool_changes(read(lines), machine_z));
    return text.substr(text.find(start) + start.size());
}

TEST_CASE("a change in the middle of a cut lifts, stops, waits, and puts everything back") {
    CHECK(spelled(in_the_cut + "T2 M6 / X9", {}, "X5 F600 / ") ==
          "G0 Z10 / M5 / M9 / M0 / G0 Z10 / X5 Y2 / M8 / M3 S900 / G4 P3 / G1 Z-1 F100 / X9 F600 / "
          "M5 / M9");
}

TEST_CASE("the lift is in machine coordinates where a height is given") {
    CHECK(spelled(in_the_cut + "M5 M9 / G0 Z3 / M6 / X9", -2, "G0 Z3 / ") ==
          "G53 G0 Z-2 / M0 / G53 G0 Z-2 / X9 Y2 / Z3");
}

TEST_CASE("the rapid after a change is made at the height of the lift, not of the last cut") {
    CHECK(spelled(in_the_cut + "G0 Z1 / M5 M9 / M6 / X40 Y40", {}, "M0 / ") ==
          "G0 Z10 / X40 Y40 / Z1");
}

TEST_CASE("what the program restarts itself is not restarted for it") {
    CHECK(spelled(in_the_cut + "G0 Z10 M9 / M6 / X9 / M3 S500 / G1 Z0", {}, "M0 / ") ==
          "G0 Z10 / X9 Y2 / M3 S500 / G1 Z0 F600 / M5");
}

TEST_CASE("the tool is lifted off the stock before the program starts the spindle") {
    CHECK(spelled(in_the_cut + "M6 / M3 / G0 Z4", {}, "M0 / ") ==
          "G0 Z10 / M3 S900 / X5 Y2 / Z4 / M5 / M9");
}

TEST_CASE("a change before anything has moved adds no motion") {
    CHECK(spelled("T1 M6 / G0 X1 Y1 Z5") == "M0 / G0 X1 Y1 Z5");
    CHECK(spelled("M8 / T1 M6 / G1 Z5", -2) == "M8 / M9 / M0 / M8 / G1 Z5 F600 / M9");
}

TEST_CASE("a program that has retracted is not brought down, and retracts again afterwards") {
    CHECK(spelled("G0 X1 Y1 Z5 / G91 G28 Z0 / G90 M6 / X9") ==
          "G0 X1 Y1 Z5 / G28 G91 Z0 / G90 / M0 / G28 G91 Z0 / G90 / G0 X9 Y1");
}

TEST_CASE("a descent to a tool rack is not repeated from elsewhere") {
    CHECK(spelled("G53 G0 Z0 / G53 X-5 Y-5 / G53 Z-60 / M6 / X9 Y9 Z1", {}, "M0 / ") ==
          "G53 G0 Z0 / X9 Y9 / Z1");
}

TEST_CASE("a program that names no Z gets no Z in the work frame") {
    const std::string flat = "M3 / G1 X1 Y1 / M6 / X2";
    CHECK_FALSE(says(spelled(flat), "Z"));
    CHECK(spelled(flat, -2, "M0 / ") == "G53 G0 Z-2 / X1 Y1 / M3 / G4 P3 / G1 X2 F600 / M5");
    CHECK(says(warnings_of(spell_out_tool_changes(read(flat), {})),
               "Line 4: The program gives no Z"));
}

TEST_CASE("each work system has its own safe height") {
    CHECK(spelled("G54 G0 X0 Y0 Z50 / G55 X0 Y0 Z5 / G1 Z-1 / M6", {}, "F600 / ") ==
          "G0 Z5 / M0 / G0 Z5");
}

TEST_CASE("with no height clear of the stock, a change is refused") {
    const Program program = read("G0 X0 Y0 / G1 Z-1 / M6 / X5");
    CHECK_THROWS_AS(spell_out_tool_changes(program, {}), Refusal);
    CHECK_NOTHROW(spell_out_tool_changes(program, -2));
}

}  // namespace
}  // namespace reticle::gcode
