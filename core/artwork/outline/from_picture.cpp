// A silhouette's edge is where its ink is at half strength. A drawn line's is the line's middle.
#include <opencv2/imgproc.hpp>

#include "core/artwork/outline/marker.hpp"
#include "core/artwork/outline/sources.hpp"
#include "core/artwork/outline/trace.hpp"
#include "core/geometry/region.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle::artwork {
namespace {

constexpr double least_size_px = 30;
constexpr double least_hole_px = 5;
constexpr double widest_line_px = 6;
constexpr double faintest_ink = 20;

double median_under(const cv::Mat& grey, const cv::Mat& mask) {
    std::vector<cv::Point> points;
    cv::findNonZero(mask, points);
    return vision::median_of(points, [&](cv::Point at) { return grey.at<uchar>(at); });
}

/// How strong the ink is along its edges, and well inside them.
struct Strength {
    double edge = 0;
    double fill = 0;

    /// A faint fill counts as ground, and the level is kept clear of any that does not.
    double level() const {
        return std::max(faintest_ink,
                        fill > 0.375 * edge ? std::min(edge / 2, 0.7 * fill) : edge / 2);
    }
};

Strength strength_of(const cv::Mat& ink, const cv::Mat& hidden) {
    const cv::Mat inked = ink > faintest_ink;
    cv::Mat inner;
    cv::Mat strongest;
    cv::erode(inked, inner, cv::Mat::ones(7, 7, CV_8U));
    cv::dilate(ink, strongest, cv::Mat::ones(5, 5, CV_8U));
    return {median_under(strongest, inked & ~inner & ~hidden), median_under(ink, inner & ~hidden)};
}

/// A bold fill with a bolder line round it has been traced to the outside of that line.
Contours without_rim(const Contours& piece, const cv::Mat& ink, Strength strength) {
    if (strength.fill < strength.level() || strength.edge < 1.15 * strength.fill) return piece;
    double perimeter = 0;
    for (const Contour& edge : piece) perimeter += length_of(edge);
    const double width = cv::countNonZero(ink > (strength.edge + strength.fill) / 2) / perimeter;
    return width < widest_line_px ? offset(piece, -width / 2, Corners::sharp) : piece;
}

double size_of(const Contour& contour) {
    const Vec2 size = bounds_of({contour}).size();
    return std::min(size.x, size.y);
}

/// The mean width of the ink that `edges` bound: the first of them, and those directly in it.
double ink_width(const Contours& edges) {
    double area = 0;
    double length = 0;
    for (const Contour& edge : edges) {
        area += area_of(edge);
        length += length_of(edge);
    }
    return 2 * area / length;
}

/// From a line's outer edge. Going in too far and coming back drops centre lines that stick out.
Contours middle_of(const Contour& edge, double width) {
    Contours middle = offset(offset({edge}, -width, Corners::sharp), width / 2, Corners::sharp);
    middle.resize(std::min<std::size_t>(middle.size(), 1));
    return middle;
}

/// Without the points that add less than a twentieth of a pixel.
Contour thinned(const Contour& contour) {
    std::vector<cv::Point2f> points(contour.points.size());
    std::ranges::transform(contour.points, points.begin(),
                           [](Vec2 at) { return cv::Point2d(at.x, at.y); });
    std::vector<cv::Point2f> kept;
    cv::approxPolyDP(points, kept, 0.05, true);
    Contour result{std::vector<Vec2>(kept.size())};
    std::ranges::transform(kept, result.points.begin(),
                           [](cv::Point2f at) { return Vec2{at.x, at.y}; });
    return result;
}

/// The outside, and then its holes. `edges` are in order of area, the largest first.
Contours piece_among(const Contours& edges) {
    Contours ink{edges[0]};
    Contours islands;
    for (std::size_t i = 1; i < edges.size(); ++i) {
        if (encloses(edges[0], edges[i].points[0]))
            (area_of(edges[i]) < 0 ? ink : islands).push_back(edges[i]);
    }
    Contours all = ink;
    all.insert(all.end(), islands.begin(), islands.end());
    const double width = ink_width(all);
    const bool in_line =
        ink.size() > 1 && width < std::max(widest_line_px, 0.02 * size_of(edges[0]));

    Contours piece = in_line ? middle_of(edges[0], width) : united({edges[0]});
    if (piece.empty()) return piece;
    piece.resize(1);
    Contours holes;
    for (const Contour& edge : in_line ? islands : Contours(ink.begin() + 1, ink.end())) {
        for (const Contour& hole : in_line ? middle_of(edge, width) : Contours{reversed(edge)})
            holes.push_back(hole);
    }
    for (const Contour& hole : united(holes)) {
        if (area_of(hole) > 0 && size_of(hole) >= least_hole_px) piece.push_back(reversed(hole));
    }
    return piece;
}

}  // namespace

Outline outline_in_picture(const cv::Mat& bgr) {
    constexpr std::size_t most_edges = 5000;
    const cv::Mat ink = ink_in(bgr);
    const Marker marker = find_marker(bgr, ink);
    const Strength strength = strength_of(ink, marker.hides);
    Contours edges = trace_level(ink, strength.level());
    std::erase_if(edges, [](const Contour& edge) { return edge.points.size() < 12; });
    if (edges.size() > most_edges) throw Refusal(tr("The picture must show one plain shape."));
    edges = bridged(edges, marker.hides);
    for (Contour& edge : edges) edge = thinned(edge);
    std::ranges::sort(edges, std::greater(), [](const Contour& edge) { return area_of(edge); });

    const Contours piece =
        edges.empty() ? edges : without_rim(piece_among(edges), ink & ~marker.hides, strength);
    // The edge of a line that does not close runs up one side of it and back down the other.
    const auto sprawls = [&](const Contour& edge) {
        return size_of(edge) > 1.2 * size_of(piece[0]) + 10;
    };
    if (piece.empty() || size_of(piece[0]) < least_size_px ||
        ink_width({piece[0]}) < widest_line_px || std::ranges::any_of(edges, sprawls))
        throw Refusal(tr("The picture must show one plain shape."));
    const Box2 bounds = bounds_of(piece);
    const Box2 frame{{0.5, 0.5}, {bgr.cols - 1.5, bgr.rows - 1.5}};
    if (!frame.contains(bounds.min) || !frame.contains(bounds.max))
        throw Refusal(
            tr("The picture must show the whole shape, with a plain ground all round it."));
    return {mapped(piece, Affine::scaling({1, -1}) * Affine::shifting(-marker.origin_px)), false};
}

}  // namespace reticle::artwork
