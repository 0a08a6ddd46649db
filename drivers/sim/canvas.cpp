#include "drivers/sim/canvas.hpp"

namespace reticle::sim {
namespace {

/// Cairo counts from the first pixel's corner.
constexpr Vec2 half_pixel{0.5, 0.5};

}  // namespace

Surface surface_of(const cv::Mat& picture, cairo_format_t format) {
    return {cairo_image_surface_create_for_data(picture.data, format, picture.cols, picture.rows,
                                                static_cast<int>(picture.step)),
            &cairo_surface_destroy};
}

Canvas::Canvas(const Viewport& viewport, const cv::Mat& over)
    : view(viewport),
      picture(over.empty() ? cv::Mat(cv::Mat::zeros(view.size, CV_8UC4)) : over),
      surface_(
          surface_of(picture, picture.channels() == 1 ? CAIRO_FORMAT_A8 : CAIRO_FORMAT_ARGB32)),
      context_(cairo_create(surface_.get()), &cairo_destroy) {
    cairo_set_tolerance(get(), 0.01);
    cairo_set_line_cap(get(), CAIRO_LINE_CAP_ROUND);
    level(0);
}

void Canvas::level(double z) const {
    const Vec2 right = view.right * view.pixels_per_mm(z);
    const Vec2 down = view.down * view.pixels_per_mm(z);
    const Vec2 origin = view.pixel({0, 0, z}) + half_pixel;
    const cairo_matrix_t matrix{right.x, down.x, right.y, down.y, origin.x, origin.y};
    cairo_set_matrix(get(), &matrix);
}

void Canvas::enter(const Pose& pose) const {
    cairo_translate(get(), pose.shift.x, pose.shift.y);
    cairo_rotate(get(), pose.degrees * pi / 180);
    cairo_scale(get(), pose.stretch.x, pose.stretch.y);
}

Box2 Canvas::visible() const {
    Box2 area;
    cairo_clip_extents(get(), &area.min.x, &area.min.y, &area.max.x, &area.max.y);
    return area;
}

void Canvas::disc(Vec2 centre, double radius) const {
    cairo_new_sub_path(get());
    cairo_arc(get(), centre.x, centre.y, radius, 0, 2 * pi);
}

void Canvas::box(const Box2& area) const {
    cairo_rectangle(get(), area.min.x, area.min.y, area.size().x, area.size().y);
}

void Canvas::mark(const Mark& shape) const {
    if (shape.shape == MarkShape::circle) return disc(shape.centre, shape.size / 2);
    box(Box2{shape.centre, shape.centre}.grown(shape.size / 2));
}

void Canvas::segment(Vec2 from, Vec2 to) const {
    cairo_move_to(get(), from.x, from.y);
    cairo_line_to(get(), to.x, to.y);
}

void Canvas::polygon(const std::vector<Vec2>& corners) const {
    cairo_new_sub_path(get());
    for (const Vec2 corner : corners) cairo_line_to(get(), corner.x, corner.y);
    cairo_close_path(get());
}

void Canvas::polygons(const Loops& loops) const {
    for (const std::vector<Vec2>& loop : loops) polygon(loop);
}

void Canvas::facet(const std::vector<Vec3>& corners) const {
    cairo_new_sub_path(get());
    for (const Vec3 corner : corners) {
        Vec2 at = view.pixel(corner) + half_pixel;
        cairo_device_to_user(get(), &at.x, &at.y);
        cairo_line_to(get(), at.x, at.y);
    }
    cairo_close_path(get());
}

void Canvas::colour(unsigned rgb, double light) const {
    const auto channel = [&](unsigned shift) { return (rgb >> shift & 255U) / 255.0 * light; };
    cairo_set_source_rgb(get(), channel(16), channel(8), channel(0));
}

void Canvas::fill(unsigned rgb, double light) const {
    colour(rgb, light);
    cairo_fill(get());
}

void Canvas::stroke(unsigned rgb, double width) const {
    colour(rgb);
    cairo_set_line_width(get(), width);
    cairo_stroke(get());
}

void Canvas::source_from(const Box2& area, const std::function<void()>& paint) const {
    // A clip of whole pixels costs nothing, and leaves no edge of its own.
    Box2 pixels;
    for (Vec2 corner : rectangle(area)) {
        cairo_user_to_device(get(), &corner.x, &corner.y);
        pixels.add({std::round(corner.x), std::round(corner.y)});
    }
    cairo_matrix_t frame;
    cairo_get_matrix(get(), &frame);
    cairo_save(get());
    cairo_identity_matrix(get());
    box(pixels.grown(2));
    cairo_clip(get());
    cairo_set_matrix(get(), &frame);

    cairo_push_group(get());
    paint();
    cairo_pattern_t* painted = cairo_pop_group(get());
    cairo_restore(get());
    cairo_set_source(get(), painted);
    cairo_pattern_destroy(painted);
}

}  // namespace reticle::sim
