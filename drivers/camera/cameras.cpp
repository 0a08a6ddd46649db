#include "drivers/camera/cameras.hpp"

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "drivers/camera/live_camera.hpp"
#include "drivers/camera/mjpeg.hpp"
#include "drivers/camera/usb.hpp"

namespace reticle {

std::unique_ptr<Camera> open_camera(const std::string& address, const Clock& clock) {
    if (const std::optional<camera::HttpAddress> http = camera::parse_http_address(address)) {
        return camera::keep_live([http] { return camera::open_mjpeg(*http); }, clock);
    }
    if (const std::optional<camera::UsbAddress> usb = camera::parse_usb_address(address)) {
        return camera::keep_live([usb] { return camera::open_usb(*usb); }, clock);
    }
    // The address is not quoted: it may hold a password.
    throw Refusal(
        tr("That is not a camera's address. Give a device such as /dev/video0, or a stream such as "
           "http://192.168.1.20:8080/video (not https or rtsp)."));
}

std::string with_picture_size(const std::string& address, cv::Size size) {
    const std::optional<camera::UsbAddress> usb = camera::parse_usb_address(address);
    return usb ? fmt::format("{}:{}x{}", usb->device, size.width, size.height) : address;
}

}  // namespace reticle
