#include "core/geometry/affine.hpp"

#include <random>

#include <doctest/doctest.h>

namespace reticle {

TEST_CASE("a quarter turn is counter-clockwise, and the right-hand map applies first") {
    const Affine map = Affine::shifting({100, 50}) * Affine::turning(radians(90));
    CHECK(length(map({20, 0}) - Vec2{100, 70}) < 1e-12);
}

TEST_CASE("random maps compose and invert") {
    std::mt19937 random(1);
    const auto any = [&] { return std::uniform_real_distribution(-9.0, 9.0)(random); };
    const auto point = [&] { return Vec2{any(), any()}; };
    for (int i = 0; i < 500; ++i) {
        const Affine a{point(), point(), point()};
        const Affine b{point(), point(), point()};
        const Vec2 p = point();
        CHECK(length((a * b)(p)-a(b(p))) < 1e-9);
        if (std::abs(a.determinant()) > 0.1) CHECK(length(a.inverse()(a(p)) - p) < 1e-8);
    }
}

TEST_CASE("distance to a segment is to its nearest point, ends included") {
    CHECK(distance_to_segment(Vec2{5, 3}, {0, 0}, {10, 0}) == 3);
    CHECK(distance_to_segment(Vec2{13, 4}, {0, 0}, {10, 0}) == 5);
    CHECK(distance_to_segment(Vec2{3, 4}, {0, 0}, {0, 0}) == 5);
    CHECK_FALSE(Box2{}.contains({0, 0}));
}

}  // namespace reticle
