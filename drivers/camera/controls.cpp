#include "drivers/camera/controls.hpp"

#include <cerrno>

#include <linux/videodev2.h>

namespace reticle::camera {

std::optional<int> Controls::get(std::uint32_t id) const {
    v4l2_control control{.id = id};
    return ask(VIDIOC_G_CTRL, &control) ? std::optional(control.value) : std::nullopt;
}

bool Controls::set(std::uint32_t id, int value) const {
    v4l2_control control{.id = id, .value = value};
    return ask(VIDIOC_S_CTRL, &control);
}

bool Controls::ask(unsigned long request, void* argument) const {
    while (ioctl_(request, argument) != 0) {
        if (errno != EINTR) return false;
    }
    return true;
}

}  // namespace reticle::camera
