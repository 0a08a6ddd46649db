// One fixed camera, followed from frame to frame.
#pragma once

#include <deque>
#include <functional>

#include "core/machine/camera.hpp"
#include "core/watch/field.hpp"
#include "core/watch/lag.hpp"

namespace reticle {

using Watchers = std::array<std::shared_ptr<Camera>, 2>;

/// The target while the machine stood still.
struct Resting {
    Vec2 pixel;
    double noise = 0;  ///< pixels: one standard deviation of a frame
};

class Lookout {
public:
    /// `camera` may be null. A landmark that has moved by over `bump` pixels is a bumped camera.
    Lookout(std::shared_ptr<Camera> camera, std::size_t which, WatchCamera setup, double bump);

    /// The target in a frame that is new, if it can be trusted. `expected` says, for a frame's
    /// time, where to look when it has been lost; nothing means anywhere.
    std::optional<watch::Glimpse> look(const std::function<std::optional<Vec2>(Seconds)>& expected);

    /// The middle of the glimpses whose time is `since` or later, once there are enough.
    std::optional<Resting> at_rest(Seconds since) const;
    /// In the last frame.
    std::optional<Vec2> target() const {
        return blindness_ == Blindness::none ? std::optional(glimpses_.back().pixel) : std::nullopt;
    }
    const cv::Mat& picture() const { return frame_.picture; }
    /// Why the last frame gave nothing, and what to do; empty if it gave something.
    std::string trouble() const;

private:
    enum class Blindness {
        none,
        no_picture,
        other_size,
        frozen,
        bumped,
        no_landmark,
        no_target,
        two_targets
    };

    std::optional<Vec2> camera_shift();
    std::optional<Vec2> follow(Seconds time, std::optional<Vec2> expected);
    std::optional<Vec2> search(std::optional<Vec2> expected);
    void count_dots(Vec2 target);
    bool may_search();

    std::shared_ptr<Camera> camera_;
    std::size_t which_;
    WatchCamera setup_;
    double bump_;

    watch::FrameClock clock_;
    Frame frame_;
    Blindness blindness_ = Blindness::no_picture;
    std::deque<watch::Glimpse> glimpses_;
    Seconds searched_ = -infinity;
    Seconds counted_ = -infinity;
    /// Pixels from the target to the nearest other dot of its colour, at the last three counts.
    std::array<double, 3> clearances_{infinity, infinity, infinity};
};

}  // namespace reticle
