// What is not understood is refused with its line and its cause.
#include <algorithm>

#include <doctest/doctest.h>

#include "core/gcode/limits.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

struct Fault {
    std::string_view line;
    std::string_view cause;
};

void check_refused(std::initializer_list<Fault> faults) {
    for (const Fault& fault : faults) {
        const std::string refusal = refusal_of(fault.line);
        CAPTURE(refusal);
        CHECK(refusal.starts_with("Line 2: "));
        CHECK(says(refusal, fault.cause));
    }
}

TEST_CASE("a cut with no feed is refused") {
    CHECK(says(refusal_of_file("G21\nG0 X1\nG1 X2"), "Line 3: A cutting move has no feed"));
    check_refused({{"G1 X1 F0", "no feed"}, {"G53 G1 X1 F0", "no feed"}, {"F-1", "negative"}});
}

TEST_CASE("faulty numbers are refused") {
    check_refused({{"G1 X1,5", "'X1,5' has a decimal comma"},
                   {"G1 X1.2.3", "'X1.2.3' is not G-code"},
                   {"G1 X1 5", "'X1 5' is not G-code"},
                   {"G1 X Y1", "is not G-code"},
                   {"G1 X--1", "is not G-code"},
                   {"G1 Xnan", "is not G-code"},
                   {"G1 X1e3", "exponent"},
                   {"G1 X99999999999999999999", "too large"},
                   {"G20 G1 X4000", "beyond the limit"},
                   {"G1 X\xE2\x88\x92"
                    "1",
                    "'X???1' has a character that is not plain ASCII"},
                   {"T1.5", "whole number"},
                   {"G4 P-1", "not a wait"}});
    CHECK(says(refusal_of("G91 G0 X60000 / X60000"), "Line 3: X would be 120000 mm"));
}

TEST_CASE("impossible arcs are refused") {
    check_refused({{"G2 X10 R4", "'R4' is too small a radius for ends 10.000 mm apart"},
                   {"G2 X0 Y0 R4", "ends where it starts"},
                   {"G2 X10 I4", "4.000 mm at its start but 6.000 mm at its end"},
                   {"G2 X10", "needs a centre (I and J)"},
                   {"G90.1 G18 G2 X10 I5", "needs a centre (I and K)"},
                   {"G2 X0 I0", "radius of zero"},
                   {"G2 X10 I5 R5", "cannot share a line"},
                   {"G2 X10 I5 K1", "not in the arc's plane"},
                   {"G2 I9999999", "longer than the limit"},
                   {"G1 X10 I5", "belongs to an arc"}});
}

TEST_CASE("words that contradict each other, or that nothing uses, are refused") {
    check_refused({{"G0 G1 X1", "'G0' and 'G1'"},
                   {"G0 X1 X2", "'X1' and 'X2'"},
                   {"M3 M5", "'M3' and 'M5'"},
                   {"M7 M8 M9", "and 'M9'"},
                   {"G1 G28 X0", "'G1' and 'G28'"},
                   {"M92 X80", "'M92' and 'X80'"},
                   {"G50 S2000", "'G50' and 'S2000'"},
                   {"G4", "needs the time to wait"},
                   {"G0 X1 P2", "no code to use it"},
                   {"G91 G53 G0 Z0", "needs G90"},
                   {"G53 G2 X1 I1", "needs G0 or G1"},
                   {"G92", "needs X, Y or Z"},
                   {"G0 X1 (open", "not closed"}});
}

TEST_CASE("what is not supported is refused for what it is") {
    check_refused({{"G87 X1 Y1 Z-1 R1", "'G87' (a boring cycle"},
                   {"G38.2 Z-5", "probing"},
                   {"G154 P3", "a work system beyond G59"},
                   {"G54.1 P3", "a work system beyond G59"},
                   {"G65 P9010", "a macro in the controller"},
                   {"G1.5", "unknown code"},
                   {"G-1", "unknown code"},
                   {"G0 B90", "other than X, Y, Z and A"},
                   {"G28 A0", "only as G91 A0"},
                   {"G71 P10 Q20 U0.2", "a lathe's roughing cycle"},
                   {"G21 G70", "cannot share a line"},
                   {"G5.1 X5 Y5 I1 J1", "a spline"},
                   {"G1 @5 ^30", "polar coordinates"},
                   {"WHILE [#1 LT 5] DO1", "Fanuc's IF, WHILE and GOTO"},
                   {"N5 IF[#1 GT 2]GOTO9", "Fanuc's IF, WHILE and GOTO"},
                   {"$H", "controller's own command"}});
}

TEST_CASE("a refusal quotes its line, short and printable") {
    CHECK(refusal_of("G0 G1 X1 (\x1B[2J)").ends_with(" The line reads 'G0 G1 X1 (?[2J)'."));
    CHECK(refusal_of("G0 G1 (" + std::string(5000, 'a') + ")").size() < 200);
}

TEST_CASE("a faulty mark is refused") {
    for (const char* line : {"(MARK X10 Y10)", "(MARK D4)", "(MARK X10 Y10 D0)",
                             "(MARK X1 Y1 D4 S4)", "(MARK X1,5 Y1 D4)", "(MARK Xa Y1 D4)",
                             "(MARK X1 Y1 D4 top left)", "(MARK X=1 Y=1 D=4)"}) {
        check_refused({{line, "is not a mark"}});
    }
}

TEST_CASE("lines and marks have limits") {
    const std::string longest = "(" + std::string(most_line_characters - 2, 'a') + ")";
    CHECK(refusal_of(longest) == "accepted");
    check_refused({{longest + " ", "longer than the limit"}});

    std::string marks;
    for (std::size_t i = 0; i <= most_marks; ++i) marks += "(MARK X1 Y1 D1)\n";
    CHECK(says(refusal_of_file(marks), "Line 1001: The program has more than 1000 marks"));
}

TEST_CASE("a damaged program is either refused in plain ASCII or written in lines fit to send") {
    const std::string sound =
        "G20 G55\nT1 M6\nS900 M3 (MARK X1 Y2 D3)\nG0 X1.5 Y-2 Z.1\nG91 G1 Z-.2 F20\nG2 X1 I.5\n"
        "G90 G18 G3 X3 Z0 R2\nG53 G0 Z0\nG28 X0\nG4 P1\nM30\n";
    const std::string_view alphabet = "GMXYZIJKRFP0123456789.-() \n\x1B\xFF";
    std::mt19937 random(1);
    int accepted = 0;
    for (int round = 0; round < 5000; ++round) {
        std::string text = sound;
        for (int i = 0; i < 2; ++i)
            text[random() % text.size()] = alphabet[random() % alphabet.size()];
        const std::string refusal = refusal_of_file(text);
        REQUIRE(std::ranges::all_of(refusal, [](char c) { return c >= ' ' && c <= '~'; }));
        if (refusal != "accepted") continue;
        ++accepted;
        for (const std::string& line : written_lines(read(text), Dialect::grbl, 0)) {
            REQUIRE(line.find_first_not_of("GMXYZIJKRFSP0123456789.- ") == std::string::npos);
        }
    }
    CHECK(accepted > 100);
}

}  // namespace
}  // namespace reticle::gcode
