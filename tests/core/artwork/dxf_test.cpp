#include <random>

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "tests/core/artwork/samples.hpp"
#include "tests/support/files.hpp"

namespace reticle::artwork {
namespace {

using doctest::Contains;

TEST_CASE("real DXF files measure as they do in ezdxf 0.18") {
    const auto folder = test::shared_file("data/artwork/dxf");
    if (!folder) return;
    for (const auto& [name, expected_length, box] :
         std::vector<std::tuple<std::string, double, Box2>>{
             {"inkscape_splines", 197.464, {{13.861, 8.29}, {78.231, 69.7}}},
             {"r12_binary", 619.151, {{335.718, 304.27}, {595.878, 439.771}}},
             {"r12_negative_extrusion", 1980.513, {{-76.51, -60.446}, {83.49, 58.754}}},
             {"r12_polyline_bulge", 722.225, {{-42.5, -37.2}, {133, 37.199}}},
             {"r14_lwpolyline_bulge", 1656.919, {{21.865, -133.135}, {288.135, 185}}},
             {"r14_negative_extrusion", 4308.386, {{0, 0}, {404, 1400}}},
             {"r2000_inch_ae", 1245.181, {{-95.778, -185.916}, {59.85, 76.2}}},
             {"r2000_inch_tray", 1665.538, {{376.413, 270.704}, {732.013, 626.304}}},
             {"r2000_spline_ellipse", 1653.646, {{-90.614, -131.684}, {94.952, 110.171}}},
             {"r2007_insert_array", 744.674, {{-300.896, -341.586}, {-253.846, -157.436}}},
             {"r2018_lines_arcs", 1961.165, {{119.508, 127.175}, {343.478, 327.159}}}}) {
        const Drawing drawing = read_drawing(*folder / (name + ".dxf"));
        double sum = 0;
        for (const Path& path : drawing.paths) sum += length_of(flattened(path));
        CHECK(std::abs(sum / expected_length - 1) < 1e-4);
        CHECK(miss(extent_of(drawing), box) < 0.003);
    }
}

TEST_CASE("arcs stay arcs, unless a block stretches them") {
    const std::string block = "0 BLOCK 2 b 10 1 0 ARC 10 1 40 5 50 0 51 90 0 ENDBLK";
    const Path mirrored = read_dxf(dxf("0 INSERT 2 B 10 20 41 2 42 2 230 -1", block)).paths.at(0);
    REQUIRE(mirrored.vertices.size() == 2);
    CHECK(mirrored.vertices[0].bulge == doctest::Approx(-std::tan(pi / 8)));
    CHECK(miss(extent_of(mirrored), {{-30, 0}, {-20, 10}}) < 1e-9);

    const Path stretched = read_dxf(dxf("0 INSERT 2 b 41 2", block)).paths.at(0);
    CHECK(std::abs(length_of(flattened(stretched)) - 12.1106) < 0.001);

    const Drawing array = read_dxf(dxf("0 INSERT 2 b 50 90 70 3 71 2 44 10 45 20", block));
    CHECK(array.paths.size() == 6);
    CHECK(miss(extent_of(array), {{-25, 0}, {0, 25}}) < 1e-9);
}

TEST_CASE("splines follow their weights, or pass through their fit points") {
    const Contour quarter = flattened(
        read_dxf(dxf("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678119 41 1 "
                     "10 50 20 0 10 50 20 50 10 0 20 50"))
            .paths.at(0));
    for (const EdgePoint& point : points_along({quarter}, 0.1))
        CHECK(std::abs(length(point.at) - 50) < curve_tolerance);

    const Path loop =
        read_dxf(dxf("0 SPLINE 70 1 11 10 21 0 11 0 21 10 11 -10 21 0 11 0 21 -10")).paths.at(0);
    CHECK(loop.closed);
    CHECK(distance_to(flattened(loop), {0, 10}) < 1e-9);
    CHECK(distance_to(flattened(loop), {6.875, 6.875}) < curve_tolerance);
}

TEST_CASE("layers give colours, and hide what is on them") {
    const Drawing drawing = read_dxf(dxf(
        "0 CIRCLE 8 CUT 40 1 0 CIRCLE 8 off 40 2 0 CIRCLE 8 frozen 40 3 0 CIRCLE 67 1 40 4 0 "
        "INSERT 2 b 8 cut 62 5 "
        "0 CIRCLE 8 \xD0\xE5\xE7\\U+00E4 420 1193046 6 CENTER2 40 7 0 TEXT 0 HATCH 0 TEXT",
        "0 BLOCK 2 b 0 CIRCLE 40 5 0 CIRCLE 62 0 40 6 0 ENDBLK",
        "9 $DWGCODEPAGE 3 ANSI_1251 0 LAYER 2 Cut 62 1 0 LAYER 2 off 62 -1 0 LAYER 2 frozen 70 1"));
    REQUIRE(drawing.paths.size() == 4);
    CHECK(drawing.paths[0].style == Style{"Cut", 0xFF0000});
    CHECK(drawing.paths[1].style == Style{"Cut", 0xFF0000});
    CHECK(drawing.paths[2].style == Style{"Cut", 0x0000FF});
    CHECK(drawing.paths[3].style == Style{.layer = "Резä", .stroke = 0x123456, .dashed = true});
    CHECK(warns(drawing, "1 HATCH, 2 TEXT"));
    CHECK(warns(drawing, "hidden"));
}

TEST_CASE("units are followed, unless metres would be absurd") {
    const auto radius = [](const char* given, int unit) {
        return extent_of(read_dxf(dxf(std::string("0 CIRCLE 40 ") + given, "", "", unit))).max.x;
    };
    CHECK(radius("2", 1) == doctest::Approx(50.8));
    CHECK(radius("0,05", 6) == doctest::Approx(50));
    CHECK(radius("50", 6) == doctest::Approx(50));
    CHECK(warns(read_dxf(dxf("0 CIRCLE 40 5", "", "", 0)), "no unit"));
}

TEST_CASE("a binary file has two-byte codes since R13") {
    using namespace std::string_literals;
    const std::string file =
        "AutoCAD Binary DXF\r\n\x1A\0\0\0SECTION\0\2\0ENTITIES\0\0\0CIRCLE\0"
        "\x3E\0\3\0\x28\0\0\0\0\0\0\0\x24\x40\0\0ENDSEC\0\0\0EOF\0"s;
    const Drawing drawing = read_dxf(file);
    CHECK(drawing.paths.at(0).style.stroke == 0x00FF00);
    CHECK(extent_of(drawing).max.x == doctest::Approx(10));
    CHECK_THROWS_WITH_AS(read_dxf(file.substr(0, file.size() - 18)), Contains("cut short"),
                         Refusal);
}

TEST_CASE("shuffled, reversed, repeated and slightly parted sides make one figure") {
    for (unsigned seed = 0; seed < 50; ++seed) {
        std::mt19937 random(seed);
        std::uniform_real_distribution<double> slip(-0.03, 0.03);
        const auto corner = [](int i) { return direction(2 * pi * i / 9) * 40; };
        std::vector<std::string> sides;
        for (int i = 0; i < 9; ++i) {
            Vec2 from = corner(i) + Vec2{slip(random), slip(random)} * (seed % 2);
            Vec2 to = corner(i + 1);
            double bulge = std::tan(pi / 18);
            for (auto copies = 1 + random() % 2; copies > 0; --copies) {
                if (random() % 2 == 0) std::tie(from, to, bulge) = std::tuple(to, from, -bulge);
                sides.push_back(fmt::format("0 LWPOLYLINE 10 {} 20 {} 42 {} 10 {} 20 {} ", from.x,
                                            from.y, bulge, to.x, to.y));
            }
        }
        std::ranges::shuffle(sides, random);
        std::string entities;
        for (const std::string& side : sides) entities += side;
        const Drawing drawing = read_dxf(dxf(entities + "0 LINE 11 5"));
        REQUIRE(drawing.paths.size() == 2);
        CHECK(distance_between(flattened(drawing.paths[1]), circle_contour({}, 80)) < 0.05);
        CHECK(open_ends(drawing) == std::vector<Vec2>{{0, 0}, {5, 0}});
    }
}

TEST_CASE("a damaged or hostile DXF is refused") {
    std::string deep = "0 BLOCK 2 b0 0 ENDBLK";
    for (int i = 1; i <= 200; ++i)
        deep += fmt::format(" 0 BLOCK 2 b{} 0 INSERT 2 b{} 0 ENDBLK", i, i - 1);
    for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
             {"", "no ENTITIES"},
             {"AC1032", "DWG"},
             {"G0 X1\n", "not a DXF"},
             {"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n", "cut short"},
             {dxf("0 CIRCLE 40 nan"), "not a number"},
             {dxf("0 CIRCLE 40 1e300"), "out of range"},
             {dxf("0 SPLINE 71 1 40 0 10 0 10 1"), "knots"},
             {dxf("0 INSERT 2 b"), "does not define"},
             {dxf("0 INSERT 2 b", "0 BLOCK 2 b 0 INSERT 2 b 0 ENDBLK"), "contains itself"},
             {dxf("0 INSERT 2 b200", deep), "nested"},
             {dxf("0 INSERT 2 b0 70 32000 71 32000", deep), "too much"}}) {
        CHECK_THROWS_WITH_AS(read_dxf(text), Contains(cause), Refusal);
    }
    try {
        read_dxf("0\nSECTION\n2\nENTITIES\n0\nLINE\n10\nx\n0\nENDSEC\n");
        FAIL("it was read");
    } catch (const Refusal& refusal) {
        CHECK(refusal.line() == 8);
    }
}

}  // namespace
}  // namespace reticle::artwork
