#include "drivers/camera/cameras.hpp"

#include "core/base/refusal.hpp"
#include "drivers/camera/live_camera.hpp"
#include "drivers/camera/mjpeg.hpp"
#include "drivers/camera/usb.hpp"

namespace reticle {

std::unique_ptr<Camera> open_camera(const std::string& address, const Clock& clock) {
    if (const std::optional<camera::HttpAddress> http = camera::parse_http_address(address)) {
        return camera::keep_live([http] { return camera::open_mjpeg(*http); }, clock);
    }
    const bool is_number =
        !address.empty() && address.find_first_not_of("0123456789") == std::string::npos;
    if (is_number || address.starts_with("/dev/")) {
        const std::string device = is_number ? "/dev/video" + address : address;
        return camera::keep_live([device] { return camera::open_usb(device); }, clock);
    }
    // The address is not quoted: it may hold a password.
    throw Refusal(
        tr("That is not a camera's address. Give a device such as /dev/video0, or a stream such as "
           "http://192.168.1.20:8080/video (not https or rtsp)."));
}

}  // namespace reticle
