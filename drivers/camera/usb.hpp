// USB cameras, through Video4Linux.
#pragma once

#include <optional>
#include <string>

#include "drivers/camera/feed.hpp"

namespace reticle::camera {

struct UsbAddress {
    std::string device;
    cv::Size size{640, 480};  ///< to ask for
};

/// "/dev/video0" or "0", and then perhaps ":1280x720".
std::optional<UsbAddress> parse_usb_address(const std::string& text);

std::unique_ptr<Feed> open_usb(const UsbAddress& address);

}  // namespace reticle::camera
