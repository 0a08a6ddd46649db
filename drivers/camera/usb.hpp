// USB cameras, through Video4Linux.
#pragma once

#include <string>

#include "drivers/camera/feed.hpp"

namespace reticle::camera {

std::unique_ptr<Feed> open_usb(const std::string& device);

}  // namespace reticle::camera
