#include "drivers/camera/usb.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/videodev2.h>
#include <opencv2/videoio.hpp>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/base/refusal.hpp"
#include "drivers/camera/cameras.hpp"

namespace reticle {
namespace camera {
namespace {

namespace fs = std::filesystem;

/// Asks the device itself, because OpenCV does not say why one will not open.
std::string name_of_camera(const std::string& device) {
    const int file = ::open(device.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file < 0 && errno == EACCES) {
        throw Refusal(tr("No permission to use {}. Join the group 'video'.", device));
    }
    if (file < 0) throw Refusal(tr("No camera is plugged in at {}.", device));
    v4l2_capability about{};
    const bool answered = ::ioctl(file, VIDIOC_QUERYCAP, &about) == 0;
    ::close(file);
    // Most webcams make a second device that carries only metadata.
    if (!answered || (about.device_caps & V4L2_CAP_VIDEO_CAPTURE) == 0) {
        throw Refusal(tr("{} is not a camera. Choose another.", device));
    }
    return reinterpret_cast<const char*>(about.card);
}

class UsbFeed final : public Feed {
public:
    explicit UsbFeed(const std::string& device) : name_(name_of_camera(device)) {
        if (!capture_.open(device, cv::CAP_V4L2)) throw lost();
        // These are wishes: a camera that cannot meet one keeps its own setting.
        capture_.set(cv::CAP_PROP_FOURCC, cv::VideoWriter::fourcc('M', 'J', 'P', 'G'));
        capture_.set(cv::CAP_PROP_FRAME_WIDTH, 640);
        capture_.set(cv::CAP_PROP_FRAME_HEIGHT, 480);
        capture_.set(cv::CAP_PROP_BUFFERSIZE, 1);
    }

    cv::Mat next() override {
        cv::Mat picture;
        if (!capture_.grab()) throw lost();
        capture_.retrieve(picture);  // a garbled frame leaves it empty
        return picture;
    }

private:
    Refusal lost() const {
        return Refusal(
            tr("{} gives no picture. Is it unplugged, or used by another program?", name_));
    }

    std::string name_;
    cv::VideoCapture capture_;
};

std::vector<fs::path> entries_of(const fs::path& folder) {
    std::error_code absent;
    std::vector<fs::path> paths(fs::directory_iterator(folder, absent), {});
    std::ranges::sort(paths);
    return paths;
}

/// A camera that is plugged in again may get another number, but keeps this name.
fs::path lasting_name(const fs::path& device) {
    for (const fs::path& link : entries_of("/dev/v4l/by-id")) {
        std::error_code gone;
        if (fs::canonical(link, gone) == device) return link;
    }
    return device;
}

}  // namespace

std::unique_ptr<Feed> open_usb(const std::string& device) {
    return std::make_unique<UsbFeed>(device);
}

}  // namespace camera

std::vector<CameraChoice> list_cameras() {
    std::vector<CameraChoice> cameras;
    for (const std::filesystem::path& device : camera::entries_of("/dev")) {
        if (!device.filename().string().starts_with("video")) continue;
        try {
            cameras.push_back({camera::lasting_name(device), camera::name_of_camera(device)});
        } catch (const Refusal&) {
            continue;  // not one that could be chosen
        }
    }
    return cameras;
}

}  // namespace reticle
