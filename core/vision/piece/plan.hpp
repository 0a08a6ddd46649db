// The picture redrawn as a plan at the level of the top face, where straight is straight and a
// millimetre is the same everywhere. It serves for searching; measuring reads the camera's pixels.
#pragma once

#include <array>

#include "core/vision/piece/colour.hpp"
#include "core/vision/piece/walls.hpp"

namespace reticle::vision::piece {

class Plan {
public:
    /// Of as much of `wanted` as the camera sees. Refuses a shot that cannot be measured.
    explicit Plan(const Shot& shot,
                  const Box2& wanted = {Vec2::all(-infinity), Vec2::all(infinity)});

    /// The side of a pixel of the plan, in millimetres.
    double pixel() const { return pixel_; }
    const Box2& area() const { return area_; }
    const Walls& walls() const { return walls_; }
    Vec2 to_table(Vec2 plan) const { return area_.min + plan * pixel_; }

    bool shows(Vec2 table) const;
    std::optional<Colour> colour_at(Vec2 table) const;

    /// Whether each side of the camera's picture has much of that colour, as it has of the table's.
    bool is_all_round(const Colour& colour) const;

    /// Lightly smoothed YCrCb, with rows along the table's X.
    const cv::Mat3b& colours() const { return colours_; }
    const cv::Mat1b& shown() const { return shown_; }

private:
    Walls walls_;
    Box2 area_;
    double pixel_ = 0;
    cv::Mat3b colours_;
    cv::Mat1b shown_;
    std::array<std::vector<Colour>, 4> borders_;
};

inline Box2 square_about(Vec2 centre, double reach) {
    return Box2{centre, centre}.grown(reach);
}

}  // namespace reticle::vision::piece
