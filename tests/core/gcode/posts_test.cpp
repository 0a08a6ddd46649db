// Habits of the posts that shops use, which LinuxCNC does not share.
#include <doctest/doctest.h>

#include "core/gcode/abilities.hpp"
#include "core/gcode/adapt.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

TEST_CASE("Vectric's Mach3 posts give the units again as G70 or G71") {
    CHECK(written(read("N110G71G91.1 / G0X1Y2")) == "G0 X1 Y2");
    CHECK(written(read("G70 / G0X1Y2 / G21 G71 X1")) == "G0 X25.4 Y50.8 / X1");
}

TEST_CASE("Fanuc's look-ahead has no effect") {
    CHECK(written(read("G05.1 Q1 R5 / G0 X1 Y2 / G05.1 Q0")) == "G0 X1 Y2");
}

TEST_CASE("on a Haas, I, J and K are the depths of pecks, and never a number of holes") {
    CHECK(written(read("G0 X0 Y0 Z0 / G99 G83 Z-8 R0 I3. J1. K1.5")) ==
          "G0 X0 Y0 Z0 / G1 Z-3 F600 / G0 Z0 / Z-2.746 / G1 Z-5 / G0 Z0 / Z-4.746 / G1 Z-6.5 / "
          "G0 Z0 / Z-6.246 / G1 Z-8 / G0 Z0");
    CHECK(
        written(read("G0 X0 Y0 Z0 / G91 G99 G73 X5 Z-3 R0 Q1. K2.")) ==
        "G0 X0 Y0 Z0 / X5 / G1 Z-1 F600 / G0 Z-0.746 / G1 Z-2 / G0 Z0 / Z-1.746 / G1 Z-3 / G0 Z0");
    CHECK(says(refusal_of("G0 X0 Y0 Z0 / G83 Z-8 R0 I3."), "need I, J and K"));
}

TEST_CASE("Mastercam's closing G28 A0 leaves A alone, and no cut may count on it") {
    const std::string start = "G0 X1 Y1 Z5 A90 / G91 G28 A0 / G90 ";
    CHECK(written(read(start + "G0 X2")) == "G0 X1 Y1 Z5 A90 / X2");
    CHECK(says(written(read("G91 G28 X0 Y0 A0")), "G28 G91 X0 Y0 / G90"));
    CHECK(says(refusal_of(start + "G1 Z-1"), "Line 4: This cut needs A"));
    CHECK(refusal_of(start + "G0 A0 / G1 Z-1") == "accepted");
}

TEST_CASE("an A that is always 0 is left out only for a machine that has none") {
    const Program program = read("G0 X1 Y1 A0 / G1 X2");
    CHECK(written(adapt(program, Dialect::nk105)) == "G0 X1 Y1 / G1 X2 F600");
    CHECK(written(adapt(program, Dialect::linuxcnc)) == "G0 X1 Y1 A0 / G1 X2 F600");
    CHECK_THROWS_AS(require_abilities(read("G0 X1 Y1 A0 / A90"), {}), Refusal);
}

TEST_CASE("a cut after a bare M3 warns that the spindle may stand still") {
    CHECK(says(warnings_of(read("M3 / G0 X0 Y0 Z5 / G1 Z-1")), "Line 4: The program cuts before"));
    CHECK(warnings_of(read("M4 / G0 X0 Y0 / G1 X5 S300")).empty());
}

}  // namespace
}  // namespace reticle::gcode
