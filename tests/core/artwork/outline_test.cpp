#include "core/artwork/outline.hpp"

#include <doctest/doctest.h>
#include <opencv2/imgproc.hpp>

#include "core/artwork/outline/sources.hpp"
#include "core/gcode/reader.hpp"
#include "tests/core/artwork/samples.hpp"
#include "tests/support/files.hpp"

namespace reticle::artwork {
namespace {

using doctest::Contains;

const Contour plate = box_contour({{0, 0}, {100, 60}});
const Contour bracket{{{0, 0}, {100, 0}, {100, 30}, {40, 60}, {0, 60}}};
const std::string hole = "0 CIRCLE 10 20 20 30 40 8";

std::string line(Vec2 from, Vec2 to, const std::string& more = "") {
    return fmt::format("0 LINE 10 {} 20 {} 11 {} 21 {} {}", from.x, from.y, to.x, to.y, more);
}

std::string lines(const Contour& contour, const std::string& more = "") {
    std::string all;
    for (std::size_t i = 0; i < contour.sides(); ++i)
        all += line(contour.points[i], contour.end_of(i), more);
    return all;
}

void check_is(const Outline& outline, const Contour& outside, double within,
              const Contours& holes = {}) {
    REQUIRE(outline.contours.size() == 1 + holes.size());
    CHECK(distance_between(outline.contours[0], outside) < within);
    CHECK(area_of(outline.contours[0]) > 0);
    for (std::size_t i = 0; i < holes.size(); ++i) {
        CHECK(distance_between(outline.contours[i + 1], holes[i]) < within);
        CHECK(area_of(outline.contours[i + 1]) < 0);
    }
}

TEST_CASE("a piece is told from the rest of its drawing") {
    const std::string sheet = lines(box_contour({{-50, -80}, {227, 110}}));
    const std::string title = lines(box_contour({{120, -80}, {227, -50}}));
    for (const Contour& piece : {plate, bracket}) {
        const std::string drawn = lines(piece) + hole;
        for (const std::string& clutter :
             {std::string(), sheet, sheet + title,
              sheet + title + lines(box_contour({{-60, -90}, {237, 120}})),
              lines(box_contour({{-9, -9}, {150, 70}}), "8 Border "),
              lines(box_contour({{-9, -9}, {150, 70}}), "6 DASHED "),
              lines(reversed(piece), "8 again ") + hole + " 8 again ", line({0, 0}, {50, 0}),
              line({0, 0}, {0, -20}) + line({0, 0}, piece.points[2]),
              line({-5, 30}, {105, 30}) + line({20, -5}, {20, 65}),
              std::string("0 CIRCLE 10 20 20 30 40 3 0 CIRCLE 10 200 40 9 ")}) {
            CAPTURE(clutter);
            check_is(outline_of(read_dxf(dxf(clutter + drawn))), piece, 0.002,
                     {circle_contour({20, 30}, 16)});
        }
    }
}

TEST_CASE("a plate the size of a sheet is no frame, but a white backdrop is") {
    const Contour large = box_contour({{0, 0}, {280, 200}});
    CHECK(distance_between(outline_of(read_dxf(dxf(lines(large) + hole))).contours[0], large) <
          1e-4);
    check_is(
        outline_of(read_svg(
            svg("<rect width='100%' height='100%' fill='#fff'/><circle cx='50' cy='40' r='30'/>"))),
        circle_contour({50, 60}, 60), 0.002);
}

TEST_CASE("an outside with a gap is refused, and its hole is not taken for the piece") {
    const Contour gapped{{{52, 0}, {100, 0}, {100, 60}, {0, 60}, {0, 0}, {50, 0}}, false};
    CHECK_THROWS_WITH_AS(outline_of(read_dxf(dxf(lines(gapped) + hole))),
                         Contains("gap of 2.00 mm at X 51.00, Y 0.00"), Refusal);
    const std::string halves = lines({{{1, 0}, {100, 0}, {100, 59}}, false}) +
                               lines({{{100, 60}, {0, 60}, {0, 0}}, false});
    CHECK_THROWS_WITH_AS(outline_of(read_dxf(dxf(halves + hole))), Contains("gap of 1.00 mm"),
                         Refusal);
    CHECK_THROWS_WITH_AS(outline_of(read_dxf(dxf(lines({plate.points, false}) + hole))),
                         Contains("gap of 60.00 mm"), Refusal);
    CHECK_THROWS_WITH_AS(outline_of(read_dxf(dxf("0 TEXT"))), Contains("1 TEXT"), Refusal);
}

TEST_CASE("a scribble is no outline") {
    for (const int count : {5, 20'001}) {
        std::string star = "0 LWPOLYLINE 70 1";
        for (int i = 0; i < count; ++i) {
            const Vec2 tip = direction(pi * i * (count - 1) / count) * 50;
            star += fmt::format(" 10 {} 20 {}", tip.x, tip.y);
        }
        CHECK_THROWS_AS(outline_of(read_dxf(dxf(star))), Refusal);
    }
}

TEST_CASE("a width scales a small drawing without coarsening it") {
    const test::ScratchFolder folder;
    const auto file = folder.write("disc.DXF", dxf("0 CIRCLE 10 1 40 1"));
    CHECK(is_outline_file(file));
    CHECK_FALSE(is_outline_file("notes.txt"));
    check_is(read_outline(file, {.width = 200}), circle_contour({100, 0}, 200), 0.002);
}

/// Round the plate with a 6 mm cutter, from X50 Y-3 and back to it.
std::string lap(const std::string& top = "X0", double radius = 3) {
    return fmt::format(
        "G1 X50 Y-{0}\nX100\nG3 X{1} Y0 J{0}\nG1 Y60\nG3 X100 Y{2} I-{0}\nG1 {3}\nG3 X-{0} Y60 "
        "J-{0}\nG1 Y0\nG3 X0 Y-{0} I{0}\nG1 X50\n",
        radius, 100 + radius, 60 + radius, top);
}

Outline cut_by(const std::string& moves) {
    return outline_of(
        gcode::read_program("G21 G90 F500 M3 S9000\nG0 Z5\nX20 Y30\nG1 Z-6\nG2 I5\nG0 Z5\n" +
                            moves + "G0 Z9\nM2\n"),
        6);
}

TEST_CASE("a program's outside profile gives back the part") {
    const std::string down = "G0 X50 Y-3\nG1 Z-6\n";
    const std::string lead = "G1 X45 Y-8\nG2 X50 Y-3 I5\n" + lap() + "X53\nG2 X58 Y-8 J-5\n";
    const std::vector<std::string> profiles{
        down + lap(),
        "G0 X50 Y-3\nG1 Z0\nX70 Z-2\nX50 Z-3\n" + lap() + "X80 Z-6\n" +
            lap("X60\nZ-4\nX55\nZ-6\nX0"),
        down + lap("X60\nG0 Z3\nX52\nG1 Z-6\nX0"),
        "G0 X45 Y-8\nG1 Z-3\n" + lead + "G1 Z-6\n" + lead,
        "G0 X50 Y-3.4\nG1 Z-6\n" + lap("X0", 3.4) + lap(),
        "G0 X50 Y-3.4\nG1 Z-6\n" + lap("X0", 3.4) + "G0 Z5\n" + down + lap(),
        down + "X103\nY63\nG0 Z5\nX50 Y-3\nG1 Z-6\nX-3\nY63\nX103\n"};
    for (const std::string& moves : profiles) {
        CAPTURE(moves);
        check_is(cut_by(moves), plate, 0.004);
    }
    CHECK_THROWS_WITH_AS(cut_by("G0 X-3 Y-3\nG1 Z-6\nX103\nY63\nX-3\n"), Contains("no closed cut"),
                         Refusal);
}

TEST_CASE("a real program cuts out a 100 mm square") {
    const auto file = test::shared_file("data/gcode/easel_square_circle.nc");
    if (!file) return;
    check_is(read_outline(*file, {.tool_diameter = 3.175}), box_contour({{10, 10}, {110, 110}}),
             0.08);
}

/// Drawn eight times too large and then averaged, at 4 px a millimetre with Y up.
class Canvas {
public:
    explicit Canvas(const cv::Scalar& ground) : fine_(3200, 4400, CV_8UC3, ground) {}

    /// Filled, unless it has a width in pixels.
    Canvas& draw(const Contour& contour, const cv::Scalar& colour, int width = 0) {
        std::vector<cv::Point> points(contour.points.size());
        std::ranges::transform(contour.points, points.begin(), [](Vec2 at) {
            return cv::Point2d(603 + 32 * at.x, 2602 - 32 * at.y);
        });
        if (width == 0) cv::fillPoly(fine_, points, colour);
        if (width > 0) cv::polylines(fine_, points, contour.closed, colour, 8 * width);
        return *this;
    }

    /// In millimetres.
    Outline outline() const {
        cv::Mat picture;
        cv::resize(fine_, picture, {}, 0.125, 0.125, cv::INTER_AREA);
        Outline found = outline_in_picture(picture);
        CHECK_FALSE(found.has_scale);
        found.contours = mapped(found.contours, Affine::scaling({0.25, 0.25}));
        return found;
    }

private:
    cv::Mat fine_;
};

const cv::Scalar white = cv::Scalar::all(255);
const cv::Scalar black = cv::Scalar::all(0);
const cv::Scalar red(0, 0, 255);

TEST_CASE("a picture's shape is whole under its origin's mark") {
    const Contour bore = circle_contour({20, 30}, 16);
    const Contour arrow{
        {{0, -0.4}, {14, -0.4}, {14, -1.5}, {18, 0}, {14, 1.5}, {14, 0.4}, {0, 0.4}}};
    for (int trial = 0; trial < 9; ++trial) {
        CAPTURE(trial);
        Canvas canvas(white);
        if (trial % 3 == 0) canvas.draw(bracket, black).draw(bore, white);
        if (trial % 3 == 1) canvas.draw(bracket, {200, 130, 80}).draw(bore, white);
        if (trial % 3 > 0) canvas.draw(bracket, black, 2).draw(bore, black, 2);
        if (trial / 3 == 0) canvas.draw(circle_contour({}, 3), red);
        if (trial / 3 == 1)
            canvas.draw({{{-4, 0}, {4, 0}}}, red, 2).draw({{{0, -4}, {0, 4}}}, red, 2);
        if (trial / 3 == 2)
            canvas.draw(arrow, red).draw(mapped({arrow}, Affine::turning(pi / 2))[0], {0, 170, 0});
        check_is(canvas.outline(), bracket, 0.2, {bore});
    }
}

TEST_CASE("a picture is refused without one origin and one whole shape") {
    const Contour dot = circle_contour({}, 3);
    CHECK_THROWS_WITH_AS(Canvas(white).draw(bracket, red).outline(), Contains("not marked"),
                         Refusal);
    CHECK_THROWS_WITH_AS(Canvas(white)
                             .draw(bracket, black)
                             .draw(dot, red)
                             .draw(circle_contour({30, 30}, 3), red)
                             .outline(),
                         Contains("not marked"), Refusal);
    CHECK_THROWS_WITH_AS(
        Canvas(white).draw({bracket.points, false}, black, 2).draw(dot, red).outline(),
        Contains("one plain shape"), Refusal);
    CHECK_THROWS_WITH_AS(
        Canvas(white).draw(box_contour({{0, 0}, {200, 20}}), black).draw(dot, red).outline(),
        Contains("whole shape"), Refusal);
}

}  // namespace
}  // namespace reticle::artwork
