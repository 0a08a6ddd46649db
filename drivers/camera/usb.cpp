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

/// The device itself, beside OpenCV's hold on it: OpenCV does not say why one will not open, nor
/// whether a setting took.
class Device {
public:
    explicit Device(const std::string& path)
        : path_(path), file_(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)) {
        if (file_ >= 0) return;
        if (errno == EACCES) {
            throw Refusal(tr("No permission to use {}. Join the group 'video'.", path));
        }
        throw Refusal(tr("No camera is plugged in at {}.", path));
    }
    ~Device() { ::close(file_); }
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    std::string camera_name() const {
        v4l2_capability about{};
        // Most webcams make a second device that carries only metadata.
        if (::ioctl(file_, VIDIOC_QUERYCAP, &about) != 0 ||
            (about.device_caps & V4L2_CAP_VIDEO_CAPTURE) == 0) {
            throw Refusal(tr("{} is not a camera. Choose another.", path_));
        }
        return reinterpret_cast<const char*>(about.card);
    }

    Controls controls() const {
        return Controls([file = file_](unsigned long request, void* argument) {
            return ::ioctl(file, request, argument);
        });
    }

private:
    std::string path_;
    int file_;
};

class UsbFeed final : public Feed {
public:
    explicit UsbFeed(const UsbAddress& address) : device_(address.device) {
        if (!capture_.open(address.device, cv::CAP_V4L2)) throw lost();
        // These are wishes: a camera that cannot meet one keeps its own setting. Uncompressed,
        // two cameras would not fit on one USB 2 bus.
        capture_.set(cv::CAP_PROP_FOURCC, cv::VideoWriter::fourcc('M', 'J', 'P', 'G'));
        capture_.set(cv::CAP_PROP_FRAME_WIDTH, address.size.width);
        capture_.set(cv::CAP_PROP_FRAME_HEIGHT, address.size.height);
        capture_.set(cv::CAP_PROP_BUFFERSIZE, 1);
    }

    cv::Mat next() override {
        cv::Mat picture;
        if (!capture_.grab()) throw lost();
        capture_.retrieve(picture);  // a garbled frame leaves it empty
        return picture;
    }

    const Controls* controls() const override { return &controls_; }

private:
    Refusal lost() const {
        return Refusal(
            tr("{} gives no picture. Is it unplugged, or used by another program?", name_));
    }

    Device device_;
    std::string name_ = device_.camera_name();
    Controls controls_ = device_.controls();
    cv::VideoCapture capture_;
};

std::vector<fs::path> entries_of(const fs::path& folder) {
    std::error_code absent;
    std::vector<fs::path> paths(fs::directory_iterator(folder, absent), {});
    std::ranges::sort(paths);
    return paths;
}

/// A camera that is plugged in again may get another number, but keeps its link in `folder`.
fs::path lasting_name(const fs::path& device, const fs::path& folder) {
    for (const fs::path& link : entries_of(folder)) {
        std::error_code gone;
        if (fs::canonical(link, gone) == device) return link;
    }
    return device;
}

bool is_number(const std::string& text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

/// Such as "1280x720".
std::optional<cv::Size> size_in(const std::string& text) {
    const auto side = [](const std::string& digits) {
        return is_number(digits) && digits.size() <= 4 ? std::stoi(digits) : 0;
    };
    const std::size_t by = text.find('x');
    if (by == std::string::npos) return std::nullopt;
    const cv::Size size(side(text.substr(0, by)), side(text.substr(by + 1)));
    return size.empty() ? std::nullopt : std::optional(size);
}

}  // namespace

std::optional<UsbAddress> parse_usb_address(const std::string& text) {
    UsbAddress address{text};
    const std::size_t colon = text.rfind(':');
    if (const auto size =
            colon == std::string::npos ? std::nullopt : size_in(text.substr(colon + 1))) {
        address = {text.substr(0, colon), *size};
    }
    if (is_number(address.device)) address.device.insert(0, "/dev/video");
    return address.device.starts_with("/dev/") ? std::optional(address) : std::nullopt;
}

std::unique_ptr<Feed> open_usb(const UsbAddress& address) {
    return std::make_unique<UsbFeed>(address);
}

}  // namespace camera

std::vector<CameraChoice> list_cameras() {
    std::vector<CameraChoice> cameras;
    for (const std::filesystem::path& device : camera::entries_of("/dev")) {
        if (!device.filename().string().starts_with("video")) continue;
        try {
            cameras.push_back({device, camera::Device(device).camera_name()});
        } catch (const Refusal&) {
            continue;  // not one that could be chosen
        }
    }
    for (CameraChoice& choice : cameras) {
        // Two of one model often share a serial number, and then only their sockets tell them
        // apart.
        const bool twin = std::ranges::count(cameras, choice.name, &CameraChoice::name) > 1;
        choice.address =
            camera::lasting_name(choice.address, twin ? "/dev/v4l/by-path" : "/dev/v4l/by-id");
    }
    return cameras;
}

}  // namespace reticle
