#include "core/shop/thumbnail.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "core/gcode/reader.hpp"
#include "tests/support/files.hpp"

namespace reticle {
namespace {

TEST_CASE("a thumbnail shows the cuts, upright and as large as fits, without the rapids") {
    const Thumbnail corner =
        thumbnail_of(gcode::read_program("G21 F99 G0 X-500 Y0\nX0\nG1 Y30\nX10\n"));
    CHECK(corner.size == Vec2{10, 30});
    REQUIRE(corner.strokes.size() == 2);
    CHECK(corner.strokes[0].from == Vec2{42, 60});
    CHECK(corner.strokes[1].to == Vec2{62, 0});
}

TEST_CASE("holes are dots, and a laser's blanks are left out") {
    CHECK(thumbnail_of(gcode::read_program("G21 F99 G0 X0 Y0 Z5\nG81 Z-1 R1\nX9\nY9\n"))
              .strokes.size() == 3);
    CHECK(thumbnail_of(gcode::read_program("G21 F99 M4 S0 G0 X0 Y0\nG1 X5\nX7 S9\nX20 S0\n"))
              .size.x == 2);
}

TEST_CASE("a dense program makes few strokes") {
    std::string raster = "G21 F99 G0 X0 Y0\nG1\n";
    for (int i = 0; i < 100'000; ++i) raster += fmt::format("X{} Y{}\n", i % 500, i / 500);
    const std::size_t strokes = thumbnail_of(gcode::read_program(raster)).strokes.size();
    CHECK(strokes > 20);
    CHECK(strokes < 3000);
}

TEST_CASE("a file with no picture says why") {
    const test::ScratchFolder folder;
    const auto remark = [&](const std::string& bytes) {
        const auto path = folder.write("a.nc", bytes);
        return thumbnail_of({path, false, true, stamp_of(path).value()}, {}).remark;
    };
    CHECK(remark("Dear customer,\n") == "Not a program");
    CHECK(remark("G21\nG1 X1 Y1\n") == "Refused at line 2");
    CHECK(remark("G21\nG0 X1 Y1\n") == "Cuts nothing");
    CHECK(remark(std::string(std::size_t{13} << 20U, '\n')) == "Too large to preview");
}

}  // namespace
}  // namespace reticle
