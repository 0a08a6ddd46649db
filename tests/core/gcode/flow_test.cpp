// Parameters, expressions, subprograms and loops, and their limits.
#include <doctest/doctest.h>

#include "core/gcode/reader.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

double value_of(std::string_view expression) {
    return moves_of(read("#1=2 #2=1 #<a b>=5 / G0 Y0 X" + std::string(expression))).back().to.x;
}

TEST_CASE("expressions follow LinuxCNC's precedence, in degrees") {
    CHECK(value_of("[1+2*3**2]") == 19);
    CHECK(value_of("[8/4/2-1-1]") == -1);
    CHECK(value_of("[-7 mod 3]") == 2);
    CHECK(value_of("[1 LT 2 AND 0.1+0.2 EQ 0.3]") == 1);
    CHECK(value_of("atan[1]/[-1]") == doctest::Approx(135));
    CHECK(value_of("[ATAN[1]/2]") == doctest::Approx(22.5));
    CHECK(value_of("-FIX[-2.5]") == 3);
    CHECK(value_of("[##2+#<AB>+EXISTS[#<ab>]+EXISTS[#<c>]]") == 8);
}

TEST_CASE("an assignment takes effect after its line") {
    CHECK(written(read("#1=1 / #1=#1+1 G0 X#1 Y0 / X#1")) == "G0 X1 Y0 / X2");
}

TEST_CASE("an expression with no value is refused") {
    CHECK(says(refusal_of("G0 X[1/0]"), "divides by zero"));
    CHECK(says(refusal_of("G0 XSQRT[-1]"), "SQRT has no result"));
    CHECK(says(refusal_of("G0 X[1+2"), "needs ']' at its end"));
    CHECK(says(refusal_of("G0 X#<depth>"), "'#<DEPTH>' is used before"));
    CHECK(says(refusal_of("G0 X#510"), "kept in the controller"));
    CHECK(says(refusal_of("#5221=3"), "a setting of the controller"));
    CHECK(says(refusal_of("G0 X" + std::string(5000, '[')), "nests more than"));
    CHECK(says(warnings_of(read("G0 X#7 Y0")), "taken as 0"));
}

TEST_CASE("a subroutine has its own arguments, and may stand after its call") {
    CHECK(written(read("#1=9 / o<go> call [2] / G0 X#1 Y#<_value> / M2 / "
                       "o<go> sub / G0 X#1 Y#2 / o<go> endsub [4]")) == "G0 X2 Y0 / X9 Y4");
}

TEST_CASE("loops repeat, break and continue") {
    CHECK(written(read("G0 X0 Y0 / o1 while [1] / #1=[#1+1] / o2 if [#1 EQ 2] / o1 continue / "
                       "o2 elseif [#1 GT 3] / o1 break / o2 endif / X#1 / o1 endwhile / "
                       "o3 repeat [2] / G91 Y1 / o3 endrepeat")) == "G0 X0 Y0 / X1 / X3 / Y1 / Y2");
}

TEST_CASE("M98 and Haas's M97 call a part of the same file") {
    const Program program = read_program(
        "%\nO1234 (MAIN);\nG21 G0 X0 Y0;\nM98 P20 L2;\nM97 P100;\nM30;\nN100 G90 Y7;\nM99;\n"
        "O0020;\nG91 X1 (MARK X1 Y1 D2);\nM99;\n%");
    CHECK(written(program) == "G0 X0 Y0 / X1 / X2 / Y7");
    CHECK(program.steps[1].line == 10);
    CHECK(program.marks.size() == 1);
    CHECK(program.warnings.empty());
}

TEST_CASE("a call to another file is refused by name") {
    CHECK(
        says(refusal_of("M98 P9001 / M30"), "Line 2: The subprogram 'O9001' is not in this file"));
    CHECK(says(refusal_of("o<probe> call"), "'O<PROBE>' is not in this file"));
    CHECK(
        says(refusal_of("M98 (part.tap)"),
             "another file is not supported: put it in this one. The line reads 'M98 (part.tap)'"));
}

TEST_CASE("a structure that is left open is refused where it opens") {
    CHECK(says(refusal_of("o1 if [0] / G0 X1"), "Line 2: 'O1' has no ENDIF"));
    CHECK(says(refusal_of("o1 repeat [2] / G0 X1"), "Line 2: The file ends before the ENDREPEAT"));
    CHECK(says(refusal_of("M98 P1 / M30 / O1 / G0 X1"), "Line 2: The file ends before the M99"));
    CHECK(says(refusal_of("o1 endwhile"), "does not close"));
}

TEST_CASE("a program without end is refused") {
    CHECK(says(refusal_of("o1 while [1] / o1 endwhile"), "never to end"));
    CHECK(says(refusal_of("o1 do / G2 I1 P1000 / o1 while [1]"), "never to end"));
    CHECK(says(refusal_of("o1 sub / o1 call / o1 endsub / o1 call"), "nest more than 100 deep"));
    CHECK(says(refusal_of("G0 X1 Y1 / M99"), "without end"));
}

TEST_CASE("the options decide about block delete and M1") {
    const std::string_view text = "G21 G0 X1 Y1\n/X2\nM1";
    CHECK(written(read_program(text)) == "G0 X1 Y1 / X2 / M0");
    CHECK(written(read_program(text, {.block_delete = true, .optional_stop = false})) ==
          "G0 X1 Y1");
    CHECK(says(warnings_of(read_program(text)), "Line 2: Block delete is off"));
}

TEST_CASE("progress rises towards one, and cancels by throwing") {
    const std::string text = "G21 G0 X1 Y1" + std::string(20'000, '\n') + "M2";
    std::vector<double> seen;
    read_program(text, {.progress = [&](double fraction) { seen.push_back(fraction); }});
    CHECK(std::ranges::is_sorted(seen));
    CHECK(seen.back() == doctest::Approx(0.82).epsilon(0.01));

    struct Cancelled {};
    CHECK_THROWS_AS(read_program(text, {.progress = [](double) { throw Cancelled{}; }}), Cancelled);
}

}  // namespace
}  // namespace reticle::gcode
