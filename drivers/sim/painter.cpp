#include "drivers/sim/painter.hpp"

#include <numeric>

#include <opencv2/imgcodecs.hpp>

#include "drivers/sim/finish.hpp"
#include "drivers/sim/print_painter.hpp"
#include "drivers/sim/prisms.hpp"

namespace reticle::sim {
namespace {

constexpr unsigned table_colour = 0x7d6a52, hole_colour = 0x40362a;
constexpr unsigned slot_wall_colour = 0x7c7b78, slot_floor_colour = 0x232220;
constexpr unsigned scored_colour = 0x33281e, cut_colour = 0x35c4e8;
constexpr double hole_pitch = 50, hole_radius = 7;
constexpr double slot_pitch = 75, slot_width = 10, slot_lip = 6;
/// A sheet is scored with a fine point, and a solid is cut with a small mill.
constexpr double score_width = 1, mill_width = 1.8;
constexpr double shadow_softness = 1.2;
constexpr Box2 littered{{-80, -80}, {620, 480}};
constexpr int chips_on_bed = 1200, chips_on_top = 300;  // over all of that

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

/// They run along X, at Y 37.5 and every 75 mm. Off-centre, the far lip's wall shows.
void paint_slots(const Canvas& canvas, double bed, const Lamp& lamp) {
    const Box2 area = canvas.visible().grown(slot_width);
    const Vec3 eye = canvas.view.eye;
    const double shrunk =
        canvas.view.pixels_per_mm(bed - slot_lip) / canvas.view.pixels_per_mm(bed);
    for (int row = cvFloor(area.min.y / slot_pitch); row * slot_pitch < area.max.y; ++row) {
        const double middle = (row + 0.5) * slot_pitch;
        const double away = middle > eye.y ? 1 : -1;
        const double near_lip = middle - away * slot_width / 2;
        const double far_lip = middle + away * slot_width / 2;
        const double foot = std::clamp(eye.y + (far_lip - eye.y) * shrunk, middle - slot_width / 2,
                                       middle + slot_width / 2);
        canvas.box({{area.min.x, near_lip}, {area.max.x, far_lip}});
        canvas.fill(slot_floor_colour);
        canvas.box({{area.min.x, foot}, {area.max.x, far_lip}});
        canvas.fill(slot_wall_colour, 0.8 * lamp.light_on({0, -away}));
    }
}

/// Curls of wood and metal, 1 to 4 mm long, each with its shadow.
void paint_chips(const Canvas& canvas, int count, unsigned seed, const Lamp& lamp) {
    const Box2 visible = canvas.visible().grown(5);
    cv::RNG random(seed * 2654435761U + 5);
    for (int i = 0; i < count; ++i) {
        const Vec2 at{random.uniform(littered.min.x, littered.max.x),
                      random.uniform(littered.min.y, littered.max.y)};
        const double radius = random.uniform(0.8, 2.2);
        const double start = random.uniform(0.0, 2 * pi);
        const double end = start + random.uniform(0.8, 2.0);
        const double width = random.uniform(0.4, 1.1);
        if (!visible.contains(at)) continue;
        const auto curl = [&](Vec2 centre, unsigned colour) {
            cairo_arc(canvas.get(), centre.x, centre.y, radius, start, end);
            canvas.stroke(colour, width);
        };
        curl(at - lamp.towards * 0.25, 0x4f4a42);
        curl(at, i % 3 == 0 ? 0xdadde0 : 0xcfae7c);
    }
}

/// Those that go below `z`.
void paint_grooves(const Canvas& canvas, const std::vector<Groove>& grooves, double z,
                   unsigned colour, double width) {
    constexpr int longest_run = 128;  // cairo is slow on a tangled path
    canvas.level(z);
    cairo_set_line_join(canvas.get(), CAIRO_LINE_JOIN_ROUND);
    const Box2 visible = canvas.visible().grown(width + 1);
    std::optional<Vec2> pen;
    int run = 0;
    for (const Groove& groove : grooves) {
        if (groove.floor >= z || !visible.contains(groove.to)) continue;
        if (pen != groove.from || ++run % longest_run == 0) {
            canvas.stroke(colour, width);
            cairo_move_to(canvas.get(), groove.from.x, groove.from.y);
        }
        cairo_line_to(canvas.get(), groove.to.x, groove.to.y);
        pen = groove.to;
    }
    canvas.stroke(colour, width);
}

class ScenePainter {
public:
    ScenePainter(const Viewport& view, const Scene& scene, const std::vector<Groove>& grooves)
        : canvas_(view), scene_(scene), grooves_(grooves), lamp_(scene.seed) {
        for (const Solid& solid : scene.solids) {
            prisms_.push_back({solid.on_table(), solid.bottom, solid.top, solid.stuff});
        }
        if (scene.print && scene.print->top > scene.bed) {
            const Solid board{{scene.print->outline()}};
            prisms_.push_back({board.on_table(), scene.bed, scene.print->top});
        }
    }

    cv::Mat paint() const {
        paint_bed();
        for (const std::size_t i : back_to_front()) {
            paint_prism(canvas_, prisms_[i], lamp_, [&] {
                if (i < scene_.solids.size()) {
                    paint_face(scene_.solids[i]);
                } else {
                    paint_board(*scene_.print);
                }
                paint_shadows(canvas_, prisms_, prisms_[i].top, lamp_, shadow_softness);
            });
        }
        return canvas_.picture;
    }

private:
    /// The lowest top first, and of equals the farthest.
    std::vector<std::size_t> back_to_front() const {
        std::vector<std::size_t> order(prisms_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](std::size_t i) {
            const Vec2 aside = bounds_of(prisms_[i].loops).centre() - canvas_.view.eye.xy();
            return std::pair(prisms_[i].top, -length(aside));
        });
        return order;
    }

    void paint_bed() const {
        canvas_.level(scene_.bed);
        if (scene_.table == Table::spoilboard) {
            paint_spoilboard(canvas_);
        } else {
            paint_worn_table(canvas_);
            paint_slots(canvas_, scene_.bed, lamp_);
        }
        if (scene_.cluttered) paint_chips(canvas_, chips_on_bed, scene_.seed, lamp_);
        for (const Mark& sticker : scene_.stickers) paint_sticker(canvas_, sticker);
        if (scene_.print && scene_.print->top <= scene_.bed) {
            paint_sheet(canvas_, *scene_.print);
            paint_ink(canvas_, *scene_.print);
        }
        paint_grooves(canvas_, grooves_, scene_.bed, scored_colour, score_width);
        paint_shadows(canvas_, prisms_, scene_.bed, lamp_, shadow_softness);
    }

    void paint_face(const Solid& solid) const {
        canvas_.enter(solid.pose);
        paint_grain(canvas_, solid.stuff);
        if (solid.stuff == Stuff::steel) return;
        paint_grooves(canvas_, grooves_, solid.top, groove_colour(solid.stuff), mill_width);
        if (scene_.cluttered) paint_chips(canvas_, chips_on_top, scene_.seed + 1000, lamp_);
    }

    void paint_board(const Print& print) const {
        paint_ground(canvas_, print);
        paint_ink(canvas_, print);
        paint_grooves(canvas_, grooves_, print.top, scored_colour, score_width);
    }

    Canvas canvas_;
    const Scene& scene_;
    const std::vector<Groove>& grooves_;
    Lamp lamp_;
    std::vector<Prism> prisms_;  ///< one for each solid, then the print's board
};

}  // namespace

cv::Mat paint_scene(const Viewport& view, const Scene& scene, const Mechanics& mechanics) {
    Box2 area = view.covers(scene.bed);
    area.add(view.eye.xy());
    const std::vector<Groove> grooves = mechanics.grooves_within(area.grown(2));
    return ScenePainter(view, scene, grooves).paint();
}

std::string picture_of_cut(const Print& print, const std::vector<TruePoint>& trace) {
    const Box2 area = print.footprint().grown(8);
    const double pixel = std::max(area.size().x, area.size().y) / 1600;
    const cv::Size size(cvCeil(area.size().x / pixel), cvCeil(area.size().y / pixel));

    constexpr double far_off = 1e4;
    const Vec2 middle{(size.width - 1) / 2.0, (size.height - 1) / 2.0};
    const Canvas canvas(
        {size, with_z(area.centre(), print.top + far_off), middle, far_off / pixel});
    paint_spoilboard(canvas);
    paint_sheet(canvas, print);
    paint_ink(canvas, print);
    canvas.level(print.top);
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
