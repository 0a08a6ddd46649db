// What the words of a program mean.
#include "core/gcode/reader.hpp"

#include <doctest/doctest.h>

#include "core/gcode/arc.hpp"
#include "core/gcode/summary.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

Move last_move(std::string_view lines) {
    return moves_of(read(lines)).back();
}

TEST_CASE("words need no blanks, capitals, or digits before the point") {
    CHECK(last_move("g1x5y.5").to == Vec3{5, 0.5, 0});
    CHECK(last_move("N10\tG00 X +1. Y- 2 (aside) Z-.25 ; X9").to == Vec3{1, -2, -0.25});
    CHECK(last_move("G0 X0.12345678901234567890123 Y000000000000000000007").to.y == 7);
}

TEST_CASE("tape marks, program numbers and line numbers are no moves") {
    CHECK(summarize(read_program("%\nN10 G0 X1\n%")).moves == 1);
    CHECK(summarize(read_program("%\nO1001 (sign)\nG0 X1\n%\nG0 X2")).moves == 1);
    CHECK(summarize(read_program("G0 X1\n%\nG0 X2")).moves == 2);
}

TEST_CASE("a comment may hold brackets") {
    CHECK(written(read("(tool (6 mm) X5) G0 X1 Y2 (smile :( )")) == "G0 X1 Y2");
}

TEST_CASE("inches apply to lengths, centres and feeds") {
    CHECK(written(read("G20 G0 X0 Y0 / G2 X1 I0.5 F10")) == "G0 X0 Y0 / G2 X25.4 Y0 I12.7 J0 F254");
    CHECK(last_move("G20 F10 / G21 G1 X1").feed == 254);
    CHECK(moves_of(read_program("F250\nG20 G1 X1 Y1")).back().feed == 250);
    CHECK(says(warnings_of(read_program("G0 X1 Y1")), "Line 1: Neither G20 nor G21"));
}

TEST_CASE("a distance mode acts on the line that gives it") {
    CHECK(last_move("G91 G0 X5 / G0 G90 X1").to.x == 1);
    CHECK(last_move("G0 X1 Y1 Z1 / X2 Z-3 G91").to == Vec3{3, 1, -2});
}

TEST_CASE("a negative radius takes the long way round") {
    const Program program = read("G2 X10 Y10 R-10");
    CHECK(near(moves_of(program).back().centre, {0, 10, 0}));
    CHECK(summarize(program).cut_length == doctest::Approx(47.124));
    CHECK(near(last_move("G2 X10 Y10 R10").centre, {10, 0, 0}));
}

TEST_CASE("a radius of just half the chord is a half circle") {
    const Program program = read("G0 X0.1 / G3 X0.4 R0.15");
    CHECK(near(moves_of(program).back().centre, {0.25, 0, 0}, 1e-7));
    CHECK(summarize(program).cut_length == doctest::Approx(0.15 * pi).epsilon(1e-4));
}

TEST_CASE("arcs in the upright planes turn the right way") {
    CHECK(near(Arc({}, last_move("G18 G2 X10 I5")).at(0.5), {5, 0, -5}));
    CHECK(near(Arc({}, last_move("G19 G2 Y10 J5")).at(0.5), {0, 5, 5}));
}

TEST_CASE("an arc that ends where it starts is a full turn, or one turn of a helix") {
    CHECK(summarize(read("G2 I5")).cut_length == doctest::Approx(10 * pi));
    CHECK(summarize(read("G3 X0 Y0 Z-2 J5 P1")).cut_length ==
          doctest::Approx(std::hypot(10 * pi, 2)));
    CHECK(summarize(read("G91 G0 X0.1 / X0.2 / G90 G2 X0.3 J5")).cut_length ==
          doctest::Approx(10 * pi));
}

TEST_CASE("G90.1 and G91.1 are about centres alone") {
    CHECK(written(read("G0 X10 / G90.1 G3 X20 Y10 I10 J10")) ==
          "G0 X10 Y0 / G3 X20 Y10 I0 J10 F600");
    CHECK(last_move("G0 X10 / G91.1 X1").to.x == 1);
}

TEST_CASE("a zero offset outside the arc's plane is accepted") {
    CHECK(last_move("G2 X10 I5 J0 K0").centre == Vec3{5, 0, 0});
}

TEST_CASE("axis words after G80 are a rapid, with a warning") {
    const Program program = read("G1 X1 Y1 / G80 / X5");
    CHECK(written(program) == "G1 X1 Y1 F600 / G0 X5");
    CHECK(says(warnings_of(program), "Line 4: Neither G0 nor G1"));
}

TEST_CASE("a machine's own M code loads with one warning, and is not sent") {
    const Program program = read("M31 / G0 X1 Y1 / M31 / M31 P2");
    CHECK(written(program) == "G0 X1 Y1");
    CHECK(warnings_of(program) ==
          "Line 2: M31 is one machine's own code. It is not sent. (And on 2 more lines.)\n");
}

TEST_CASE("M30 ends the program, and warns only if more would have run") {
    const Program program = read("G0 X1 Y1 M30 / (end) / G0 X2 / o100 ###");
    CHECK(written(program) == "G0 X1 Y1");
    CHECK(warnings_of(program) ==
          "Line 4: The program has ended before this line. The rest will not run.\n");
    CHECK(read("G0 X1 Y1 / M30 / M30 / %").warnings.empty());
}

TEST_CASE("a program ends with spindle and coolant off") {
    CHECK(written(read("M3 S100 M7 M8")) == "M3 S100 / M7 / M8 / M5 / M9");
}

TEST_CASE("a line's words act in the standard order, whatever their order in it") {
    CHECK(written(read("M0 G1 X1 Y1 G55 G4 P2 M8 M3 S500 M6 T3"), Dialect::linuxcnc) ==
          "T3 M6 / M3 S500 / M8 / G4 P2 / G55 / G1 X1 Y1 F600 / M0 / M5 / M9");
}

TEST_CASE("the set-up codes of real preambles are accepted") {
    const Program program =
        read("G0 G17 G40 G49 G80 G90 G94 G98 G50 G69 / G64 P0.01 Q0.01 / G61 G99 / G0 X1 Y1");
    CHECK(written(program) == "G0 X1 Y1");
    CHECK(program.warnings.empty());
    CHECK(says(warnings_of(read("G0 G43 Z5 H2")), "Z zero stands in"));
}

TEST_CASE("a second tool without M6 draws a warning") {
    CHECK(says(warnings_of(read("T1 / G0 X1 Y1 / T2")), "Line 4: Another tool"));
    CHECK(read("T1 M6 / T2 / G0 X1 Y1 / M6").warnings.empty());
}

TEST_CASE("marks are read in millimetres, in any case and order, even after the end") {
    const Program program =
        read("G20 (MARK X10 Y-2.5 D4) / M2 / ( mark s3 y1x2 ) / ;Mark X 1 Y 2 D 3");
    REQUIRE(program.marks.size() == 3);
    CHECK(program.marks[0].centre == Vec2{10, -2.5});
    CHECK(program.marks[0].shape == MarkShape::circle);
    CHECK(program.marks[0].size == 4);
    CHECK(program.marks[1].centre == Vec2{2, 1});
    CHECK(program.marks[1].shape == MarkShape::square);
}

TEST_CASE("prose that starts with the word mark is only a comment") {
    for (const char* line :
         {"(MARK)", "(Mark the hole at X10 Y10)", "(marker X1 Y1 D1)", "(MARK 2)", "(mark X axis)",
          "(Mark D4 holes)", "(Marks: 3)", "(Mark Smith)"}) {
        CAPTURE(line);
        CHECK(read(line).marks.empty());
    }
}

}  // namespace
}  // namespace reticle::gcode
