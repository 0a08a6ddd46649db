#include "core/geometry/viewpoint.hpp"

#include <doctest/doctest.h>

#include "core/geometry/contour.hpp"

namespace reticle {

TEST_CASE("a pixel's ray comes back to the pixel, through a wide lens and a mirror") {
    const Viewpoint view{{1280, 720, {800, 805}, {650, 350}, {-0.3, 0.1, 0.001, -0.002, -0.01}},
                         {200, 150, 330},
                         {-1, 0.05, 0.02},
                         {-0.05, -1, 0.1},
                         {-0.02, -0.1, -1}};
    for (int i = 0; i < 100; ++i) {
        const int row = i / 10;
        const Vec2 pixel{3 + i % 10 * 141.0, 3 + row * 79.0};
        const Vec3 table = with_z(view.to_table(pixel, 25), 25);
        CHECK(length(view.to_pixel(table) - pixel) < 1e-5);
        CHECK(view.shows(table));
    }
    CHECK_FALSE(view.shows({200, 150, 400}));
    for (int x = 700; x < 3000; x += 7) CHECK_FALSE(view.shows({1.0 * x, 150, 0}));
}

TEST_CASE("a contour keeps its material on the left, in a mirror too") {
    const Contours plate{box_contour({{0, 0}, {40, 20}}), reversed(circle_contour({10, 10}, 8))};
    const Contours mirrored = mapped(plate, Affine::scaling({-1, 1}));
    CHECK(area_of(mirrored[0]) == doctest::Approx(800));
    CHECK(area_of(mirrored[1]) == doctest::Approx(-16 * pi).epsilon(0.001));
    const auto solid = [&](Vec2 at) {
        return encloses(mirrored[0], at) && !encloses(mirrored[1], at);
    };
    const std::vector<EdgePoint> points = points_along(mirrored, 2);
    CHECK(points.size() == 60 + 13);
    for (const auto& [at, outward] : points)
        CHECK((solid(at - outward * 0.1) && !solid(at + outward * 0.1)));
}

}  // namespace reticle
