#include "core/turning/part.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/geometry/region.hpp"

namespace reticle::test {
namespace {

using namespace turning;
using doctest::Contains;
using Line = std::vector<Vec2>;

const Line outside{{0, 4}, {-10, 4}, {-10, 6}, {-20, 9}, {-30, 9}};
const Line half{{0, 0}, {0, 4}, {-10, 4}, {-10, 6}, {-20, 9}, {-30, 9}, {-30, 0}};
const Line bored{{0, 2},   {0, 4},   {-10, 4}, {-10, 6}, {-20, 9},
                 {-30, 9}, {-30, 0}, {-8, 0},  {-8, 2}};

Line moved(const Line& line, const Affine& map) {
    Line points;
    for (const Vec2 point : line) points.push_back(map(point));
    return points;
}

Line whole() {
    Line both = outside;
    for (const Vec2 point : reversed({outside}).points) both.push_back({point.x, -point.y});
    return both;
}

/// As loose lines, the way that CAD programs save them.
std::string dxf_of(const Contours& lines) {
    std::string text = "0\nSECTION\n2\nENTITIES\n";
    for (const Contour& line : lines) {
        for (std::size_t i = 0; i < line.sides(); ++i) {
            text += fmt::format("0\nLINE\n8\n0\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n", line.points[i].x,
                                line.points[i].y, line.end_of(i).x, line.end_of(i).y);
        }
    }
    return text + "0\nENDSEC\n0\nEOF\n";
}

/// With the axis 20 mm up the page.
std::string svg_of(const Line& line, std::string_view element, std::string_view more = "") {
    std::string points;
    for (const Vec2 point : line) points += fmt::format("{},{} ", point.x + 40, 20 - point.y);
    return fmt::format(
        R"(<svg width="50mm" height="40mm" viewBox="0 0 50 40"><{} points="{}" fill="none" stroke="#000"/>{}</svg>)",
        element, points, more);
}

std::string stl_of(const Line& line, int facets) {
    // About an axis that is along none of X, Y and Z.
    const auto corner = [&](Vec2 point, int facet) {
        const Vec2 round = direction(2 * pi * (facet % facets) / facets) * point.y;
        const Vec3 at =
            Vec3{5, -7, 3} +
            (Vec3{1, 2, 2} * point.x + Vec3{2, 1, -2} * round.x + Vec3{2, -2, 1} * round.y) / 3;
        return fmt::format("vertex {:.6f} {:.6f} {:.6f}\n", at.x, at.y, at.z);
    };
    std::string text = "solid part\n";
    const auto add = [&](const std::string& corners) {
        text += "facet normal 0 0 0\nouter loop\n" + corners + "endloop\nendfacet\n";
    };
    for (std::size_t i = 0; i < line.size(); ++i) {
        const Vec2 a = line[i];
        const Vec2 b = line[(i + 1) % line.size()];
        for (int k = 0; k < facets; ++k) {
            if (b.y > 0) add(corner(a, k) + corner(b, k) + corner(b, k + 1));
            if (a.y > 0) add(corner(a, k) + corner(b, k + 1) + corner(a, k + 1));
        }
    }
    return text + "endsolid part\n";
}

/// Ten pixels to the millimetre.
cv::Mat picture_of(const Line& line, double degrees) {
    const Affine map = Affine::shifting({2000, 2000}) * Affine::scaling({80, -80}) *
                       Affine::turning(radians(degrees)) * Affine::shifting({15, 0});
    std::vector<cv::Point> corners;
    for (const Vec2 point : moved(line, map))
        corners.emplace_back(cvRound(point.x), cvRound(point.y));
    cv::Mat picture(4000, 4000, CV_8U, cv::Scalar(225));
    cv::fillPoly(picture, std::vector<std::vector<cv::Point>>{corners}, cv::Scalar(40));
    cv::resize(picture, picture, {500, 500}, 0, 0, cv::INTER_AREA);
    return picture;
}

bool is_shaped(const Part& part, const Line& line, double within = 0.002) {
    const Contours wanted = united({{line}});
    return without(part.section, offset(wanted, within, Corners::sharp)).empty() &&
           without(offset(wanted, -within, Corners::sharp), part.section).empty();
}

Part from_dxf(const Contours& lines, const PartOptions& options = {}) {
    return read_part(dxf_of(lines), "part.DXF", options);
}

TEST_CASE("a DXF gives the same part however it is drawn") {
    const Affine up = Affine::shifting({0, 50});
    const Contour centre_line{{{-35, 50}, {5, 50}}, false};
    CHECK(is_shaped(from_dxf({{outside, false}}), half));
    CHECK(is_shaped(from_dxf({{half, false}}), half));
    CHECK(is_shaped(from_dxf({{half}}), half));
    CHECK(is_shaped(from_dxf({{moved(half, Affine::scaling({1, -1}))}}), half));
    CHECK(is_shaped(from_dxf({{whole()}}), half));
    CHECK(is_shaped(
        from_dxf({{whole()}, {{{-10, 4}, {-10, -4}}, false}, {{{-20, 9}, {-20, -9}}, false}}),
        half));
    CHECK(is_shaped(from_dxf({{moved(whole(), up)}, centre_line}), half));
    CHECK(is_shaped(from_dxf({{moved(bored, up)}, centre_line}), bored));
    CHECK(is_shaped(from_dxf({{outside, false}, {{{0, 2}, {-8, 2}}, false}}), bored));
    const Line further = moved(half, Affine::shifting({100, 0}));
    CHECK(is_shaped(from_dxf({{further}}), further));
    CHECK(is_shaped(from_dxf({{half}}, {.length = 60, .reversed = true}),
                    moved(half, {{-2, 0}, {0, 2}, {-60, 0}})));
}

TEST_CASE("a part's stretches run from the front, outside and then inside") {
    using enum Stretch::Kind;
    std::vector<Stretch::Kind> kinds;
    for (const Stretch& stretch : from_dxf({{bored}}).stretches) kinds.push_back(stretch.kind);
    CHECK(kinds == std::vector{cylinder, face, taper, cylinder, cylinder, face});
    const Part shaft = read_part(std::filesystem::path("assets/samples/shaft.dxf"));
    CHECK(std::ranges::count(shaft.stretches, curve, &Stretch::kind) == 2);
}

TEST_CASE("an SVG's axis is its centre line, its line of symmetry, or its straight side") {
    CHECK(is_shaped(read_part(svg_of(whole(), "polygon"), "a.svg"), half));
    CHECK(is_shaped(read_part(svg_of(half, "polygon"), "a.svg"), half));
    CHECK(is_shaped(read_part(svg_of(half, "polyline"), "a.svg"), half));
    const char* dashed = R"(<path d="M10 20H40" stroke="#000" stroke-dasharray="4 1"/>)";
    CHECK(is_shaped(read_part(svg_of(outside, "polyline", dashed), "a.svg"), half));
}

TEST_CASE("what is no profile is refused") {
    CHECK_THROWS_WITH(from_dxf({{moved(half, Affine::shifting({0, -2}))}}),
                      Contains("halves differ"));
    CHECK_THROWS_WITH(from_dxf({{half}, {moved(half, Affine::shifting({40, 0}))}}),
                      Contains("several pieces"));
    CHECK_THROWS_WITH(from_dxf({{half}, box_contour({{-50, 0}, {20, 30}})}),
                      Contains("closed hollow"));
    CHECK_THROWS_WITH(from_dxf({{{{0, 0}, {0, 5}}, false}}), Contains("encloses nothing"));
    CHECK_THROWS_WITH(from_dxf({{moved(half, Affine::scaling({100, 100}))}}),
                      Contains("Check its units"));
    CHECK_THROWS_WITH(read_part("G0 X1", "part.nc"), Contains("is not a DXF"));
}

TEST_CASE("a solid's axis is found, and one that is not round is refused") {
    CHECK(is_shaped(read_part(stl_of(bored, 48), "a.stl"), bored));
    CHECK(is_shaped(read_part(stl_of(moved(half, Affine::scaling({-1, 1})), 31), "a.stl"), half));
    const Line washer{{0, 5}, {0, 20}, {-2, 20}, {-2, 5}};
    CHECK(is_shaped(read_part(stl_of(washer, 64), "a.stl"), washer));
    CHECK_THROWS_WITH(read_part(stl_of(half, 6), "a.stl"), Contains("not round"));
}

TEST_CASE("a silhouette may lie any way round, and is true to a pixel") {
    for (const double degrees : {0, 17, 90, 133, 200, 301}) {
        CAPTURE(degrees);
        CHECK(is_shaped(trace_part(picture_of(whole(), degrees), 0.1), half, 0.1));
    }
    CHECK(!trace_part(picture_of(whole(), 0), {}).has_scale);
    CHECK_THROWS_WITH(trace_part(picture_of(half, 20), 0.1), Contains("no axis"));
    CHECK_THROWS_WITH(trace_part(picture_of(whole(), 0).colRange(150, 500).clone(), 0.1),
                      Contains("runs off"));
}

TEST_CASE("a bitmap may show the whole part or half of it") {
    for (const Line& line : {whole(), half}) {
        std::vector<uchar> bytes;
        cv::imencode(".png", picture_of(line, 0), bytes);
        CHECK(is_shaped(read_part(std::string(bytes.begin(), bytes.end()), "a.png", {.length = 30}),
                        half, 0.1));
    }
}

}  // namespace
}  // namespace reticle::test
