// Cairo on a picture, in table millimetres. Colours are 0xRRGGBB.
#pragma once

#include <functional>
#include <memory>

#include <cairo.h>
#include <opencv2/core/mat.hpp>

#include "drivers/sim/scene.hpp"
#include "drivers/sim/viewport.hpp"

namespace reticle::sim {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

/// Shares the picture's pixels: 8-bit alpha alone, or BGRA.
Surface surface_of(const cv::Mat& picture, cairo_format_t format);

class Canvas {
public:
    /// Draws over `over`, which is of the view's size, or else on a new, transparent picture.
    explicit Canvas(const Viewport& viewport, const cv::Mat& over = {});

    cairo_t* get() const { return context_.get(); }
    /// From here on, points are the table's at this height.
    void level(double z) const;
    /// From here on, points are in a frame of that pose, its bow aside.
    void enter(const Pose& pose) const;
    /// What is in view, in the present frame.
    Box2 visible() const;

    void disc(Vec2 centre, double radius) const;
    void box(const Box2& area) const;
    void mark(const Mark& shape) const;
    void segment(Vec2 from, Vec2 to) const;
    void polygon(const std::vector<Vec2>& corners) const;
    void polygons(const Loops& loops) const;
    /// At any slant, whatever the present frame.
    void facet(const std::vector<Vec3>& corners) const;

    void colour(unsigned rgb, double light = 1) const;
    void fill(unsigned rgb, double light = 1) const;
    void stroke(unsigned rgb, double width) const;
    /// Makes what `paint` draws the source for the next fill. It is kept for `area` only, which
    /// is in the present frame.
    void source_from(const Box2& area, const std::function<void()>& paint) const;

    const Viewport view;
    const cv::Mat picture;

private:
    Surface surface_;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context_;
};

}  // namespace reticle::sim
