// Whole outlines, in painted scenes.
#include "tests/core/vision/piece_checks.hpp"

namespace reticle::test {
namespace {

using namespace vision;

Part with_hole(Part part, Vec2 centre, double diameter) {
    part.outline.push_back(reversed(circle_contour(centre, diameter)));
    return part;
}

/// With a tab on its first side, or a notch if `out` is negative.
Part tabbed_plate(double out) {
    Part part = plate_part();
    auto& points = part.outline[0].points;
    points.insert(points.begin() + 1, {{20, 0}, {20, -out}, {38, -out}, {38, 0}});
    return part;
}

TEST_CASE("the published parts are found in random scenes, and their doubts are honest") {
    std::vector<double> errors;  // in doubts
    for (std::uint64_t seed = 1; seed <= 14; ++seed) {
        CAPTURE(seed);
        const Part part = std::array{cam_part(), disc_part(), plate_part()}[seed % 3];
        const Setup setup = overhead_setup(part, seed);
        std::vector<SeenPiece> found;
        try {
            found = find_outlines(setup.shot(), part.outline);
        } catch (const Refusal&) {
            continue;  // some scenes hide an edge against a slot or a clamp of its own colour
        }
        REQUIRE(found.size() == 1);
        CHECK(found[0].symmetry == std::array{1, 0, 4}[seed % 3]);
        const Affine placement = nearest_turn(found[0], setup.placement);
        check_placed(placement, setup.placement, 0.1, std::array{0.15, 181.0, 0.05}[seed % 3]);
        errors.push_back(length(placement.shift - setup.placement.shift) / found[0].doubt);
    }
    CHECK(errors.size() >= 11);
    const double usual = cv::norm(errors) / std::sqrt(errors.size());
    CHECK(usual > 0.3);
    CHECK(usual < 1.6);
}

TEST_CASE("like pieces side by side are each found, and one that is upside down is left out") {
    const Part part = bracket_part();
    const std::array poses{pose({30, 60}, 4), pose({222, 166}, 184)};
    Setup setup = plain_setup(part, poses[0]);
    for (const Affine& other : {poses[1], pose({375, 110}, 10) * Affine::scaling({-1, 1})}) {
        setup.scene.solids.push_back(setup.scene.solids[0]);
        setup.scene.solids.back().contours = mapped(part.outline, other);
    }
    std::vector<SeenPiece> found = find_outlines(setup.shot(), part.outline);
    REQUIRE(found.size() == 2);
    std::ranges::sort(found, {}, [](const SeenPiece& piece) { return piece.placement.shift.x; });
    check_placed(found[0].placement, poses[0]);
    check_placed(found[1].placement, poses[1]);
}

TEST_CASE("a symmetric piece is given in its least turn, with the others as alternatives") {
    const Setup setup = plain_setup(plate_part(), pose({300, 100}, 110));
    const SeenPiece found = find_outlines(setup.shot(), plate_part().outline).at(0);
    check_placed(found.placement, setup.placement * pose({0, 100}, -90));
    CHECK(found.alternatives.size() == 3);
    check_placed(nearest_turn(found, setup.placement), setup.placement);
}

TEST_CASE("one small hole or keyway tells the turn") {
    Part keyed = disc_part();
    std::erase_if(keyed.outline[0].points, [](Vec2 at) { return at.x > 0 && std::abs(at.y) < 4; });
    keyed.outline[0].points.insert(keyed.outline[0].points.end(), {{47, -4}, {47, 4}});
    for (const Part& part :
         {with_hole(plate_part(), {20, 35}, 7), with_hole(disc_part(), {35, 0}, 8), keyed}) {
        const Setup setup = plain_setup(part, pose({250, 190}, 155));
        const SeenPiece found = find_outlines(setup.shot(), part.outline).at(0);
        CHECK(found.symmetry == 1);
        check_placed(found.placement, setup.placement, 0.1, 0.15);
    }
}

TEST_CASE("if a clamp hides that hole, the turn is not guessed") {
    const Part part = with_hole(disc_part(), {48, 0}, 5);
    Setup setup = plain_setup(part, pose({250, 170}, 0));
    setup.scene.solids.push_back(clamp_on({{301, 170}, {1, 0}}, part.height, {0.05, 0.08, 0.5}));
    CHECK_THROWS_AS(find_outlines(setup.shot(), part.outline), Refusal);
}

TEST_CASE("the origin may be far from the shape") {
    const Setup setup = plain_setup(bracket_part(), pose({120, 100}, 33));
    const Affine away = Affine::shifting({900, -400});
    const SeenPiece found = find_outlines(setup.shot(), mapped(bracket_part().outline, away)).at(0);
    check_placed(found.placement * away, setup.placement);
}

TEST_CASE("an outline traced from a picture takes its scale from the piece") {
    constexpr double pixels_per_mm = 3.7;
    Contours traced = mapped(cam_part().outline, Affine::scaling(Vec2::all(pixels_per_mm)));
    for (Vec2& point : traced[0].points) point = {std::round(point.x), std::round(point.y)};
    const Setup setup = plain_setup(cam_part(), pose({120, 170}, -125));
    const SeenPiece found = find_outlines(setup.shot(), traced, false).at(0);
    check_placed(found.placement, setup.placement, 0.15, 0.2);
    CHECK(std::abs(found.size.x - 100.5) < 0.5);
}

TEST_CASE("a wrong piece is refused") {
    const Shot shot = plain_setup(plate_part(), pose({260, 110}, 20)).shot();
    const auto scaled = [](Vec2 by) { return mapped(plate_part().outline, Affine::scaling(by)); };
    CHECK_REFUSED(find_outlines(shot, scaled({1.012, 1.012})), "measures 98.");
    CHECK_REFUSED(find_outlines(shot, scaled({0.988, 0.988})), "measures 101.");
    CHECK_THROWS_AS(find_outlines(shot, scaled({1, 1.015})), Refusal);
    CHECK_REFUSED(find_outlines(shot, cam_part().outline), "No piece");
    CHECK_REFUSED(find_outlines(shot, tabbed_plate(10).outline), "No piece");
    CHECK_REFUSED(find_outlines(shot, tabbed_plate(-10).outline), "No piece");
    CHECK_REFUSED(find_outlines(shot, with_hole(plate_part(), {30, 40}, 8).outline), "No piece");
    CHECK_REFUSED(find_outlines(shot, {}), "no closed outline");
}

TEST_CASE("a piece with a tab or a notch that is not drawn is refused") {
    for (const double out : {10, -10}) {
        const Shot shot = plain_setup(tabbed_plate(out), pose({260, 110}, 20)).shot();
        CHECK_REFUSED(find_outlines(shot, plate_part().outline), "No piece");
    }
}

TEST_CASE("a piece that is upside down is named so, even if only its holes show it") {
    for (const Part& part :
         {bracket_part(), with_hole(with_hole(plate_part(), {20, 35}, 9), {70, 25}, 6)}) {
        const Shot shot = plain_setup(part, pose({260, 110}, 20) * Affine::scaling({-1, 1})).shot();
        CHECK_REFUSED(find_outlines(shot, part.outline), "upside down");
    }
}

TEST_CASE("a plainly wrong thickness is refused") {
    Shot shot = plain_setup(cam_part(), pose({290, 170}, 20)).shot();
    shot.height = 9;
    CHECK_REFUSED(find_outlines(shot, cam_part().outline), "thickness");
}

}  // namespace
}  // namespace reticle::test
