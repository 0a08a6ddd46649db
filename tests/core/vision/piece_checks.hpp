// What the tests of the piece finders ask of a result.
#pragma once

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "tests/core/vision/setups.hpp"

namespace reticle::test {

inline void check_placed(const Affine& found, const Affine& truth, double mm = 0.1,
                         double angle = 0.05) {
    CHECK(length(found.shift - truth.shift) < mm);
    CHECK(turn_between(found, truth) < angle);
}

#define CHECK_REFUSED(call, words) CHECK_THROWS_WITH_AS(call, doctest::Contains(words), Refusal)

}  // namespace reticle::test
