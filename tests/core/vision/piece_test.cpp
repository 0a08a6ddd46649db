// Corners, edges, rectangles and circles, in painted scenes.
#include <opencv2/imgproc.hpp>

#include "tests/core/vision/piece_checks.hpp"

namespace reticle::test {
namespace {

using namespace vision;

/// Far off centre, so that two walls show; and they are in the light or in shadow by `lamp`.
Setup thick_plate(Vec3 lamp = {-300, 600, 1000}) {
    Setup setup = plain_setup({plate_part().outline, 25}, pose({270, 116}, 12));
    setup.scene.lamp = lamp;
    return setup;
}

void check_corners(const Setup& setup, const Contours& outline, double angle = 0.05) {
    const Shot shot = setup.shot();
    const Contours edges = mapped(outline, setup.placement);
    for (std::size_t i = 0; i < edges[0].points.size(); ++i) {
        CAPTURE(i);
        const Affine truth = corner_of(edges, i);
        check_placed(find_corner(shot, truth({-7, -9})).placement, truth, 0.12, angle);
    }
}

TEST_CASE("a corner is the top face's, wherever the shadow falls and however the walls are lit") {
    for (const Vec3 lamp : {Vec3{-300, 600, 1000}, {1100, 100, 1000}, {-700, -400, 1000}}) {
        CAPTURE(lamp.x);
        check_corners(thick_plate(lamp), plate_part().outline);
    }
}

TEST_CASE("a corner is found in stock and pictures of all kinds") {
    Setup setup = thick_plate();
    SUBCASE("dark") {
        setup.scene.solids[0].colour = {0.02, 0.015, 0.015};
        setup.scene.table = cv::Vec3d::all(0.4);
    }
    SUBCASE("MDF") {
        setup.scene.table = {0.22, 0.32, 0.38};
        setup.scene.slots.clear();
    }
    SUBCASE("grey") {
        setup.scene.solids[0].colour = cv::Vec3d::all(0.6);
        setup.exposure.gamma = 1;
    }
    SUBCASE("no blur and no noise") {
        setup.exposure = {.blur = 0.1, .gamma = 1, .noise = 0};
    }
    SUBCASE("thin") {
        setup.height = setup.scene.solids[0].top = 0;
    }
    check_corners(setup, plate_part().outline);
}

TEST_CASE("a corner need not be square, and the camera may be mirrored, tilted and wide") {
    const Part part{{{{{0, 0}, {120, 0}, {85, 75}, {20, 60}}}}, 12};
    Setup setup = plain_setup(part, pose({60, 70}, 25));
    setup.scene.camera = {.lean = {0.12, -0.1, 0.2}, .mirrored = true, .k1 = -0.3};
    check_corners(setup, part.outline, 0.08);
}

TEST_CASE("a rounded corner is where its edges would meet") {
    Part part = plate_part();
    part.outline[0].points.erase(part.outline[0].points.begin());
    for (int i = 0; i <= 8; ++i)
        part.outline[0].points.push_back(Vec2::all(4) - direction(pi / 16 * i) * 4);
    const Setup setup = plain_setup(part, pose({100, 80}, 30));
    check_placed(find_corner(setup.shot(), {102, 85}).placement, setup.placement, 0.12);
}

TEST_CASE("an edge is followed past a clamp, whose own corners are passed over") {
    Setup setup = thick_plate();
    const EdgePoint clamped{setup.placement({30, 0}), setup.placement.linear({0, -1})};
    setup.scene.solids.push_back(clamp_on(clamped, setup.height, {0.05, 0.08, 0.5}));
    const SeenPiece corner = find_corner(setup.shot(), setup.placement({13, 5}));
    check_placed(corner.placement, setup.placement, 0.12);
    CHECK(bounds_of(corner.edges).max.x > 90);
}

TEST_CASE("a wall that is lit just like the face is known by its foot") {
    Setup setup = thick_plate({-1000, 150, 1000});
    const Vec2 outward = setup.placement.linear({-1, 0});
    const double facing = dot(setup.scene.lamp.xy() - setup.placement.shift, outward) / 1000;
    setup.scene.solids[0].wall_shade = 1 / (0.35 + 0.65 * facing);
    const Shot shot = setup.shot();
    check_placed(find_corner(shot, setup.placement.shift).placement, setup.placement, 0.15);
    check_placed(nearest_turn(find_outlines(shot, plate_part().outline)[0], setup.placement),
                 setup.placement);
}

TEST_CASE("an edge has the piece on its left, from whichever side it is tapped") {
    const Setup setup = thick_plate();
    const Shot shot = setup.shot();
    for (const double off : {-9, 9}) {
        check_placed(find_edge(shot, setup.placement({40, off})).placement,
                     setup.placement * pose({40, 0}, 0));
        check_placed(find_edge(shot, setup.placement({off, 60})).placement,
                     setup.placement * pose({0, 60}, -90));
    }
}

TEST_CASE("a rectangle gives its centre and size, within 45 degrees of the table's axes") {
    const Setup setup =
        plain_setup({{box_contour({{-60, -35}, {60, 35}})}, 18}, pose({120, 160}, 70));
    const SeenPiece found = find_rectangle(setup.shot(), {130, 150});
    check_placed(found.placement, pose({120, 160}, -20));
    CHECK(length(found.size - Vec2{70, 120}) < 0.2);
    CHECK(found.symmetry == 2);
}

TEST_CASE("a circle is the rim of a hole or boss, and not the foot of its wall") {
    Part part = disc_part();
    part.outline.push_back(reversed(circle_contour({28, 0}, 16)));
    const Shot shot = plain_setup(part, pose({300, 120}, 0)).shot();

    const SeenPiece hole = find_circle(shot, {331, 124});
    CHECK(length(hole.placement.shift - Vec2{328, 120}) < 0.1);
    CHECK(std::abs(hole.size.x - 16) < 0.2);
    CHECK(area_of(hole.edges[0]) < 0);

    const SeenPiece boss = find_circle(shot, {331, 124}, 100);
    CHECK(length(boss.placement.shift - Vec2{300, 120}) < 0.05);
    CHECK(std::abs(boss.size.x - 105) < 0.2);
    CHECK(area_of(boss.edges[0]) > 0);
    CHECK_REFUSED(find_circle(shot, {331, 124}, 40), "40 mm");
}

TEST_CASE("slots, shadows and a bare table are no piece") {
    const Setup setup = thick_plate({1300, 1100, 1000});
    const Shot shot = setup.shot();
    const Vec2 shadow_corner = setup.placement.shift - Vec2{26, 25};
    CHECK_REFUSED(find_corner(shot, shadow_corner), "No corner");
    CHECK_REFUSED(find_corner(shot, setup.placement({0, 65})), "No corner");  // a slot's end
    CHECK_REFUSED(find_corner(shot, {80, 145}), "No corner");
    CHECK_REFUSED(find_edge(shot, {80, 145}), "No straight edge");
    CHECK_REFUSED(find_rectangle(shot, {80, 170}), "No whole rectangular");
    CHECK_REFUSED(find_circle(shot, setup.placement({50, 50})), "No round");
}

TEST_CASE("a shot that cannot be measured is refused") {
    Shot shot = thick_plate().shot();
    CHECK_REFUSED(find_corner(shot, {2000, 0}), "does not see");
    shot.height = 400;
    CHECK_REFUSED(find_corner(shot, {200, 150}), "between the table and the camera");
    shot.height = 25;
    cv::resize(shot.picture, shot.picture, {640, 360});
    CHECK_REFUSED(find_corner(shot, {200, 150}), "640 x 360");
}

TEST_CASE("close up, edges are traced to 0.01 mm from as far as 3 mm off") {
    std::vector<double> errors;
    for (std::uint64_t seed = 1; seed <= 9; ++seed) {
        CAPTURE(seed);
        const Setup setup = head_setup(plate_part(), {}, seed);
        const double within = std::array{0.3, 1.0, 3.0}[seed % 3];
        const Affine expected = Affine::shifting(Vec2{0.5, -0.4} * within) * setup.placement;
        const auto points =
            trace_edges(setup.shot(), mapped(plate_part().outline, expected), within);
        CHECK(points.size() > 10);
        for (const auto& [point, beyond] : points) {
            const Vec2 own = setup.placement.inverse()(point.at + point.outward * beyond);
            errors.push_back(std::min(std::abs(own.x), std::abs(own.y)));
        }
    }
    CHECK(cv::norm(errors) / std::sqrt(errors.size()) < 0.01);
}

TEST_CASE("close up, a corner and a hole are found though the piece runs out of the picture") {
    const Setup corner = head_setup(plate_part(), {}, 4);
    check_placed(find_corner(corner.shot(), {200, 150}).placement, corner.placement, 0.03, 0.15);

    Part drilled = plate_part();
    drilled.outline.push_back(reversed(circle_contour({50, 50}, 8)));
    const Setup hole = head_setup(drilled, {50, 50}, 4);
    const SeenPiece found = find_circle(hole.shot(), {200, 150});
    CHECK(length(found.placement.shift - hole.placement({50, 50})) < 0.01);
    CHECK(std::abs(found.size.x - 8) < 0.03);
}

TEST_CASE("no edge is traced where there is none") {
    const Setup setup = head_setup(plate_part(), {50, 50}, 2);
    const Shot shot = setup.shot();
    CHECK(trace_edges(shot, mapped(plate_part().outline, pose({200, 150}, 0)), 2).empty());
    CHECK(trace_edges(shot, mapped(plate_part().outline, pose({900, 150}, 0)), 2).empty());
}

}  // namespace
}  // namespace reticle::test
