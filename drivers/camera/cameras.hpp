// Real cameras: USB, and MJPEG over HTTP as phone apps serve it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/machine/camera.hpp"

namespace reticle {

/// `address` is a device ("/dev/video0", just "0", or "0:1280x720") or an "http://" address.
/// Returns at once; the camera connects, and reconnects, on its own thread. Refuses an address of
/// neither form.
std::unique_ptr<Camera> open_camera(const std::string& address, const Clock& clock);

/// The address that asks a USB camera for that size. A stream's stays: its size is set at its end.
std::string with_picture_size(const std::string& address, cv::Size size);

struct CameraChoice {
    std::string address;
    std::string name;
};

/// The USB cameras that are plugged in.
std::vector<CameraChoice> list_cameras();

}  // namespace reticle
