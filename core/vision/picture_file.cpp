#include "core/vision/picture_file.hpp"

#include <bit>

#include <opencv2/core/utils/logger.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/vision/picture_header.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t most_file_bytes = std::size_t{256} << 20U;
constexpr double most_megapixels = 64;

void check_size(const std::string& name, std::int64_t width, std::int64_t height) {
    if (static_cast<double>(width) * static_cast<double>(height) <= most_megapixels * 1e6) return;
    throw Refusal(tr("{} is {} x {} pixels; the limit is {} megapixels. Scale it down.", name,
                     width, height, most_megapixels));
}

/// Empty if the bytes are no picture.
cv::Mat decode(std::string& file, PictureHeader::Format format, Hues hues) {
    cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
    // "Unchanged" keeps depth and alpha, but would not turn a photo upright as viewers do.
    const bool photo = format == PictureHeader::Format::jpeg;
    const int as_photo = hues == Hues::kept ? cv::IMREAD_COLOR : cv::IMREAD_GRAYSCALE;
    try {
        return cv::imdecode(cv::Mat(1, static_cast<int>(file.size()), CV_8U, file.data()),
                            photo ? as_photo : cv::IMREAD_UNCHANGED);
    } catch (const cv::Exception&) {
        return {};
    }
}

/// Cameras put 10 or 12 bits in a 16-bit file, so white is judged by the bits in use.
cv::Mat in_eight_bits(const cv::Mat& picture) {
    if (picture.depth() == CV_8U) return picture;
    double white = cv::norm(picture, cv::NORM_INF);
    if (picture.depth() == CV_16U) white = std::bit_ceil(static_cast<unsigned>(white) + 1) - 1;
    cv::Mat scaled;
    picture.convertTo(scaled, CV_8U, 255 / std::max(white, 1.0));
    return scaled;
}

/// What is transparent becomes white behind dark artwork, and black behind light.
cv::Mat without_alpha(const cv::Mat& picture) {
    if (picture.channels() % 2 != 0) return picture;
    std::vector<cv::Mat> planes;
    cv::split(picture, planes);
    const cv::Mat alpha = planes.back();
    planes.pop_back();
    const bool light = cv::mean(planes[planes.size() / 2], alpha)[0] > 127;  // by green, or grey
    for (cv::Mat& plane : planes)
        plane = plane.mul(alpha, 1.0 / 255) + (255 - alpha) * (light ? 0 : 1);
    cv::Mat opaque;
    cv::merge(planes, opaque);
    return opaque;
}

}  // namespace

cv::Mat read_picture(const std::filesystem::path& path, Hues hues) {
    const std::string name = path.string();
    std::string file = read_file(path, most_file_bytes);
    const PictureHeader header = read_picture_header(file);
    check_size(name, header.width, header.height);
    if (header.cut_short) throw Refusal(tr("{} is cut short. Copy or save it again.", name));

    cv::Mat picture = decode(file, header.format, hues);
    if (picture.empty()) {
        throw Refusal(tr("{} is damaged, or is not a picture. Save it as JPEG or PNG.", name));
    }
    check_size(name, picture.cols, picture.rows);
    picture = without_alpha(in_eight_bits(picture));
    if (hues == Hues::kept && picture.channels() == 1)
        cv::cvtColor(picture, picture, cv::COLOR_GRAY2BGR);
    return picture;
}

}  // namespace reticle::vision
