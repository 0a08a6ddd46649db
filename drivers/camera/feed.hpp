// One connection to one camera. It is used by a single thread, and is replaced once it fails.
#pragma once

#include <functional>
#include <memory>

#include <opencv2/core/mat.hpp>

#include "drivers/camera/controls.hpp"

namespace reticle::camera {

class Feed {
public:
    virtual ~Feed() = default;
    /// Waits a little for a picture: 8-bit BGR in memory of its own, or empty if none came.
    /// Throws a Refusal once the camera is lost.
    virtual cv::Mat next() = 0;
    /// Null if the camera has none. They last as long as the feed.
    virtual const Controls* controls() const { return nullptr; }
};

/// Throws a Refusal if the camera cannot be reached.
using OpenFeed = std::function<std::unique_ptr<Feed>()>;

}  // namespace reticle::camera
