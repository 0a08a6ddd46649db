#include "core/turning/turned_stock.hpp"

#include <doctest/doctest.h>

#include "core/gcode/reader.hpp"
#include "core/geometry/region.hpp"

namespace reticle::turning {

TEST_CASE("a blade's plunge takes its own width out of the bar, and winding back restores it") {
    const gcode::Program program = gcode::read_program(
        "G21 G8 T4 M6\nG0 X11 Z-5\nG1 X6 F50\nG0 X11\nZ-15\nG1 X8\n", {.lathe = true});
    TurnedStock stock(
        program, {{.number = 4, .kind = "groove", .nose_radius = 0, .width = 2, .reach = 16}}, {});
    REQUIRE(!stock.assumes_a_tool());
    CHECK(stock.bar().max.y == 10);
    const double bar = area_of(stock.section());
    const auto taken_by = [&](double moment) {
        while (!stock.seek(moment, 1)) continue;
        return bar - area_of(stock.section());
    };
    CHECK(taken_by(stock.moment_at(6, {-15, 9})) - taken_by(stock.moment_at(5, {-5, 11})) ==
          doctest::Approx(2).epsilon(0.02));
    CHECK(taken_by(stock.whole()) - taken_by(stock.moment_at(5, {-5, 11})) ==
          doctest::Approx(4).epsilon(0.02));
    CHECK(taken_by(0) == 0);
}

}  // namespace reticle::turning
