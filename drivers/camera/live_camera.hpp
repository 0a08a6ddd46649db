// Keeps a camera connected, on a thread of its own, and holds only its newest picture.
#pragma once

#include "core/machine/camera.hpp"
#include "drivers/camera/feed.hpp"

namespace reticle::camera {

/// `open` may outlive the camera, so it must own what it uses. `clock` need not.
std::unique_ptr<Camera> keep_live(OpenFeed open, const Clock& clock);

}  // namespace reticle::camera
