#include "core/geometry/region.hpp"

#include <doctest/doctest.h>

namespace reticle {
namespace {

TEST_CASE("regions are merged, offset and stroked") {
    const Contour square = box_contour({{0, 0}, {10, 10}});
    CHECK(area_of(united({square, box_contour({{5, 5}, {15, 15}})}).at(0)) == 175);
    CHECK(area_of(offset({square}, 1, Corners::sharp).at(0)) == 144);
    CHECK(std::abs(area_of(offset({square}, 1, Corners::round).at(0)) - 140 - pi) < 0.01);
    CHECK(offset({square}, -6, Corners::round).empty());
    CHECK(area_of(stroked({square}, 1).at(1)) == -64);
    CHECK(stroked({{square.points, false}}, 1).size() == 1);
}

}  // namespace
}  // namespace reticle
