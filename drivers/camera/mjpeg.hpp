// MJPEG over HTTP. The stream is read here, not by VideoCapture, which hands over every picture
// in turn: this way only the newest is decoded, and a lost phone is noticed at once.
#pragma once

#include "drivers/camera/feed.hpp"
#include "drivers/camera/http_address.hpp"

namespace reticle::camera {

std::unique_ptr<Feed> open_mjpeg(const HttpAddress& address);

}  // namespace reticle::camera
