// What the rest of Reticle knows of a camera.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <opencv2/core/mat.hpp>

#include "core/machine/clock.hpp"

namespace reticle {

struct Frame {
    cv::Mat picture;           ///< 8-bit BGR; shared between threads, so never written again
    Seconds arrived = 0;       ///< it was exposed earlier, by the camera's lag
    std::uint64_t number = 0;  ///< rises with every frame, across reconnections too
};

/// Any thread may call these, and neither waits for the device.
class Camera {
public:
    virtual ~Camera() = default;
    /// The newest frame, or nothing while the camera is not live: a stale frame is never given.
    virtual std::optional<Frame> latest() = 0;
    /// Why there is no picture, in words for the operator; empty while live.
    virtual std::string trouble() const = 0;
};

}  // namespace reticle
