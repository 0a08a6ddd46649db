// The habits of other controllers, in what is read and in what is written.
#include <doctest/doctest.h>

#include "core/gcode/adapt.hpp"
#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

std::string adapted(std::string_view lines, Dialect dialect) {
    return written(adapt(read(lines), dialect), dialect);
}

TEST_CASE("a dwell's unit is the profile's, or else is assumed with a warning") {
    CHECK(written(read("G4 P2 / G4 P500 / G4 P120. / G4 X1.5 / G4 U3 / G4 S4")) ==
          "G4 P2 / G4 P0.5 / G4 P120 / G4 P1.5 / G4 P3 / G4 P4");
    CHECK(says(warnings_of(read("G4 P500")), "taken as milliseconds"));
    CHECK(written(read("G4 P500", {.dwell = DwellUnit::seconds})) == "G4 P500");
    CHECK(written(read("G4 P2 / G4 X2", {.dwell = DwellUnit::milliseconds})) ==
          "G4 P0.002 / G4 P2");
    CHECK(read("G4 P500", {.dwell = DwellUnit::seconds}).warnings.empty());
}

TEST_CASE("Fanuc's and Haas's habits are read") {
    CHECK(written(read(":1001 / G187 P3 E0.01; / G40 D0 / G28 U0 W0 / G0 X1. Y1.;")) ==
          "G28 G91 X0 Z0 / G90 / G0 X1 Y1");
}

TEST_CASE("an arc of several turns shares out its rise") {
    CHECK(written(read("G0 X0 Y0 Z0 / G2 X10 Z-5 I5 P3")) ==
          "G0 X0 Y0 Z0 / G2 X0 Y0 Z-2 I5 J0 F600 / G2 X0 Y0 Z-4 I5 J0 / G2 X10 Y0 Z-5 I5 J0");
}

TEST_CASE("a machine's own M code is sent only where the profile allows it") {
    CHECK(written(read("M64 P2 / M31", {.own_m_codes = {64}})) == "M64 P2");
}

TEST_CASE("Marlin gets a G on every line, a feed on rapids, and M3 with every speed") {
    CHECK(adapted("G54 M3 S9000 / G0 X0 Y0 Z1 / G1 Z-1 / X5 S8000 / G0 Z1", Dialect::marlin) ==
          "M3 S9000 / G0 X0 Y0 Z1 F3000 / G1 Z-1 F600 / M3 S8000 / G1 X5 / G0 Z1 F3000 / M5");
    CHECK_THROWS_AS(adapted("G55 G0 X0 Y0", Dialect::marlin), Refusal);
}

TEST_CASE("the NK105 gets arcs by R, a quarter at a time, and one coolant") {
    CHECK(adapted("M7 G0 X0 Y0 / G2 X10 I5", Dialect::nk105) ==
          "M8 / G0 X0 Y0 / G2 X5 Y5 R5 F600 / G2 X10 Y0 R5 / M9");
}

TEST_CASE("where there is no G18, an upright arc becomes segments") {
    const Program program = read("G0 X0 Y0 Z0 / G18 G2 X10 I5");
    for (const Dialect dialect : {Dialect::marlin, Dialect::nk105}) {
        CHECK_FALSE(says(written(program, dialect), "G2"));
        CHECK(distance_between(path_of(program), path_of(written_and_read_back(program, dialect))) <
              0.001);
    }
}

TEST_CASE("where G28 would home, the tool lifts to the program's top instead") {
    CHECK(adapted("G0 X1 Y1 Z9 / G1 Z-1 / G91 G28 Z0 / G28 X0 Y0", Dialect::nk105) ==
          "G0 X1 Y1 Z9 / G1 Z-1 F600 / G0 Z9");
    CHECK_THROWS_AS(adapted("G1 X1 Y1 Z-1 / G28", Dialect::marlin), Refusal);
}

TEST_CASE("without GRBL's laser mode, the beam is put out for rapids and pauses") {
    const std::string_view lines = "M4 S500 / G0 X0 Y0 / G1 X1 / G0 X2 / G1 X3 / M0 / X4";
    CHECK(
        adapted(lines, Dialect::linuxcnc) ==
        "M3 S0 / G0 X0 Y0 / G1 X1 F600 S500 / G0 X2 S0 / G1 X3 S500 / S0 / M0 / X4 S500 / S0 / M5");
    CHECK(
        adapted(lines, Dialect::marlin).starts_with("M3 I S0 / G0 X0 Y0 F3000 / G1 X1 F600 S500"));
    CHECK_THROWS_AS(adapted(lines, Dialect::nk105), Refusal);
}

}  // namespace
}  // namespace reticle::gcode
