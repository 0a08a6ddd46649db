#include "core/gcode/resume.hpp"

#include <doctest/doctest.h>

#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/tool_change.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

/// Line 1 is the first of `lines`.
Resumed resumed(std::string_view lines, std::uint32_t line, Entry entry = {}) {
    const Program program = read(lines);
    entry.step += step_at(program, {line + 1});
    return resume(program, entry);
}

std::string from_line(std::string_view lines, std::uint32_t line, const Entry& entry = {},
                      Dialect dialect = Dialect::grbl) {
    try {
        return written(resumed(lines, line, entry).program, dialect);
    } catch (const Refusal& refusal) {
        return refusal.told();
    }
}

const std::string slot = "G0 Z10 / X0 Y10 / Z2 / M3 S9000 M8 / G1 Z-2 F100 / X20 F600 / G0 Z10";

TEST_CASE("a resumed program crosses at its highest, and feeds down") {
    CHECK(from_line("G0 Z45 / G0 X20 / G1 Z38 / X30", 4) == "G0 Z45 / X20 Y0 / G1 Z38 F600 / X30");
    CHECK(from_line("G20 F10 / G0 Z2 / G0 X1 / G1 Z1.5 / X2", 5) ==
          "G0 Z50.8 / X25.4 Y0 / G1 Z38.1 F254 / X50.8");
}

TEST_CASE("the spindle is up to speed before the descent, with the same clearance in inches") {
    CHECK(from_line("S9000 / M03 / G1 Z-1 / X5", 4) ==
          "G0 Z5 / M3 S9000 / G4 P3 / X0 Y0 / G1 Z-1 F600 / X5 / M5");
    CHECK(from_line("G20 S9000 F10 / M03 / G1 Z-1 / X5", 4) ==
          "G0 Z5 / M3 S9000 / G4 P3 / X0 Y0 / G1 Z-25.4 F254 / X127 / M5");
    CHECK(says(warnings_of(resumed("S9000 / M03 / G1 Z-1 / X5", 4).program), "never goes above"));
    CHECK(says(from_line("G0 X0 Y0 Z5 / M3 S9000 / G4 P8 / G1 Z-1 / G4 P9 / X5", 6), "G4 P8"));
}

TEST_CASE("a modal arc is approached at its start, and sent whole") {
    CHECK(from_line("G2 X10 I5 / X20 I5", 2) == "G0 X10 Y0 / G2 X20 Y0 I5 J0 F600");
    CHECK(from_line("G20 F10 G2 X10 I5 / X20 I5", 2) == "G0 X254 Y0 / G2 X508 Y0 I127 J0 F254");
}

TEST_CASE("after a pause and a jog the tool crosses at height, and then comes down") {
    const std::string rest = " / M8 / M3 S9000 / G4 P3 / X10 Y10 / ";
    const std::string down = "Z3 / G1 Z-2 F100 / X20 F600 / G0 Z10 / M5 / M9";
    const Vec3 at{10, 10.01, -2.01};
    CHECK(from_line(slot, 6, {.at = at}) == "G0 Z10" + rest + down);
    CHECK(from_line(slot, 6, {.at = at, .tool_z = 20}) == "G0 Z20" + rest + down);
    CHECK(from_line(slot, 6, {.at = at, .machine_z = -1}) == "G53 G0 Z-1" + rest + "Z10 / " + down);
    CHECK(says(from_line(slot, 6, {.at = Vec3{10, 12, -2}}), "Line 7: The tool did not stop"));
}

TEST_CASE("the tool does not go down only to come up") {
    CHECK(from_line(slot, 7) == "G0 Z10 / M8 / X20 Y10 / M5 / M9");
}

TEST_CASE("what is left of an arc is never a full circle by rounding") {
    const std::string circle = "G0 X10 Y0 Z5 / G1 Z-1 / G3 I-10";
    CHECK(from_line(circle, 3, {.at = Vec3{0, 10.02, -1}}).ends_with("G3 X10 Y0 I0 J-10"));
    CHECK(from_line(circle, 3, {.at = Vec3{10, -0.01, -1}}).ends_with("G3 X10 Y0 I-10 J0"));
    CHECK_FALSE(says(from_line(circle, 3, {.at = Vec3{10, -0.05, -1}}), "G3"));
    for (const double past : {-0.01, 0.0, 0.01}) {
        CHECK_FALSE(says(from_line(circle + " Z-2", 3, {.at = Vec3{10, past, -2}}), "G3"));
        CHECK_FALSE(says(from_line(circle + " X-10", 3, {.at = Vec3{-10, past, -1}}), "G3"));
    }
}

TEST_CASE("the work system and the tool's length come before a lift that depends on them") {
    const std::string two_tools =
        "G55 T1 M6 / G0 X0 Y0 / G43 H1 Z9 / G1 Z-1 / G0 Z9 / G49 / X3 / T2 M6 / G0 X5 / G43 H2 Z8";
    const auto from = [&](std::uint32_t line) {
        return from_line(two_tools, line, {}, Dialect::linuxcnc);
    };
    CHECK(from(4).starts_with("G55 / G43 H1 / G0 Z9 / X0 Y0 / G1 Z-1"));
    CHECK(from(7).starts_with("G55 / G43 H1 / G0 Z9 / X0 Y0 / G49"));
    CHECK(from(9).starts_with("G55 / G43 H2 / G0 Z9 / X5 Y0 / G49"));
    CHECK(resumed(two_tools, 8).tool == 1);
    CHECK(resumed(two_tools, 9).tool == 2);
}

TEST_CASE("an entry among G53 and G28 moves repeats the retract and the parking") {
    const std::string parks =
        "G0 X1 Y2 Z5 / G1 Z-1 / G53 G0 Z-3 / G53 X-9 / M0 / G53 Z-60 / M0 / "
        "G53 Z-3 / X4 Y4 / Z5";
    CHECK(from_line(parks, 3).starts_with("G0 Z5 / X1 Y2 / G53 G0 Z-3"));
    CHECK(from_line(parks, 5).starts_with("G53 G0 Z-3 / X1 Y2 / G53 G0 X-9 / M0"));
    CHECK(says(from_line(parks, 7), "Line 8: The program is in the middle of moves by G53"));
    CHECK(from_line(parks, 10) == "G53 G0 Z-3 / X4 Y4 / Z5");
    CHECK(from_line("G0 X1 Y2 Z5 / G28 / G0 X4 Y4 / Z5", 3) ==
          "G28 G91 Z0 / G90 / G28 G91 X0 Y0 / G90 / G0 X4 Y4 / Z5");
}

TEST_CASE("where the program has yet to give X and Y, the tool still crosses at its highest") {
    CHECK(from_line("G0 Z2 / X5 Y5 / G1 Z-1 / G0 Z30", 2).starts_with("G0 Z30 / X5 Y5 / Z3 / "));
    CHECK(says(from_line("G0 Z2 / G1 Z-1 / Z-2", 3), "without having given X and Y"));
}

TEST_CASE("a beam is lit last, at the power that it had") {
    const std::string raster = "M4 S0 / G0 X0 Y0 Z2 / G1 X1 S300 / X2 S700 / X3 / X4 S0";
    CHECK(from_line(raster, 5, {.machine_z = -1}) ==
          "G53 G0 Z-1 / X2 Y0 / Z2 / M4 S700 / G1 X3 F600 / X4 S0 / M5");
    CHECK(from_line("G0 X0 Y0 / M3 S5000 / G1 X9", 3,
                    {.step = 0, .at = Vec3{4, 0, 7}, .machine_z = -1, .laser = true}) ==
          "G53 G0 Z-1 / X4 Y0 / Z7 / M3 S5000 / G1 X9 F600 / M5");
}

TEST_CASE("cuts that come before a program's first Z are taken up at the height they had") {
    const std::string engraving = "M4 S200 / G0 X0 Y0 / G1 X9 / Y5 / G91 G0 Z-1 / G1 X-9";
    CHECK(says(from_line(engraving, 3, {.at = Vec3{4, 0, 7}, .machine_z = -1, .laser = true}),
               "G53 G0 Z-1 / X4 Y0 / Z7 / M4"));
    CHECK(!says(from_line(engraving, 4, {.machine_z = -1, .laser = true}), "G53"));
}

TEST_CASE("A is turned back at height, and a move that turns it is made again") {
    CHECK(from_line("G0 X0 Y0 Z30 A10 / G1 Z20 / X8 A90", 3, {.at = Vec3{4, 0, 20}}) ==
          "G0 Z30 / A10 / X0 Y0 / G1 Z20 F600 / X8 A90");
    CHECK(
        says(from_line("G0 X0 Y0 Z30 / G1 Z20 / X8 A90", 3, {.at = Vec3{4, 0, 20}}), "angle of A"));
}

TEST_CASE("what cannot be entered safely is refused, with its line") {
    const std::string tap = "M3 S500 / G0 X0 Y0 Z5 / G33.1 Z-5 K1";
    CHECK(says(from_line(tap, 3), "G33.1 Z-5"));
    CHECK(says(from_line(tap, 3, {.step = 2}), "Line 4: This is inside a tap"));
    CHECK(says(from_line("G18 G7 G0 X20 Z2 / G1 Z-5", 2), "Line 3: A lathe's"));
    CHECK(says(from_line("M3 S9000 / G0 X0 Y0 Z8 / G1 X5 / X9", 4), "Line 5: The program never"));
    CHECK(says(from_line("M3 S9000 / G0 X0 Y0 / G1 X5 / X9", 4), "Line 5: The program never"));
    CHECK_THROWS_AS(resume(read("G0 X1"), {.step = 1}), Refusal);
}

TEST_CASE("a bookmark finds the same pass of a loop after placing") {
    const Program program =
        read("G0 X0 Y0 Z5 / o1 repeat [3] / G91 G1 Z-1 / (round) / G2 I5 / o1 endrepeat / G0 Z9");
    const Program placed = spell_out_tool_changes(place(program, Affine::scaling({1, 1.1})), {});
    const Bookmark second{6, 1};
    CHECK(bookmark_at(program, 4) == second);
    const std::size_t step = step_at(placed, second);
    CHECK(std::get<Move>(placed.steps[step - 1].action).to == Vec3{0, 0, 3});
    CHECK(bookmark_at(placed, step + 5) == second);
    CHECK(step_at(program, {5}) == 2);
    CHECK_THROWS_AS(step_at(program, {6, 3}), Refusal);
    CHECK_THROWS_AS(step_at(program, bookmark_at(program, program.steps.size())), Refusal);
}

TEST_CASE("a tapped point finds the first cut over it") {
    const Program program = read("G0 X0 Y0 Z5 / G1 Z-1 / X10 / G3 X0 I-5 / G1 Z-2 / X10 / G0 Y9");
    CHECK(step_near(program, {6, -1}) == 2);
    CHECK(step_near(program, {10, 9}) == 3);
    CHECK_FALSE(step_near(read("G0 X1 Y1"), {}));
}

}  // namespace
}  // namespace reticle::gcode
