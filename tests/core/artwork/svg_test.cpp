#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "tests/core/artwork/samples.hpp"
#include "tests/support/files.hpp"

namespace reticle::artwork {
namespace {

using doctest::Contains;

Contour path_of(const std::string& data) {
    return flattened(read_svg(svg("<path stroke='red' d='" + data + "'/>")).paths.at(0));
}

TEST_CASE("real SVG files have the sizes that their names give") {
    const auto folder = test::shared_file("data/artwork/svg");
    if (!folder) return;
    CHECK(length(extent_of(read_drawing(*folder / "inkscape048_circle_20mm.svg")).size() -
                 Vec2{20, 20}) < 0.06);
    const Drawing box = read_drawing(*folder / "illustrator13_box.svg");
    CHECK(box.paths.size() == 54);
    CHECK(length(extent_of(box.paths[1]).size() - Vec2{3, 5}) < 0.001);  // a slot for 3 mm stock
}

TEST_CASE("the page sets the scale and the origin") {
    for (const auto& [page, box] : std::vector<std::pair<std::string, Box2>>{
             {"width='4in' height='2in' viewBox='10 0 400 200'", {{-2.54, 25.4}, {22.86, 50.8}}},
             {"width='10cm' viewBox='0,0,200,400'", {{0, 150}, {50, 200}}},
             {"width='200mm' height='100mm' viewBox='0 0 100 100'", {{50, 0}, {150, 100}}},
             {"width='200mm' height='100mm' viewBox='0 0 100 100' preserveAspectRatio='none'",
              {{0, 0}, {200, 100}}},
             {"width='200mm' height='100mm' viewBox='0 0 100 100' preserveAspectRatio='xMinYMax "
              "slice'",
              {{0, 0}, {200, 200}}},
             {"width='100%' height='100%' viewBox='0 0 100 100'", {{0, 0}, Vec2::all(2540.0 / 96)}},
             {"width='100' height='100' inkscape:version='0.91 r13725'",
              {{0, 0}, Vec2::all(2540.0 / 90)}},
             {"width='100' height='100' inkscape:version='1.3.2'",
              {{0, 0}, Vec2::all(2540.0 / 96)}},
             {"viewBox='0 0 100 100'><!-- Generator: Adobe Illustrator 27.0 --",
              {{0, 0}, Vec2::all(2540.0 / 72)}}}) {
        CHECK(miss(extent_of(read_svg("<svg " + page + "><rect width='100' height='100'/></svg>")),
                   box) < 1e-9);
    }
}

TEST_CASE("each path command has its long form") {
    for (const auto& [brief, spelt] : std::vector<std::pair<std::string, std::string>>{
             {"m1 1 9-.5.5 1e1h-5v+2z", "M1,1 L10,0.5 L10.5,10.5 L5.5,10.5 L5.5,12.5 L1,1"},
             {"M0 0c0 9 9 9 9 0s9-9 9 0", "M0 0 C0 9 9 9 9 0 C9 -9 18 -9 18 0"},
             {"M0 0q6 9 12 0t12 0", "M0 0 C4 6 8 6 12 0 C16 -6 20 -6 24 0"},
             {"M0 0a1 1 0 0120 0", "M0 0 A10 10 0 0 1 10 -10 A10 10 0 0 1 20 0"},
             {"M20 0A10 20 90 1 0 0 10", "M20 0 A20 10 0 0 0 -20 0 A20 10 0 0 0 0 10"}}) {
        CHECK(distance_between(path_of(brief), path_of(spelt)) < 0.002);
    }
    CHECK(miss(bounds_of({path_of("M0 50a10 10 0 0 1 20 0")}), {{0, 50}, {20, 60}}) < 0.002);
    CHECK(read_svg(svg("<rect width='20' height='10' rx='9' ry='5' transform='scale(5 9)'/>"))
              .paths.at(0)
              .vertices.size() == 6);
}

TEST_CASE("groups, uses and symbols place their shapes") {
    const Drawing drawing = read_svg(svg(R"svg(
        <defs><rect id="r" width="10" height="5"/></defs>
        <symbol id="s" viewBox="0 0 10 5"><use xlink:href="#r"/></symbol>
        <g transform="translate(50) rotate(90, 0, 10)"><use href="#r" x="5"/></g>
        <use href="#s" y="80" width="40" height="20"/>)svg"));
    REQUIRE(drawing.paths.size() == 2);
    CHECK(miss(extent_of(drawing.paths[0]), {{55, 75}, {60, 85}}) < 1e-9);
    CHECK(miss(extent_of(drawing.paths[1]), {{0, 0}, {40, 20}}) < 1e-9);
}

TEST_CASE("styles cascade, and what cannot be cut is named") {
    const Drawing drawing = read_svg(
        R"(<!DOCTYPE svg [<!ENTITY blue "#00f"><!ENTITY st "stroke:&blue;;">]>)" + svg(R"svg(
        <style><![CDATA[ /* c */ @media print { .a { fill: lime } } #one { fill: rgb(100%, 0, 0) }
            .a, .b { fill: #123456; fill-rule: evenodd } g > .b { fill: none !important } .gone { display: none } ]]></style>
        <switch><foreignObject requiredExtensions="x"/>
        <g inkscape:groupmode="layer" inkscape:label="Schnitt ä" style="&st;">
            <path id="one" class="a" fill="white" d="M0 0h9v9z m1 1h1v1z"/>
            <circle class="x b" style="fill:red" stroke-dasharray="2 1" r="1"/>
            <circle class="gone" r="2"/> <g visibility="hidden"><circle r="3"/></g> <text>A</text> <image/>
        </g></switch>)svg"));
    REQUIRE(drawing.paths.size() == 3);
    CHECK(drawing.paths[0].style == Style{"Schnitt ä", 0x0000FF, 0xFF0000, FillRule::even_odd});
    CHECK(drawing.paths[2].style == Style{"Schnitt ä", 0x0000FF, {}, FillRule::even_odd, true});
    CHECK(drawing.paths[0].element == drawing.paths[1].element);
    CHECK(drawing.paths[1].element != drawing.paths[2].element);
    CHECK(drawing.warnings ==
          std::vector<std::string>{"Left out of the drawing: 1 image, 1 text."});
}

TEST_CASE("a damaged or hostile SVG is refused") {
    std::string deep;
    for (int i = 0; i < 100'000; ++i) deep += "<g>";
    for (int i = 0; i < 100'000; ++i) deep += "</g>";
    std::string uses = "<g id='u0'/>";
    std::string laughs = "<!DOCTYPE svg [<!ENTITY e0 'ha'>";
    for (int i = 1; i < 40; ++i) {
        uses += fmt::format("<g id='u{0}'><use href='#u{1}'/><use href='#u{1}'/></g>", i, i - 1);
        laughs += fmt::format("<!ENTITY e{0} '&e{1};&e{1};'>", i, i - 1);
    }
    for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
             {"<html/>", "not an SVG"},
             {"<svg><g>", "cut short"},
             {svg("<path d='M0 0L1'/>"), "cannot be read"},
             {svg("<rect width='1,5' height='1'/>"), "at '1,5'"},
             {svg("<g transform='spin(3)'/>"), "at 'spin"},
             {svg("<circle r='1e30'/>"), "out of range"},
             {svg("<g id='a'><use href='#a'/></g>"), "contains itself"},
             {svg(deep), "nested"},
             {svg(uses), "too much"},
             {laughs + "]>" + svg("&e39;"), "nested"}}) {
        CHECK_THROWS_WITH_AS(read_svg(text), Contains(cause), Refusal);
    }
    try {
        read_svg(svg("\r\n<g>\r\n<path d='M0 0 X'/></g>"));
        FAIL("it was read");
    } catch (const Refusal& refusal) {
        CHECK(refusal.line() == 3);
    }
}

}  // namespace
}  // namespace reticle::artwork
