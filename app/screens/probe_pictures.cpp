#include "app/screens/probe_pictures.hpp"

#include "app/screens/plan_view.hpp"
#include "app/screens/work_view.hpp"
#include "core/geometry/bounds.hpp"

namespace reticle::screens {
namespace {

constexpr ui::Colour stock{0x8a6f4d, 0xc9ab82};
constexpr ui::Colour metal{0xa3abb6, 0x6b7380};

Rect between(Vec2 corner, Vec2 opposite) {
    const Vec2 least = lowest(corner, opposite);
    const Vec2 size = highest(corner, opposite) - least;
    return {least.x, least.y, size.x, size.y};
}

void arrow(const ui::Canvas& canvas, Vec2 from, Vec2 to) {
    const Vec2 back = (from - to) * (10 / length(to - from));
    canvas.line(from, to, colour::accent, 3);
    for (const double side : {-0.7, 0.7})
        canvas.line(to, to + back + Vec2{-back.y, back.x} * side, colour::accent, 3);
}

void tool_coming_down(const ui::Canvas& canvas, Vec2 onto) {
    canvas.fill(between(onto + Vec2{-22, -130}, onto + Vec2{22, -98}), metal, 4);
    canvas.fill(between(onto + Vec2{-7, -100}, onto + Vec2{7, -44}), colour::text, 2);
    arrow(canvas, onto + Vec2{0, -36}, onto + Vec2{0, -6});
}

}  // namespace

void plate_picture(Context& context, const Rect& rect) {
    ui::Canvas& canvas = context.ui.canvas;
    const Vec2 top = rect.centre() + Vec2{0, 36};
    canvas.fill(between(top + Vec2{-200, 22}, top + Vec2{200, 60}), stock, 3);
    canvas.fill(between(top + Vec2{-70, 0}, top + Vec2{70, 22}), metal, 3);
    canvas.text({top.x + 84, top.y - 6, 160, 28},
                context.units().length(context.now.profile.probe.plate, 2));
    tool_coming_down(canvas, top);
}

void setter_picture(Context& context, const Rect& rect) {
    const ui::Canvas& canvas = context.ui.canvas;
    const Vec2 top = rect.centre() + Vec2{120, 36};
    canvas.fill(between(top + Vec2{-340, 24}, top + Vec2{-110, 56}), stock, 3);
    canvas.fill(between(top + Vec2{-18, 0}, top + Vec2{18, 12}), colour::text, 3);
    canvas.fill(between(top + Vec2{-30, 12}, top + Vec2{30, 56}), metal, 3);
    canvas.line(top + Vec2{-370, 58}, top + Vec2{110, 58}, colour::disabled, 3);
    tool_coming_down(canvas, top);
}

void block_picture(Context& context, const Rect& rect) {
    const ui::Canvas& canvas = context.ui.canvas;
    const Vec2 inward = context.state.corner.inward;
    // From the stock's corner; the screen's Y runs down.
    const auto at = [&](double along_x, double along_y) {
        return rect.centre() + Vec2{(along_x - 110) * inward.x, (34 - along_y) * inward.y};
    };
    canvas.fill(between(at(0, 0), at(260, 124)), stock, 3);
    canvas.fill(between(at(-16, -16), at(74, 74)), metal, 3);
    canvas.line(at(0, 0), at(74, 0), stock, 1.5);
    canvas.line(at(0, 0), at(0, 74), stock, 1.5);
    canvas.disc(at(18, 18), 9, colour::text);
    arrow(canvas, at(-56, 18), at(-22, 18));
    arrow(canvas, at(18, -56), at(18, -22));
}

void surface_picture(Context& context, const Rect& rect, const Surface& surface, bool probed) {
    const gcode::HeightMap& map = surface.map;
    const Affine area = surface.to_machine() * Affine::onto(map.area);
    const PlanView view(context, rect, bounds_of(area).grown(length(map.area.size()) * 0.05));
    view.show("surface", {.path = job_scene(context).path});
    const double lowest = *std::ranges::min_element(map.heights);
    const double highest = *std::ranges::max_element(map.heights);
    const auto share = [](std::size_t i, std::size_t count) {
        return static_cast<double>(i) / static_cast<double>(count - 1);
    };
    const double pitch =
        map.area.size().x / static_cast<double>(map.columns - 1) / view.mm_per_unit();
    for (std::size_t i = 0; i < map.heights.size(); ++i) {
        const double height = (map.heights[i] - lowest) / std::max(highest - lowest, 0.001);
        const double radius = probed ? std::min(pitch * 0.45, 12.0) * (0.35 + 0.65 * height) : 2.5;
        view.dot(area({share(i % map.columns, map.columns), share(i / map.columns, map.rows)}),
                 radius, colour::text.faded(probed ? 0.4 + 0.6 * height : 1));
    }
}

}  // namespace reticle::screens
