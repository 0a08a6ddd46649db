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
cv::Mat decode(std::string& file, PictureHeader::Format format, int jpeg_flags) {
    cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
    // "Unchanged" keeps depth and alpha, but would not turn a photo upright as viewers do.
    const bool photo = format == PictureHeader::Format::jpeg;
    try {
        return cv::imdecode(cv::Mat(1, static_cast<int>(file.size()), CV_8U, file.data()),
                            photo ? jpeg_flags : cv::IMREAD_UNCHANGED);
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

struct Decoded {
    PictureHeader header;
    cv::Mat picture;
};

Decoded checked_and_decoded(std::string file, const std::string& name, int jpeg_flags) {
    const PictureHeader header = read_picture_header(file);
    check_size(name, header.width, header.height);
    if (header.cut_short) throw Refusal(tr("{} is cut short. Copy or save it again.", name));

    const cv::Mat picture = decode(file, header.format, jpeg_flags);
    if (picture.empty()) {
        throw Refusal(tr("{} is damaged, or is not a picture. Save it as JPEG or PNG.", name));
    }
    check_size(name, picture.cols, picture.rows);
    return {header, picture};
}

/// The decoder turns a JPEG or a TIFF itself, but not a PNG whose alpha is kept.
void turn_upright(cv::Mat& picture, int orientation) {
    if (picture.empty()) return;
    if (orientation >= 5) picture = picture.t();
    const int rest = (orientation - 1) % 4;
    if (rest > 0) cv::flip(picture, picture, rest == 1 ? 1 : rest == 2 ? -1 : 0);
}

}  // namespace

cv::Mat read_picture(const std::filesystem::path& path, Hues hues) {
    const int jpeg_flags = hues == Hues::kept ? cv::IMREAD_COLOR : cv::IMREAD_GRAYSCALE;
    cv::Mat picture = without_alpha(in_eight_bits(
        checked_and_decoded(read_file(path, most_file_bytes), path.string(), jpeg_flags).picture));
    if (hues == Hues::kept && picture.channels() == 1)
        cv::cvtColor(picture, picture, cv::COLOR_GRAY2BGR);
    return picture;
}

Scan read_scan(const std::filesystem::path& path) {
    return decode_scan(read_file(path, most_file_bytes), path.string());
}

Scan decode_scan(std::string file, const std::string& name) {
    const auto [header, picture] = checked_and_decoded(std::move(file), name, cv::IMREAD_ANYCOLOR);
    Scan scan{in_eight_bits(picture), {}, header.mm_per_px};
    if (const int channels = picture.channels(); channels % 2 == 0) {
        cv::extractChannel(scan.colour, scan.alpha, channels - 1);
        if (channels == 2) cv::extractChannel(scan.colour, scan.colour, 0);
        if (channels == 4) cv::cvtColor(scan.colour, scan.colour, cv::COLOR_BGRA2BGR);
        double least = 0;
        double most = 0;
        cv::minMaxLoc(scan.alpha, &least, &most);
        // A BMP's fourth byte is often just padding.
        if (least == 255 || (most == 0 && header.format == PictureHeader::Format::bmp))
            scan.alpha.release();
    } else if (header.clear_grey && channels == 1) {
        scan.alpha = picture != *header.clear_grey / (picture.depth() == CV_8U ? 257.0 : 1.0);
    }
    if (header.format == PictureHeader::Format::png) {
        turn_upright(scan.colour, header.orientation);
        turn_upright(scan.alpha, header.orientation);
    }
    if (scan.mm_per_px && header.orientation >= 5) std::swap(scan.mm_per_px->x, scan.mm_per_px->y);
    return scan;
}

}  // namespace reticle::vision
