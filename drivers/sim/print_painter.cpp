#include "drivers/sim/print_painter.hpp"

#include <array>
#include <set>

#include <opencv2/core.hpp>

namespace reticle::sim {
namespace {

constexpr unsigned paper_colour = 0xece9e2, ink_colour = 0x2c3a6b, letter_colour = 0xf5d560;
constexpr unsigned mark_colour = 0x161616;
constexpr unsigned copper_colour = 0xc98552, burr_colour = 0xf0c49a, laminate_colour = 0x4d4526;
constexpr double laminate_thickness = 1.6;
/// Beyond this a program is a relief or a raster, which is printed as lines alone.
constexpr std::size_t most_filled_strokes = 200;

/// Closed contours are the edges of an inked shape; the rest are thin lines.
void paint_artwork(const Canvas& canvas, const Print& print) {
    const Box2 visible = canvas.visible().grown(1 + 2 * std::abs(print.pose.bow));
    const bool solid = !print.drilled && print.strokes.size() <= most_filled_strokes;
    std::set<std::array<double, 4>> filled;  // a second pass round a contour would undo the first
    for (const auto& [points, bounds, closed] : print.strokes) {
        if (!solid || !closed || !overlap(bounds, visible)) continue;
        if (!filled.insert({bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y}).second)
            continue;
        canvas.polygon(print.pose.bowed_line(points));
    }
    cairo_set_fill_rule(canvas.get(), CAIRO_FILL_RULE_EVEN_ODD);
    canvas.fill(ink_colour);
    cairo_set_fill_rule(canvas.get(), CAIRO_FILL_RULE_WINDING);

    for (const auto& [points, bounds, closed] : print.strokes) {
        if ((solid && closed) || !overlap(bounds, visible)) continue;
        for (std::size_t i = 1; i < points.size(); ++i) {
            const Box2 span{lowest(points[i - 1], points[i]), highest(points[i - 1], points[i])};
            if (!overlap(span, visible)) continue;
            for (const Vec2 point : print.pose.bowed_line({points[i - 1], points[i]})) {
                cairo_line_to(canvas.get(), point.x, point.y);
            }
            canvas.stroke(ink_colour, 0.25);  // one at a time: cairo is slow on a tangled path
        }
    }
}

void paint_caption(const Canvas& canvas, const Print& print) {
    cairo_t* cr = canvas.get();
    cairo_save(cr);
    const Vec2 middle = print.pose.bowed(print.drawing.centre());
    cairo_translate(cr, middle.x, middle.y);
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

/// Each where it really is on the sheet.
std::vector<Mark> marks_as_printed(const Print& print) {
    std::vector<Mark> marks = print.marks;
    for (const auto& [index, offset] : print.misprints) {
        marks.at(index).centre = marks.at(index).centre + offset;
    }
    for (Mark& mark : marks) mark.centre = print.pose.bowed(mark.centre);
    return marks;
}

void paint_marks(const Canvas& canvas, const Print& print) {
    const std::vector<Mark> marks = marks_as_printed(print);
    // A designer leaves the ground round a mark clear.
    for (const Mark& mark : marks) canvas.disc(mark.centre, mark.size * 1.4 + 0.7);
    canvas.fill(print.light_marks ? mark_colour : paper_colour);
    for (const Mark& mark : marks) canvas.mark(mark);
    canvas.fill(print.light_marks ? paper_colour : mark_colour);
}

/// The copper that the drill pushed up: a ring 0.03 to 0.15 mm wide.
void paint_burr(const Canvas& canvas, const Mark& hole, cv::RNG& random) {
    std::vector<Vec2> rim(48);
    for (int i = 0; Vec2 & point : rim) {
        const double radius = hole.size / 2 + random.uniform(0.03, 0.15);
        point = hole.centre + direction(2 * pi * i++ / 48) * radius;
    }
    canvas.polygon(rim);
    canvas.fill(burr_colour);
}

void paint_holes(const Canvas& canvas, const Print& print) {
    cv::RNG random(1);
    for (const Mark& hole : marks_as_printed(print)) {
        paint_burr(canvas, hole, random);
        canvas.source_from(Box2{hole.centre, hole.centre}.grown(hole.size / 2), [&] {
            canvas.colour(laminate_colour);
            cairo_paint(canvas.get());
            canvas.level(print.top - laminate_thickness);
            canvas.enter(print.pose);
            canvas.disc(hole.centre, hole.size / 2);
            canvas.fill(mark_colour);
        });
        canvas.disc(hole.centre, hole.size / 2);
        cairo_fill(canvas.get());
    }
}

unsigned ground_colour(const Print& print) {
    return print.drilled ? copper_colour : paper_colour;
}

}  // namespace

void paint_ground(const Canvas& canvas, const Print& print) {
    canvas.colour(ground_colour(print));
    cairo_paint(canvas.get());
}

void paint_sheet(const Canvas& canvas, const Print& print) {
    canvas.level(print.top);
    canvas.polygon(print.outline());
    canvas.fill(ground_colour(print));
}

void paint_ink(const Canvas& canvas, const Print& print) {
    canvas.level(print.top);
    canvas.enter(print.pose);
    paint_artwork(canvas, print);
    if (!print.caption.empty()) paint_caption(canvas, print);
    if (print.drilled) return paint_holes(canvas, print);
    paint_marks(canvas, print);
}

void paint_sticker(const Canvas& canvas, const Mark& mark) {
    canvas.mark({mark.centre, MarkShape::square, 2.5 * mark.size});
    canvas.fill(paper_colour);
    canvas.mark(mark);
    canvas.fill(mark_colour);
}

}  // namespace reticle::sim
