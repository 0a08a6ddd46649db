#include "drivers/sim/painter.hpp"

#include <memory>
#include <set>

#include <cairo.h>
#include <opencv2/imgcodecs.hpp>

namespace reticle::sim {
namespace {

constexpr unsigned table_colour = 0x7d6a52, hole_colour = 0x40362a, paper_colour = 0xece9e2;
constexpr unsigned ink_colour = 0x2c3a6b, letter_colour = 0xf5d560, mark_colour = 0x161616;
constexpr unsigned groove_colour = 0x33281e, cut_colour = 0x35c4e8;
constexpr double hole_pitch = 50, hole_radius = 7;
constexpr double tool_diameter = 1;
/// Beyond this a program is a relief or a raster, which is printed as lines alone.
constexpr std::size_t most_filled_strokes = 200;

/// Draws in table millimetres.
class Canvas {
public:
    explicit Canvas(const Viewport& view)
        : picture(view.size, CV_8UC4),
          surface_(
              cairo_image_surface_create_for_data(picture.data, CAIRO_FORMAT_RGB24, picture.cols,
                                                  picture.rows, static_cast<int>(picture.step)),
              &cairo_surface_destroy),
          context_(cairo_create(surface_.get()), &cairo_destroy) {
        const Vec2 corner =
            view.middle - view.right * (picture.cols / 2.0) - view.down * (picture.rows / 2.0);
        cairo_matrix_t matrix{view.right.x, view.right.y, view.down.x,
                              view.down.y,  corner.x,     corner.y};
        cairo_matrix_invert(&matrix);
        cairo_set_matrix(get(), &matrix);
        cairo_set_tolerance(get(), 0.01);
        cairo_set_line_cap(get(), CAIRO_LINE_CAP_ROUND);
    }

    cairo_t* get() const { return context_.get(); }

    void colour(unsigned rgb) const {
        cairo_set_source_rgb(get(), (rgb >> 16U) / 255.0, (rgb >> 8U & 255U) / 255.0,
                             (rgb & 255U) / 255.0);
    }
    void fill(unsigned rgb) const {
        colour(rgb);
        cairo_fill(get());
    }
    void stroke(unsigned rgb, double width) const {
        colour(rgb);
        cairo_set_line_width(get(), width);
        cairo_stroke(get());
    }
    void disc(Vec2 centre, double radius) const {
        cairo_new_sub_path(get());
        cairo_arc(get(), centre.x, centre.y, radius, 0, 2 * pi);
    }
    void box(const Box2& area) const {
        cairo_rectangle(get(), area.min.x, area.min.y, area.size().x, area.size().y);
    }
    void segment(Vec2 from, Vec2 to) const {
        cairo_move_to(get(), from.x, from.y);
        cairo_line_to(get(), to.x, to.y);
    }
    /// What is in view, in the present user space.
    Box2 visible() const {
        Box2 area;
        cairo_clip_extents(get(), &area.min.x, &area.min.y, &area.max.x, &area.max.y);
        return area;
    }

    cv::Mat picture;

private:
    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context_;
};

bool overlap(const Box2& a, const Box2& b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

void paint_spoilboard(const Canvas& canvas) {
    canvas.colour(table_colour);
    cairo_paint(canvas.get());
    const Box2 area = canvas.visible().grown(hole_radius);
    const auto index = [](double mm) { return std::lround(mm / hole_pitch); };
    for (long row = index(area.min.y); row <= index(area.max.y); ++row) {
        for (long column = index(area.min.x); column <= index(area.max.x); ++column) {
            canvas.disc(Vec2{static_cast<double>(column), static_cast<double>(row)} * hole_pitch,
                        hole_radius);
        }
    }
    canvas.fill(hole_colour);
}

/// Closed contours are the edges of an inked shape; the rest are thin lines.
void paint_artwork(const Canvas& canvas, const Print& print) {
    const Box2 visible = canvas.visible().grown(1);
    const bool solid = print.strokes.size() <= most_filled_strokes;
    std::set<std::array<double, 4>> filled;  // a second pass round a contour would undo the first
    for (const auto& [points, bounds, closed] : print.strokes) {
        if (!solid || !closed || !overlap(bounds, visible)) continue;
        if (!filled.insert({bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y}).second)
            continue;
        cairo_new_sub_path(canvas.get());
        for (const Vec2 point : points) cairo_line_to(canvas.get(), point.x, point.y);
    }
    cairo_set_fill_rule(canvas.get(), CAIRO_FILL_RULE_EVEN_ODD);
    canvas.fill(ink_colour);
    cairo_set_fill_rule(canvas.get(), CAIRO_FILL_RULE_WINDING);

    for (const auto& [points, bounds, closed] : print.strokes) {
        if ((solid && closed) || !overlap(bounds, visible)) continue;
        for (std::size_t i = 1; i < points.size(); ++i) {
            const Box2 span{lowest(points[i - 1], points[i]), highest(points[i - 1], points[i])};
            if (!overlap(span, visible)) continue;
            canvas.segment(points[i - 1], points[i]);
            canvas.stroke(ink_colour, 0.25);  // one at a time: cairo is slow on a tangled path
        }
    }
}

void paint_caption(const Canvas& canvas, const Print& print) {
    cairo_t* cr = canvas.get();
    cairo_save(cr);
    cairo_translate(cr, print.drawing.centre().x, print.drawing.centre().y);
    cairo_scale(cr, 1, -1);
    cairo_select_font_face(cr, "Inter", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    cairo_set_font_size(cr, print.drawing.size().x * 0.26);
    cairo_text_extents_t extents;
    cairo_text_extents(cr, print.caption.c_str(), &extents);
    cairo_move_to(cr, -extents.x_bearing - extents.width / 2,
                  -extents.y_bearing - extents.height / 2);
    cairo_text_path(cr, print.caption.c_str());
    canvas.fill(letter_colour);
    cairo_restore(cr);
}

void paint_marks(const Canvas& canvas, const Print& print) {
    // A designer leaves the ground round a mark clear.
    for (const Mark& mark : print.marks) canvas.disc(mark.centre, mark.size * 1.4 + 0.7);
    canvas.fill(print.light_marks ? mark_colour : paper_colour);
    for (const Mark& mark : print.marks) {
        if (mark.shape == MarkShape::circle) {
            canvas.disc(mark.centre, mark.size / 2);
        } else {
            canvas.box(Box2{mark.centre, mark.centre}.grown(mark.size / 2));
        }
    }
    canvas.fill(print.light_marks ? paper_colour : mark_colour);
}

void paint_print(const Canvas& canvas, const Print& print) {
    cairo_t* cr = canvas.get();
    cairo_save(cr);
    cairo_translate(cr, print.pose.shift.x, print.pose.shift.y);
    cairo_rotate(cr, print.pose.degrees * pi / 180);
    cairo_scale(cr, print.pose.stretch.x, print.pose.stretch.y);
    if (!print.sheet.empty()) canvas.box(print.sheet);
    canvas.fill(paper_colour);
    paint_artwork(canvas, print);
    if (!print.caption.empty()) paint_caption(canvas, print);
    paint_marks(canvas, print);
    cairo_restore(cr);
}

}  // namespace

Box2 Viewport::covers() const {
    const Vec2 reach{std::abs(right.x) * size.width + std::abs(down.x) * size.height,
                     std::abs(right.y) * size.width + std::abs(down.y) * size.height};
    return {middle - reach / 2, middle + reach / 2};
}

cv::Mat paint_table(const Viewport& view, const Print& print, const std::vector<Groove>& grooves) {
    const Canvas canvas(view);
    paint_spoilboard(canvas);
    paint_print(canvas, print);
    for (const Groove& groove : grooves) {
        canvas.segment(groove.from, groove.to);
        canvas.stroke(groove_colour, tool_diameter);
    }
    return canvas.picture;
}

std::string picture_of_cut(const Print& print, const std::vector<TruePoint>& trace) {
    const Box2 area = print.footprint().grown(8);
    const double pixel = std::max(area.size().x, area.size().y) / 1600;
    const cv::Size size(cvCeil(area.size().x / pixel), cvCeil(area.size().y / pixel));

    const Canvas canvas({size, area.centre(), {pixel, 0}, {0, -pixel}});
    paint_spoilboard(canvas);
    paint_print(canvas, print);
    Vec2 pen = trace.empty() ? Vec2{} : trace[0].at.xy();
    for (const TruePoint& point : trace) {
        if (point.feeding && length(point.at.xy() - pen) < pixel) continue;
        if (point.feeding) canvas.segment(pen, point.at.xy());
        canvas.stroke(cut_colour, 3 * pixel);
        pen = point.at.xy();
    }
    std::vector<unsigned char> bytes;
    cv::imencode(".png", canvas.picture, bytes);
    return {bytes.begin(), bytes.end()};
}

}  // namespace reticle::sim
