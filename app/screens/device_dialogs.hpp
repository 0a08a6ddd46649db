// Choosing the controller and the camera, and the controller's own settings.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

Dialog controller_dialog(const Context& context);
/// Asks each USB port what is on it, which restarts most boards.
Dialog search_dialog();
Dialog firmware_dialog();
using UseAddress = std::function<void(Context&, const std::string& address)>;
/// The cameras that are plugged in, to be opened at `usb_size`, or a typed address.
Dialog address_dialog(const std::string& old, std::optional<cv::Size> usb_size,
                      const UseAddress& use);
Dialog camera_dialog(const Profile& profile);
Dialog sheets_dialog(const Context& context);

}  // namespace reticle::screens
