// The piece finders on pictures that owe nothing to this project: POV-Ray's, and photographs.
#include <cstdio>

#include <opencv2/imgcodecs.hpp>

#include "tests/core/vision/piece_checks.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using namespace vision;

std::optional<Shot> traced_shot(const Setup& setup) {
    if (has_povray()) return setup.shot_of(traced(setup.scene, ScratchFolder().path()));
    std::puts("SKIPPED: POV-Ray is not installed");
    return std::nullopt;
}

/// As if from straight above, with a millimetre to ten pixels.
std::optional<Shot> photograph(const std::string& name) {
    const auto path = shared_file("data/workpieces/" + name);
    if (!path) return std::nullopt;
    const cv::Mat picture = cv::imread(*path);
    return Shot{picture, {{picture.cols, picture.rows, {3000, 3000}, {}}, {0, 0, 300}}};
}

Vec2 on_table(Vec2 pixel) {
    return {pixel.x / 10, -pixel.y / 10};
}

TEST_CASE("POV-Ray's picture of the three published parts") {
    const std::array parts{plate_part(), cam_part(), disc_part()};
    const std::array poses{pose({70, 70}, 30), pose({205, 195}, 45), pose({320, 115}, 0)};
    Setup setup = plain_setup(parts[0], poses[0]);
    setup.scene.camera.k1 = -0.1;
    setup.exposure.jpeg_quality = 90;
    setup.scene.solids.resize(3, setup.scene.solids[0]);
    setup.scene.solids[0].colour = cv::Vec3d::all(0.6);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        setup.scene.solids[i].contours = mapped(parts[i].outline, poses[i]);
        setup.scene.solids[i].top = parts[i].height;
    }
    setup.scene.solids.push_back(clamp_on({{372.5, 115}, {1, 0}}, 16.5, cv::Vec3d::all(0.05)));
    auto shot = traced_shot(setup);
    if (!shot) return;

    check_placed(find_corner(*shot, {62, 64}).placement, poses[0]);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        CAPTURE(i);
        shot->height = parts[i].height;
        check_placed(nearest_turn(find_outlines(*shot, parts[i].outline).at(0), poses[i]),
                     poses[i]);
    }
}

TEST_CASE("POV-Ray's close view of a corner") {
    const Setup setup = head_setup(plate_part(), {}, 102);
    const auto shot = traced_shot(setup);
    if (shot) check_placed(find_corner(*shot, {200, 150}).placement, setup.placement, 0.03, 0.1);
}

/// How many are found within `slack_px`. The rest must be refused. The places are model-labelled:
/// the photographs come with none.
int count_found(const Shot& shot, const std::vector<Vec2>& centres, std::optional<double> diameter,
                double slack_px) {
    int found = 0;
    for (const Vec2 centre : centres) {
        CAPTURE(centre.x);
        try {
            const SeenPiece circle = find_circle(shot, on_table(centre) + Vec2{0.5, 0.3}, diameter);
            CHECK(length(circle.placement.shift - on_table(centre)) < slack_px / 10);
            ++found;
        } catch (const Refusal&) {
            continue;
        }
    }
    return found;
}

TEST_CASE("photographed holes, torn at the rim, in grained wood") {
    const auto shot = photograph("wood_holes_10_0000.jpg");
    if (!shot) return;
    CHECK(count_found(*shot, {{124, 228}, {428, 220}, {134, 575}, {445, 555}}, 3.6, 7) >= 2);
    CHECK_REFUSED(find_corner(*shot, on_table({290, 400})), "No corner");
    CHECK_REFUSED(find_edge(*shot, on_table({290, 400})), "No straight edge");
}

TEST_CASE("photographed coins") {
    const auto shot = photograph("coins.png");
    if (!shot) return;
    const std::vector<Vec2> centres{{45, 125},  {102, 125}, {154, 127}, {206, 124},
                                    {271, 119}, {336, 125}, {44, 197},  {102, 196},
                                    {154, 198}, {212, 194}, {274, 193}, {347, 186}};
    CHECK(count_found(*shot, centres, {}, 3) >= 10);
    CHECK_REFUSED(find_circle(*shot, on_table({154, 127}), 5.2), "No round");  // not its neighbour
}

TEST_CASE("a photographed router table's dog holes and front edge") {
    const auto shot = photograph("cnc_router_table_overhead.jpg");
    if (!shot) return;
    CHECK(count_found(*shot, {{707, 3156}, {1666, 3112}, {719, 2822}, {1040, 2815}}, 6.2, 7) >= 3);
    const Affine edge = find_edge(*shot, on_table({1400, 3680})).placement;
    check_placed(edge, pose(on_table({1405, 3733}), 6), 0.8, 0.5);
}

}  // namespace
}  // namespace reticle::test
