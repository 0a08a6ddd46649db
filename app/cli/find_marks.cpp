// reticle find marks: every whole mark of one shape and size in a picture file.
#include <chrono>

#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "app/cli/four_places.hpp"
#include "core/base/refusal.hpp"
#include "core/vision/marks.hpp"
#include "core/vision/picture_file.hpp"

namespace reticle::cli {
namespace {

using vision::SeenMark;

constexpr double least_size_px = 10;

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

void add_mark(Report& report, const SeenMark& mark, double mm_per_px) {
    const double size = mark.size_px * mm_per_px;
    report.json["marks"].push_back({{"x_px", four_places(mark.centre_px.x)},
                                    {"y_px", four_places(mark.centre_px.y)},
                                    {"size", four_places(size)},
                                    {"angle", four_places(mark.angle)},
                                    {"score", four_places(mark.score)}});
    const std::string turn =
        mark.shape == MarkShape::square ? fmt::format(", turned {:.2f} degrees", mark.angle) : "";
    report.text +=
        fmt::format("{:.3f} mm {} at {:.2f}, {:.2f} px{}, score {:.2f}\n", size,
                    name_of(mark.shape), mark.centre_px.x, mark.centre_px.y, turn, mark.score);
}

}  // namespace

Report find_marks(const FindMarksOptions& options) {
    const cv::Mat picture = vision::read_picture(options.image);
    const auto start = std::chrono::steady_clock::now();
    const std::vector<SeenMark> marks =
        vision::find_marks(picture, options.shape, options.size / options.mm_per_px);
    const std::chrono::duration<double, std::milli> taken =
        std::chrono::steady_clock::now() - start;

    Report report{.json = {{"marks", Json::array()}, {"milliseconds", four_places(taken.count())}}};
    for (const SeenMark& mark : marks) add_mark(report, mark, options.mm_per_px);
    if (marks.empty()) {
        const std::string why = why_none(picture, options);
        report.json["error"] = why;
        report.text = why + "\n";
    }
    return report;
}

}  // namespace reticle::cli
