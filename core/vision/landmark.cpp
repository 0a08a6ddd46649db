#include "core/vision/landmark.hpp"

#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/patch_match.hpp"

namespace reticle::vision {
namespace {

constexpr int side = 4 * PatchMatch::cell_side + 2 * PatchMatch::margin;
constexpr int near_reach = 5;
constexpr int far_reach = 120;
constexpr int white = 248;

cv::Mat1b grey_of(const cv::Mat& picture, cv::Rect part) {
    cv::Mat1b grey;
    if (picture.channels() == 1)
        picture(part).copyTo(grey);
    else
        cv::cvtColor(picture(part), grey, cv::COLOR_BGR2GRAY);
    return grey;
}

cv::Rect grown(cv::Rect box, int by, const cv::Mat& picture) {
    return (box - cv::Point{by, by} + cv::Size{2 * by, 2 * by}) & cv::Rect{{}, picture.size()};
}

double burnt_share(const cv::Mat1b& grey) {
    return cv::countNonZero(grey > white) / static_cast<double>(grey.total());
}

/// `grey`, cut off at the level that `share` of `sample` is brighter than.
cv::Mat1b burnt(const cv::Mat1b& grey, const cv::Mat1b& sample, double share) {
    cv::Mat1b cut;
    cv::min(grey, quantile({sample.begin(), sample.end()}, 1 - share), cut);
    return cut;
}

/// A landmark, ready to be looked for in one picture.
class Search {
public:
    Search(const cv::Mat& picture, const Landmark& landmark)
        : picture_(picture),
          square_(cv::Mat(landmark.grey).reshape(1, landmark.side)),
          home_(cvRound(landmark.pixel.x - (landmark.side - 1) / 2.0),
                cvRound(landmark.pixel.y - (landmark.side - 1) / 2.0), landmark.side,
                landmark.side),
          match_(square_) {}

    /// The shift, if it is within a pixel or two of `guess`.
    std::optional<Vec2> from(cv::Point guess) const {
        const cv::Rect box = home_ + guess;
        if (grown(box, 0, picture_) != box) return std::nullopt;
        const cv::Rect part = grown(box, PatchMatch::slack, picture_);
        const cv::Mat1b grey = grey_of(picture_, part);
        const cv::Point corner = box.tl() - part.tl();
        const cv::Mat1b seen = grey({corner, box.size()});
        const double then = burnt_share(square_);
        const double now = burnt_share(seen);
        std::optional<Vec2> shift;
        // Burning out moves every edge towards its dark side, so both must have it alike.
        if (const double share = std::max(then, now); std::abs(now - then) > 0.1)
            shift = PatchMatch(burnt(square_, square_, share))
                        .shift_in(burnt(grey, seen, share), corner);
        if (!shift) shift = match_.shift_in(grey, corner);
        if (!shift) return std::nullopt;
        return *shift + Vec2{1.0 * guess.x, 1.0 * guess.y};
    }

    /// The whole shifts at which it looks most alike, best first.
    std::vector<cv::Point> guesses(int reach, int count) const {
        const cv::Rect part = grown(home_, reach, picture_);
        if (part.width < home_.width || part.height < home_.height) return {};
        cv::Mat1f likeness;
        cv::matchTemplate(without_light(grey_of(picture_, part)), without_light(square_), likeness,
                          cv::TM_CCOEFF_NORMED);
        std::vector<cv::Point> found;
        while (std::ssize(found) < count) {
            double best = 0;
            cv::Point at;
            cv::minMaxLoc(likeness, nullptr, &best, nullptr, &at);
            if (best < 0.3) break;
            found.push_back(at + part.tl() - home_.tl());
            cv::circle(likeness, at, 3, 0, cv::FILLED);
        }
        return found;
    }

    std::optional<Vec2> within(int reach, int tries) const {
        for (const cv::Point guess : guesses(reach, tries))
            if (const auto shift = from(guess)) return shift;
        return std::nullopt;
    }

private:
    static cv::Mat1f without_light(const cv::Mat1b& grey) {
        cv::Mat1f fine;
        cv::Mat1f coarse;
        cv::boxFilter(grey, fine, CV_32F, {3, 3});
        cv::boxFilter(grey, coarse, CV_32F, {13, 13});
        fine -= coarse;
        return fine;
    }

    const cv::Mat& picture_;
    cv::Mat1b square_;
    cv::Rect home_;
    PatchMatch match_;
};

bool is_whole(const Landmark& landmark) {
    return landmark.side > 0 &&
           std::ssize(landmark.grey) == std::int64_t{landmark.side} * landmark.side;
}

}  // namespace

Landmark learn_landmark(const cv::Mat& picture, Vec2 tap) {
    constexpr int border = near_reach + PatchMatch::slack;
    const Box2 frame{{}, {1.0 * picture.cols, 1.0 * picture.rows}};
    if (!frame.contains(tap) || std::min(picture.cols, picture.rows) < side + 2 * border)
        throw Refusal(tr("That is outside the picture. Tap something in it that never moves."));
    const auto start = [&](double middle, int size) {
        return std::clamp(cvRound(middle - (side - 1) / 2.0), border, size - side - border);
    };
    const cv::Rect box{start(tap.x, picture.cols), start(tap.y, picture.rows), side, side};
    const cv::Mat1b square = grey_of(picture, box);

    const Vec2 detail = PatchMatch(square).detail();
    if (detail.y < 45)
        throw Refusal(
            tr("That place is too plain to show whether the camera has moved. Tap a "
               "screw, a corner or a label that never moves."));
    if (detail.x < 45 || detail.x < 0.2 * detail.y)
        throw Refusal(
            tr("The camera could slide along that edge unnoticed. Tap a screw, a corner "
               "or a label that never moves."));
    return {
        {box.x + (side - 1) / 2.0, box.y + (side - 1) / 2.0}, side, {square.begin(), square.end()}};
}

std::optional<Vec2> landmark_shift(const cv::Mat& picture, const Landmark& landmark) {
    if (!is_whole(landmark)) return std::nullopt;
    const Search search(picture, landmark);
    if (const auto shift = search.from({})) return shift;
    return search.within(near_reach, 1);
}

std::optional<Vec2> seek_landmark(const cv::Mat& picture, const Landmark& landmark) {
    if (!is_whole(landmark)) return std::nullopt;
    // First where it was: a row of like screws must not pass for a move.
    if (const auto shift = landmark_shift(picture, landmark)) return shift;
    return Search(picture, landmark).within(far_reach, 4);
}

}  // namespace reticle::vision
