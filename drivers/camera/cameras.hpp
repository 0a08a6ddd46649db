// Real cameras: USB, and MJPEG over HTTP as phone apps serve it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/machine/camera.hpp"

namespace reticle {

/// `address` is a device ("/dev/video0", or just "0") or an "http://" address. Returns at once;
/// the camera connects, and reconnects, on its own thread. Refuses an address of neither form.
std::unique_ptr<Camera> open_camera(const std::string& address, const Clock& clock);

struct CameraChoice {
    std::string address;
    std::string name;
};

/// The USB cameras that are plugged in.
std::vector<CameraChoice> list_cameras();

}  // namespace reticle
