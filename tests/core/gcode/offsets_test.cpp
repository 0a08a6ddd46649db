// Offsets, rotation and compensation are worked into the moves.
#include <doctest/doctest.h>

#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

const ReadOptions rack{.tools = {{1, {.diameter = 2}}, {2, {.diameter = 6}}}};

TEST_CASE("G52, G92.2 and G92.3 shift, suspend and restore") {
    CHECK(written(read("G52 X10 / G0 X1 Y1 / G52 X0 / X1")) == "G0 X11 Y1 / X1");
    CHECK(written(read("G0 X5 Y0 / G92 X0 / G92.2 / X1 / G92.3 / X1")) == "G0 X5 Y0 / X1 / X6");
    CHECK(says(refusal_of("G92.3"), "from an earlier job"));
}

TEST_CASE("G10 L20 renames the position, and can define another work system from this one") {
    CHECK(written(read("G0 X5 Y5 Z5 / G10 L20 P0 X0 / X1")) == "G0 X5 Y5 Z5 / X6");
    CHECK(written(read("G0 X5 Y5 Z5 / G10 L20 P2 X0 Y0 Z5 / G55 X1 Y1")) ==
          "G54 / G0 X5 Y5 Z5 / X6 Y6");
    CHECK(says(refusal_of("G10 L20 P2 X0 Y0"), "needs X, Y and Z"));
}

TEST_CASE("G10 L2 counts only from a zero that the program has first put at the machine's") {
    CHECK(says(refusal_of("G10 L2 P1 X-400 Y-200 Z-150"), "is not known"));
    CHECK(written(read("G10 L2 P1 X0 Y0 Z0 / G10 L2 P2 X50 Y0 Z0 / G55 G0 X1 Y1")) ==
          "G54 / G0 X51 Y1");
}

TEST_CASE("G43.1 is added to the moves, in place of a length from the table") {
    CHECK(written(read("G43 H1 / G43.1 Z2 / G0 Z5 / G49 / Z5"), Dialect::linuxcnc) ==
          "G43 H1 / G49 / G0 Z7 / G49 / Z5");
}

TEST_CASE("G68 turns places, distances, centres and holes about its centre") {
    CHECK(
        written(read("G68 X10 Y0 R90 / G0 X20 Y0 / X30 / G91 Y1 / G2 X2 I1 / G69 G90 G0 X0 Y0")) ==
        "G0 X10 Y10 / Y20 / X9 / G2 X9 Y22 I0 J1 F600 / G0 X0 Y0");
    CHECK(written(read("G0 X0 Y0 Z2 / G68 A0 B0 R90 / G81 X5 Z-1 R2")) ==
          "G0 X0 Y0 Z2 / Y5 / G1 Z-1 F600 / G0 Z2");
    CHECK(says(refusal_of("G0 X5 Y5 / G68 X0 Y0 R30 / X9"), "Line 4: The first move after G68"));
    CHECK(says(refusal_of("G68 X0 Y0 R30 / G18 G2 X2 I1"), "cannot be rotated"));
}

TEST_CASE("compensation rounds an outside corner, and stops short in an inside one") {
    CHECK(written(read("G0 X0 Y0 / G42 D1 G1 X10 / Y10", rack)) ==
          "G0 X0 Y0 / G1 X10 Y-1 F600 / G3 X11 Y0 I0 J1 / G1 Y10");
    CHECK(written(read("T1 / G0 X0 Y0 / G41 G1 X10 / Z-1 / Y10 / G40 X0", rack)) ==
          "G0 X0 Y0 / G1 X9 Y1 F600 / Z-1 / Y10 / X0");
}

TEST_CASE("the cutter's size comes from the rack, from G10 L1 or from the line") {
    const auto side = [](std::string_view start) {
        return moves_of(read("G0 X0 Y0 / " + std::string(start) + " / G1 X10", rack)).back().to.y;
    };
    CHECK(side("T2 M6 / T1 / G41") == 3);
    CHECK(side("G10 L1 P9 R4 / G41 D9") == 4);
    CHECK(side("G42.1 D3") == -1.5);
    CHECK(side("G41 D0") == 0);
    CHECK(says(refusal_of("G41 D7", rack), "tool 7, which is not in the tool rack"));
    CHECK(says(refusal_of("G41", rack), "no tool was chosen"));
}

TEST_CASE("compensation that would gouge is refused") {
    for (const char* path :
         {"Y4 / X0", "G3 X14 I2", "Y1 / X20", "G3 X10 Y7 I-1 J3.5 / G1 X10 Y0"}) {
        CAPTURE(path);
        CHECK(says(refusal_of("G0 X-20 Y0 / G41 D2 G1 X-10 / X10 / " + std::string(path), rack),
                   "gouging"));
    }
    CHECK(says(refusal_of("G0 X0 Y0 / G41 D2 G1 X2", rack), "longer than the cutter's radius"));
}

TEST_CASE("what would lose track of a compensated cutter is refused") {
    for (const char* line : {"G28", "G53 G0 Z0", "G92 X0", "G55", "T2 M6", "G81 Z-1 R1", "G18 X5",
                             "A5", "G42 D1", "G40 G2 I5"}) {
        CAPTURE(line);
        CHECK(refusal_of("G0 X0 Y0 / G41 D1 G1 X10 / " + std::string(line), rack)
                  .starts_with("Line 4: "));
    }
}

}  // namespace
}  // namespace reticle::gcode
