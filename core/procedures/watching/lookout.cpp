#include "core/procedures/watching/lookout.hpp"

#include <utility>

#include "core/base/words.hpp"
#include "core/vision/landmark.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/target.hpp"

namespace reticle {
namespace {

constexpr std::size_t glimpses_kept = 12;
constexpr std::size_t least_at_rest = 6;
/// A target that was seen this lately is looked for further along its way.
constexpr Seconds just_now = 0.2;
constexpr double reach = 24;
/// The whole picture costs too much to search in every frame.
constexpr Seconds search_period = 0.1;
constexpr Seconds count_period = 3;

/// A live picture never does, for its noise. A stream that has stuck would pass for a stalled
/// motor.
bool repeats(const cv::Mat& picture, const cv::Mat& before) {
    if (picture.size() != before.size()) return false;
    for (int row = 0; row < picture.rows; ++row) {
        if (!std::equal(picture.ptr(row), picture.ptr(row, picture.cols - 1), before.ptr(row)))
            return false;
    }
    return true;
}

}  // namespace

Lookout::Lookout(std::shared_ptr<Camera> camera, std::size_t which, WatchCamera setup, double bump)
    : camera_(std::move(camera)), which_(which), setup_(std::move(setup)), bump_(bump) {}

std::optional<watch::Glimpse> Lookout::look(
    const std::function<std::optional<Vec2>(Seconds)>& expected) {
    std::optional<Frame> frame = camera_ ? camera_->latest() : std::nullopt;
    if (!frame) blindness_ = Blindness::no_picture;
    if (!frame || frame->number == frame_.number) return std::nullopt;
    const Frame before = std::exchange(frame_, std::move(*frame));
    const watch::Moment moment = clock_.steady(frame_.arrived);

    const std::optional<WatchCalibration>& calibration = setup_.calibration;
    if (calibration && picture().size() != cv::Size(calibration->width, calibration->height)) {
        blindness_ = Blindness::other_size;
        return std::nullopt;
    }
    if (repeats(picture(), before.picture)) {
        blindness_ = Blindness::frozen;
        return std::nullopt;
    }
    const std::optional<Vec2> shift = camera_shift();
    if (!shift) return std::nullopt;
    blindness_ = Blindness::no_target;
    const std::optional<Vec2> pixel = follow(moment.time, expected(moment.time));
    if (!pixel) return std::nullopt;

    blindness_ = Blindness::none;
    glimpses_.push_back({moment, *pixel - *shift});
    if (glimpses_.size() > glimpses_kept) glimpses_.pop_front();
    return glimpses_.back();
}

bool Lookout::may_search() {
    if (frame_.arrived - searched_ < search_period) return false;
    searched_ = frame_.arrived;
    return true;
}

/// What is left of a shake or of warming up, which the target shares.
std::optional<Vec2> Lookout::camera_shift() {
    const std::optional<Vec2> shift = vision::landmark_shift(picture(), *setup_.landmark);
    if (shift && length(*shift) <= bump_) return shift;
    if (shift) {
        blindness_ = Blindness::bumped;
    } else if (blindness_ != Blindness::bumped && blindness_ != Blindness::no_landmark) {
        blindness_ = Blindness::no_landmark;  // likely a chip, and not worth a search yet
        searched_ = frame_.arrived + 0.3;
    } else if (may_search()) {
        const std::optional<Vec2> far = vision::seek_landmark(picture(), *setup_.landmark);
        blindness_ = far && length(*far) > 1 ? Blindness::bumped : Blindness::no_landmark;
        searched_ += 1;
    }
    return std::nullopt;
}

std::optional<Vec2> Lookout::follow(Seconds time, std::optional<Vec2> expected) {
    const Target& target = *setup_.target;
    std::optional<vision::Spot> spot;
    if (!glimpses_.empty() && time - glimpses_.back().moment.time < just_now) {
        const auto& [then, last] = glimpses_.back();
        const auto& [earlier, before] =
            glimpses_[glimpses_.size() - std::min<std::size_t>(glimpses_.size(), 2)];
        const Seconds gap = std::max(then.time - earlier.time, 0.02);
        const Vec2 onward = last + (last - before) * ((time - then.time) / gap);
        spot = vision::track_target(picture(), target, onward, reach);
    }
    // A dot in the right place is likelier the target than one that has been followed elsewhere.
    if (expected && (!spot || length(spot->pixel - *expected) > 2 * reach)) {
        if (const auto there = vision::track_target(picture(), target, *expected, reach))
            spot = there;
    }
    if (!spot) return may_search() ? search(expected) : std::nullopt;

    if (time - counted_ > count_period) {
        counted_ = time;
        count_dots(spot->pixel);
    }
    return spot->pixel;
}

void Lookout::count_dots(Vec2 target) {
    clearances_ = {clearances_[1], clearances_[2], infinity};
    for (const vision::Spot& spot : vision::find_targets(picture(), *setup_.target)) {
        const double apart = length(spot.pixel - target);
        if (apart > spot.radius) clearances_.back() = std::min(clearances_.back(), apart);
    }
}

/// While the target is hidden, another dot of its colour must not be taken for it.
std::optional<Vec2> Lookout::search(std::optional<Vec2> expected) {
    const std::vector<vision::Spot> spots = vision::find_targets(picture(), *setup_.target);
    if (spots.empty()) return std::nullopt;
    if (!expected) {
        if (spots.size() == 1) return spots.front().pixel;
        blindness_ = Blindness::two_targets;
        return std::nullopt;
    }
    const auto miss = [&](const vision::Spot& spot) { return length(spot.pixel - *expected); };
    const vision::Spot nearest = std::ranges::min(spots, {}, miss);
    double clearance = std::ranges::min(clearances_);
    if (spots.size() > 1) clearance = std::min(clearance, length(spots[0].pixel - spots[1].pixel));
    return miss(nearest) < clearance / 2 ? std::optional(nearest.pixel) : std::nullopt;
}

std::optional<Resting> Lookout::at_rest(Seconds since) const {
    std::vector<Vec2> pixels;
    for (const auto& [moment, pixel] : glimpses_) {
        if (moment.time - moment.doubt >= since) pixels.push_back(pixel);
    }
    if (pixels.size() < least_at_rest) return std::nullopt;

    // The mean of those near the median: one frame with a chip in it has no say.
    const Vec2 median{vision::median_of(pixels, &Vec2::x), vision::median_of(pixels, &Vec2::y)};
    const double spread = vision::median_of(pixels, [&](Vec2 at) { return length(at - median); });
    std::erase_if(pixels, [&](Vec2 at) { return length(at - median) > 3 * spread; });
    Vec2 sum;
    for (const Vec2 pixel : pixels) sum = sum + pixel;
    return Resting{sum / static_cast<double>(pixels.size()), spread};
}

std::string Lookout::trouble() const {
    const char* name = which_ == xy_camera ? "XY" : "Z";
    switch (blindness_) {
        case Blindness::none: return "";
        case Blindness::no_picture:
            return tr("The {} camera gives no picture. Check its cable.", name);
        case Blindness::frozen:
            return tr("The {} camera's picture has frozen. Plug it in again.", name);
        case Blindness::other_size:
            return tr("The {} camera's picture has changed size. Set the watch up again.", name);
        case Blindness::bumped:
            return tr("The {} camera has been moved. Set the watch up again.", name);
        case Blindness::no_landmark:
            return tr(
                "The {} camera cannot see its fixed point. It is hidden, or the camera has "
                "been moved.",
                name);
        case Blindness::two_targets:
            return tr(
                "The {} camera sees more than one dot of the target's colour. Take the "
                "others away.",
                name);
        case Blindness::no_target: break;
    }
    return tr("The {} camera cannot see the target. Clear its view, or wipe the target.", name);
}

}  // namespace reticle
