#include "core/artwork/outline/marker.hpp"

#include <array>

#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle::artwork {
namespace {

using vision::median_of;

constexpr int least_ink = 24;
constexpr int least_tint = 50;

using Colours = std::vector<cv::Vec3b>;

cv::Scalar usual_of(const Colours& colours) {
    const auto median = [&](int channel) {
        return median_of(colours, [=](cv::Vec3b colour) { return colour[channel]; });
    };
    return {median(0), median(1), median(2)};
}

Colours border_of(const cv::Mat_<cv::Vec3b>& bgr) {
    Colours border;
    for (int x = 0; x < bgr.cols; ++x)
        border.insert(border.end(), {bgr(0, x), bgr(bgr.rows - 1, x)});
    for (int y = 0; y < bgr.rows; ++y)
        border.insert(border.end(), {bgr(y, 0), bgr(y, bgr.cols - 1)});
    return border;
}

/// A colour without its grey: its heading is the hue. Pure red is 255 long.
Vec2 chroma_of(const cv::Scalar& bgr) {
    return {bgr[2] - (bgr[0] + bgr[1]) / 2, (bgr[1] - bgr[0]) * std::numbers::sqrt3 / 2};
}

/// The hues of the shape's inside and of its edge. Each small square of the picture has one vote,
/// so that a long thin line outvotes a bold mark.
std::pair<Vec2, Vec2> shape_chromas(const cv::Mat& bgr, const cv::Mat& ink) {
    const int side = std::max(8, std::max(bgr.cols, bgr.rows) / 64);
    Colours all;
    Colours edge;
    for (int y = 0; y < bgr.rows; y += side) {
        for (int x = 0; x < bgr.cols; x += side) {
            const cv::Rect square = cv::Rect(x, y, side, side) & cv::Rect({}, bgr.size());
            double least = 0;
            double most = 0;
            cv::Point boldest;
            cv::minMaxLoc(ink(square), &least, &most, nullptr, &boldest);
            if (most < least_ink) continue;
            all.push_back(bgr(square).at<cv::Vec3b>(boldest));
            if (least < least_ink) edge.push_back(all.back());
        }
    }
    return {chroma_of(usual_of(all)), chroma_of(usual_of(edge))};
}

/// How far each pixel's hue is from any blend of ground, shape and grey.
cv::Mat_<uchar> tint_in(const cv::Mat_<cv::Vec3b>& bgr, const cv::Mat& ink) {
    const auto [inside, edge] = shape_chromas(bgr, ink);
    const std::array<Vec2, 4> known{Vec2{}, chroma_of(usual_of(border_of(bgr))), inside * 1.3,
                                    edge * 1.3};
    cv::Mat_<uchar> tint(bgr.size(), 0);
    for (int y = 0; y < bgr.rows; ++y) {
        for (int x = 0; x < bgr.cols; ++x) {
            if (x > 0 && bgr(y, x) == bgr(y, x - 1)) {
                tint(y, x) = tint(y, x - 1);
                continue;
            }
            const Vec2 chroma = chroma_of(bgr(y, x));
            double least = infinity;
            for (std::size_t i = 1; i < known.size(); ++i) {
                for (std::size_t j = 0; j < i; ++j)
                    least = std::min(least, distance_to_segment(chroma, known[i], known[j]));
            }
            tint(y, x) = cv::saturate_cast<uchar>(least);
        }
    }
    return tint;
}

struct Shaft {
    double row = 0;
    double length = 0;
};

/// The longest level stroke. An arrow's head is as wide on one side of it as on the other.
Shaft level_shaft(const cv::Mat_<uchar>& tint) {
    cv::Mat counts;
    cv::reduce(tint > least_tint, counts, 1, cv::REDUCE_SUM, CV_32S);
    cv::Point longest;
    cv::minMaxLoc(counts, nullptr, nullptr, nullptr, &longest);
    std::vector<double> middles;
    for (int x = 0; x < tint.cols; ++x) {
        if (tint(longest.y, x) <= least_tint) continue;
        cv::Range run(longest.y, longest.y + 1);
        while (run.start > 0 && tint(run.start - 1, x) > least_tint / 4) --run.start;
        while (run.end < tint.rows && tint(run.end, x) > least_tint / 4) ++run.end;
        const cv::Moments across = cv::moments(tint(run, cv::Range(x, x + 1)));
        middles.push_back(run.start + across.m01 / across.m00);
    }
    return {vision::quantile(middles, 0.5), static_cast<double>(middles.size())};
}

/// `tint` holds one mark and nothing else. Only arrows may be in two pieces.
std::optional<Vec2> origin_of(const cv::Mat_<uchar>& tint, bool in_one_piece) {
    const cv::Mat solid = tint > least_tint;
    const cv::Rect box = cv::boundingRect(solid);
    if (box.width > 2 * box.height || box.height > 2 * box.width || box.area() < 9)
        return std::nullopt;

    // Over the shape a mark may show more strongly than over the ground, or less.
    double boldest = 0;
    cv::minMaxLoc(tint, nullptr, &boldest);
    cv::Mat weight;
    cv::min(cv::Mat(tint - boldest / 4), boldest / 2, weight);
    const cv::Moments m = cv::moments(weight);
    const Vec2 middle = Vec2{m.m10, m.m01} / m.m00;
    cv::Mat turned;
    cv::warpAffine(solid, turned, cv::Matx23d(-1, 0, 2 * middle.x, 0, -1, 2 * middle.y),
                   solid.size());
    const bool symmetric = cv::countNonZero(solid & turned) > 0.85 * cv::countNonZero(solid);
    if (symmetric) return in_one_piece ? std::optional(middle) : std::nullopt;

    const Shaft across = level_shaft(tint);
    const Shaft upright = level_shaft(cv::Mat(tint.t()));
    const Vec2 meeting{upright.row, across.row};
    const bool slender = cv::countNonZero(solid) < 0.5 * box.area();
    const bool long_enough = across.length > 0.5 * box.width && upright.length > 0.5 * box.height;
    const bool right_and_up =
        meeting.x < box.x + 0.6 * box.width && meeting.y > box.y + 0.4 * box.height;
    return slender && long_enough && right_and_up ? std::optional(meeting) : std::nullopt;
}

cv::Mat grown(const cv::Mat& mask, int by) {
    cv::Mat result;
    cv::dilate(mask, result,
               cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * by + 1, 2 * by + 1}));
    return result;
}

}  // namespace

cv::Mat ink_in(const cv::Mat& bgr) {
    const Colours border = border_of(bgr);
    const cv::Scalar ground = usual_of(border);
    const auto plain = [&](const cv::Vec3b& colour) {
        return cv::norm(cv::Scalar(colour) - ground, cv::NORM_INF) < least_ink;
    };
    if (10 * std::ranges::count_if(border, plain) < 9 * std::ssize(border))
        throw Refusal(
            tr("The picture must show the whole shape, with a plain ground all round it."));
    cv::Mat difference;
    cv::absdiff(bgr, ground, difference);
    std::vector<cv::Mat> channels;
    cv::split(difference, channels);
    return cv::max(cv::Mat(cv::max(channels[0], channels[1])), channels[2]);
}

Marker find_marker(const cv::Mat& bgr, const cv::Mat& ink) {
    const cv::Mat tint = tint_in(bgr, ink);
    const cv::Mat solid = tint > least_tint;
    cv::Mat labels;
    cv::Mat_<int> stats;
    cv::Mat centres;
    const int count = cv::connectedComponentsWithStats(grown(solid, 2), labels, stats, centres);
    std::vector<std::pair<int, int>> by_area;
    for (int label = 1; label < count; ++label)
        by_area.emplace_back(stats(label, cv::CC_STAT_AREA), label);
    std::ranges::sort(by_area, std::greater());

    std::optional<Vec2> origin;
    if (count > 1) {
        // Much smaller patches are the axes' letters. Of like ones, each may be one arrow.
        const bool alone = count == 2 || 2 * by_area[1].first < by_area[0].first;
        cv::Mat mark = labels == by_area[0].second;
        if (!alone) mark |= labels == by_area[1].second;
        const cv::Rect box = cv::boundingRect(mark);
        const cv::Mat mark_tint = tint(box) & mark(box);
        origin = origin_of(mark_tint, alone);
        if (origin) origin = *origin + Vec2{1.0 * box.x, 1.0 * box.y};
    }
    if (!origin)
        throw Refusal(
            tr("The picture's origin is not marked. Mark it in colour with one dot or cross, or "
               "with arrows to the right and up."));
    return {*origin, grown(grown(solid, 3) & (tint > least_tint / 3.0), 2)};
}

}  // namespace reticle::artwork
