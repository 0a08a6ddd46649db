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

/// Which of a camera's automatics are frozen.
struct Locks {
    bool exposure = false;
    bool white_balance = false;
    bool focus = false;

    bool operator==(const Locks&) const = default;
};

/// Any thread may call these, and none waits for the device.
class Camera {
public:
    virtual ~Camera() = default;
    /// The newest frame, or nothing while the camera is not live: a stale frame is never given.
    virtual std::optional<Frame> latest() = 0;
    /// Why there is no picture, in words for the operator; empty while live.
    virtual std::string trouble() const = 0;

    /// Freezes the automatics once they have settled, or frees them, as far as the camera allows.
    virtual void lock(bool /*locked*/) {}
    /// What has really taken hold.
    virtual Locks locks() const { return {}; }
    /// Where the focus is frozen, in the camera's own units. Focus changes the lens, so a
    /// calibration holds at this value only.
    virtual std::optional<int> focus() const { return std::nullopt; }
    /// Freezes the focus at a value that `focus` once gave, until `lock(false)`.
    virtual void hold_focus(int /*value*/) {}
};

}  // namespace reticle
