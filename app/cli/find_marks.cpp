// reticle find marks: every whole mark of one shape and size in a picture file.
#include <bit>
#include <chrono>

#include <fmt/core.h>
#include <opencv2/core/utils/logger.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "app/cli/commands.hpp"
#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/vision/marks.hpp"
#include "core/vision/picture_header.hpp"

namespace reticle::cli {
namespace {

using vision::PictureHeader;
using vision::SeenMark;

constexpr std::size_t most_file_bytes = std::size_t{256} << 20U;
constexpr double most_megapixels = 64;
constexpr double least_size_px = 10;

void check_size(const std::string& name, std::int64_t width, std::int64_t height) {
    if (static_cast<double>(width) * static_cast<double>(height) <= most_megapixels * 1e6) return;
    throw Refusal(fmt::format("{} is {} x {} pixels; the limit is {} megapixels. Scale it down.",
                              name, width, height, most_megapixels));
}

/// Empty if the bytes are no picture.
cv::Mat decode(std::string& file, PictureHeader::Format format) {
    cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
    // "Unchanged" keeps depth and alpha, but would not turn a photo upright as viewers do.
    const bool photo = format == PictureHeader::Format::jpeg;
    try {
        return cv::imdecode(cv::Mat(1, static_cast<int>(file.size()), CV_8U, file.data()),
                            photo ? cv::IMREAD_GRAYSCALE : cv::IMREAD_UNCHANGED);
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
    cv::Mat alpha;
    cv::Mat grey;
    cv::extractChannel(picture, alpha, picture.channels() - 1);
    if (picture.channels() == 4) {
        cv::cvtColor(picture, grey, cv::COLOR_BGRA2GRAY);
    } else {
        cv::extractChannel(picture, grey, 0);
    }
    const bool light = cv::mean(grey, alpha)[0] > 127;
    return grey.mul(alpha, 1.0 / 255) + (255 - alpha) * (light ? 0 : 1);
}

cv::Mat read_picture(const std::filesystem::path& path) {
    const std::string name = path.string();
    std::string file = read_file(path, most_file_bytes);
    const PictureHeader header = vision::read_picture_header(file);
    check_size(name, header.width, header.height);
    if (header.cut_short) throw Refusal(name + " is cut short. Copy or save it again.");

    const cv::Mat picture = decode(file, header.format);
    if (picture.empty()) {
        throw Refusal(name + " is damaged, or is not a picture. Save it as JPEG or PNG.");
    }
    check_size(name, picture.cols, picture.rows);
    return without_alpha(in_eight_bits(picture));
}

std::string name_of(MarkShape shape) {
    return shape == MarkShape::circle ? "circle" : "square";
}

/// Most often the size or the scale was mistyped, so name what is there.
std::string why_none(const cv::Mat& picture, const FindMarksOptions& options) {
    const double size_px = options.size / options.mm_per_px;
    const std::string none = fmt::format("No whole {:g} mm {} ({:.0f} px) is in the picture.",
                                         options.size, name_of(options.shape), size_px);
    if (size_px < least_size_px || size_px > std::min(picture.rows, picture.cols)) {
        return fmt::format("{} A mark needs {} px or more, and must fit in the {} x {} px frame.",
                           none, least_size_px, picture.cols, picture.rows);
    }
    const std::vector<SeenMark> others = vision::find_any_marks(picture);
    if (others.empty()) return none + " Check the focus and the light, and avoid glare.";
    return fmt::format("{} There is a {:.3g} mm {}: check --shape, --size and --mm-per-px.", none,
                       others[0].size_px * options.mm_per_px, name_of(others[0].shape));
}

double rounded(double value) {
    return std::round(value * 1e4) / 1e4 + 0.0;  // adding zero turns -0 into 0
}

void add_mark(Report& report, const SeenMark& mark, double mm_per_px) {
    const double size = mark.size_px * mm_per_px;
    report.json["marks"].push_back({{"x_px", rounded(mark.centre_px.x)},
                                    {"y_px", rounded(mark.centre_px.y)},
                                    {"size", rounded(size)},
                                    {"angle", rounded(mark.angle)},
                                    {"score", rounded(mark.score)}});
    const std::string turn =
        mark.shape == MarkShape::square ? fmt::format(", turned {:.2f} degrees", mark.angle) : "";
    report.text +=
        fmt::format("{:.3f} mm {} at {:.2f}, {:.2f} px{}, score {:.2f}\n", size,
                    name_of(mark.shape), mark.centre_px.x, mark.centre_px.y, turn, mark.score);
}

}  // namespace

Report find_marks(const FindMarksOptions& options) {
    const cv::Mat picture = read_picture(options.image);
    const auto start = std::chrono::steady_clock::now();
    const std::vector<SeenMark> marks =
        vision::find_marks(picture, options.shape, options.size / options.mm_per_px);
    const std::chrono::duration<double, std::milli> taken =
        std::chrono::steady_clock::now() - start;

    Report report{.json = {{"marks", Json::array()}, {"milliseconds", rounded(taken.count())}}};
    for (const SeenMark& mark : marks) add_mark(report, mark, options.mm_per_px);
    if (marks.empty()) {
        const std::string why = why_none(picture, options);
        report.json["error"] = why;
        report.text = why + "\n";
    }
    return report;
}

}  // namespace reticle::cli
