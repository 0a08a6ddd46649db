// Where a watching camera truly stands, and what its lens makes of the dot.
#pragma once

#include "drivers/sim/watch_camera.hpp"

namespace reticle::sim {

inline constexpr int watch_width = 1024;
inline constexpr int watch_height = 768;
/// A post of the frame fills the picture up to this column, in front of all that moves.
inline constexpr int post_width = 144;

/// A dot in the picture: an ellipse, with the pixels of two radii that are square on the dot.
struct Spot {
    Vec2 middle;
    Vec2 first;
    Vec2 second;

    double reach() const {
        return std::max(std::hypot(first.x, second.x), std::hypot(first.y, second.y));
    }
};

class WatchView {
public:
    explicit WatchView(const WatchMounting& mounting);

    void tip(double angle);

    /// Of the dot that is stuck `aside` from the target. Nothing if it is far out of the picture.
    std::optional<Spot> spot(Vec3 tool, Vec3 aside = {}) const;
    Vec2 target_pixel(Vec3 tool) const { return pixel_of(dot_at(tool) - position_); }
    Vec2 landmark_pixel() const { return pixel_of(to_landmark_); }
    /// Where the gauge dots go, for a distance of 1.
    std::vector<Vec3> gauge_directions() const;
    /// In pixels, in the middle of the field.
    double dot_radius() const { return dot_pixels_; }
    /// Radians by which the machine's axes lie askew in the picture.
    double skew() const { return skew_; }

private:
    Vec3 dot_at(Vec3 tool) const;
    Vec2 pixel_of(Vec3 ray) const;
    Vec3 ray_near(Vec2 pixel) const;
    void turn(Vec3 axis, double angle);
    bool sees_field() const;
    void stand_back();

    WatchMounting mounting_;
    Vec3 dot_offset_;
    double dot_pixels_ = 0;
    double dot_size_ = 0;  ///< its radius in millimetres
    double skew_ = 0;

    Vec3 position_;
    double distance_ = 0;
    Vec3 right_{1, 0, 0};
    Vec3 down_;
    Vec3 ahead_;
    Vec3 to_landmark_;

    double focal_ = 0;
    Vec2 principal_;
    Vec2 radial_;
    Vec2 tangential_;
};

}  // namespace reticle::sim
