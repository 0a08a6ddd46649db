// A Video4Linux camera's settings, by their V4L2_CID numbers.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace reticle::camera {

class Controls {
public:
    /// ioctl(2) on the device.
    using Ioctl = std::function<int(unsigned long request, void* argument)>;

    explicit Controls(Ioctl ioctl) : ioctl_(std::move(ioctl)) {}

    /// Nothing if the camera lacks it.
    std::optional<int> get(std::uint32_t id) const;
    /// Whether the camera accepted it. It may have rounded it, or even ignored it.
    bool set(std::uint32_t id, int value) const;

private:
    bool ask(unsigned long request, void* argument) const;

    Ioctl ioctl_;
};

}  // namespace reticle::camera
