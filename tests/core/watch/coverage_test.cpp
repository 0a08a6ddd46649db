#include "core/watch/coverage.hpp"

#include <doctest/doctest.h>

namespace reticle::watch {

TEST_CASE("a job is covered if it feeds only where the cameras were calibrated") {
    WatchSetup setup{.field = {{0, 0, -5}, {80, 80, 5}}};
    setup.cameras[xy_camera].calibration = WatchCalibration{.follows = xy_axes};
    MachinePath path{{300, 300, 50}, {10, 10, 2}, {70, 10, -1, 1, false}, {300, 10, 50}};
    CHECK(covers(setup, path));

    path[2].z = -20;
    CHECK(covers(setup, path));  // on a moving table, depth is nothing to the camera above
    setup.cameras[z_camera].calibration = WatchCalibration{.follows = z_axis};
    CHECK_FALSE(covers(setup, path));

    path[2] = {120, 10, -1, 1, false};
    CHECK_FALSE(covers(setup, path));
}

}  // namespace reticle::watch
