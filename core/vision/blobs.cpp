// Just inside any edge lies a band that is darker, or lighter, than the mean of its neighbourhood,
// however the light falls. The band of a mark, filled or outlined, has the mark's outline.
#include "core/vision/blobs.hpp"

#include <array>

#include <opencv2/imgproc.hpp>

#include "core/vision/patches.hpp"

namespace reticle::vision {
namespace {

// Each level of the pyramid is searched for blobs of these sizes, in its own pixels. They overlap:
// a fine level parts a mark from its neighbours, and a coarse one lifts it out of the noise.
constexpr double least_size = 7;
constexpr double most_size = 120;

constexpr int neighbourhood = 11;
constexpr int relief_per_grey = 8;  // keeps fractions of a grey level in eight bits
constexpr int level_ground = 128;

/// How far each pixel stands above or below its neighbourhood, about `level_ground`.
Grey relief_of(const Grey& grey) {
    // In strips, which stay in the cache: fresh memory for whole frames of sums can cost more than
    // the sums do. A filter reads the rows beyond its strip, so there are no seams.
    constexpr int strip_rows = 60;
    Grey relief(grey.size());
    cv::Mat near;
    cv::Mat wide;
    for (int y = 0; y < grey.rows; y += strip_rows) {
        const cv::Range strip(y, std::min(y + strip_rows, grey.rows));
        cv::boxFilter(grey.rowRange(strip), near, CV_16U, {3, 3}, {-1, -1}, false);
        cv::boxFilter(grey.rowRange(strip), wide, CV_16U, {neighbourhood, neighbourhood}, {-1, -1},
                      false);
        cv::addWeighted(near, relief_per_grey / 9.0, wide,
                        -relief_per_grey / double{neighbourhood * neighbourhood}, level_ground,
                        relief.rowRange(strip), CV_8U);
    }
    return relief;
}

/// The least relief that is not noise. It is judged by the quietest third of the picture, so that
/// a page full of print does not pass for a noisy one.
int least_relief(const Grey& relief) {
    std::array<int, level_ground + 1> counts{};
    int total = 0;
    for (int y = 0; y < relief.rows; y += 3) {
        for (int x = 0; x < relief.cols; x += 3, ++total) {
            ++counts[static_cast<std::size_t>(std::abs(relief(y, x) - level_ground))];
        }
    }
    std::size_t quiet = 0;
    for (int seen = counts[0]; seen < total / 3;) seen += counts[++quiet];
    return std::clamp(5 * static_cast<int>(quiet), 3 * relief_per_grey / 2, 5 * relief_per_grey);
}

/// The shapes that a band could be. Its hull is judged, so that a gap in it does no harm.
std::vector<Outline> outlines_of(const Patch& band) {
    std::vector<cv::Point> hull;
    cv::convexHull(band, hull);
    const cv::RotatedRect box = cv::minAreaRect(hull);
    const auto [narrow, wide] = std::minmax(box.size.width, box.size.height);
    // Above any `most_aspect` that is asked for: the verdict judges that, on a better measure.
    if (narrow < least_size - 1 || wide > 1.45 * narrow + 1) return {};

    const double area = cv::contourArea(hull);
    const double fill = area / box.size.area();  // 0.785 for a circle, 1 for a square
    const double doubt = 1.5 / narrow;
    const Vec2 centre{box.center.x, box.center.y};
    std::vector<Outline> outlines;
    if (fill > 0.72 - doubt && fill < 0.84 + doubt) {
        outlines.push_back({MarkShape::circle, centre, std::sqrt(area / pi) + 0.5});
    }
    if (fill > 0.92 - doubt) {
        outlines.push_back(
            {MarkShape::square, centre, (narrow + wide) / 4 + 0.5, direction(radians(box.angle))});
    }
    return outlines;
}

void add_blobs(const Grey& grey, int level, double least, double most, std::vector<Blob>& blobs) {
    const Grey relief = relief_of(grey);
    const int faint = least_relief(relief);
    // The bold cut parts a mark from print that blur has joined to it.
    for (const int cut : {faint, std::min(5 * faint, 100)}) {
        for (const Ink ink : {Ink::dark, Ink::light}) {
            const cv::Mat mask =
                ink == Ink::dark ? relief < level_ground - cut : relief > level_ground + cut;
            for (const Patch& band : patches_in(mask, least, most * std::numbers::sqrt2)) {
                for (const Outline& outline : outlines_of(band)) {
                    if (outline.size() < least || outline.size() > most) continue;
                    blobs.push_back({outline.halved(-level), ink});
                }
            }
        }
    }
}

}  // namespace

std::vector<Blob> find_blobs(const Pyramid& pyramid, double least_px, double most_px) {
    constexpr double slack = 3;  // blur moves a band's border this far from the mark's size
    std::vector<Blob> blobs;
    for (int level = 0; level < pyramid.levels(); ++level) {
        const double least = std::max(least_size, std::ldexp(least_px, -level) - slack);
        const double most = std::min(most_size, std::ldexp(most_px, -level) + slack);
        if (least < most) add_blobs(pyramid[level], level, least, most, blobs);
    }
    return blobs;
}

}  // namespace reticle::vision
