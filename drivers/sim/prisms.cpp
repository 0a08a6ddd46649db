#include "drivers/sim/prisms.hpp"

#include <opencv2/imgproc.hpp>

#include "drivers/sim/finish.hpp"

namespace reticle::sim {
namespace {

constexpr double shadow_depth = 0.42;

struct Wall {
    Vec2 from;
    Vec2 to;

    Vec2 outward() const { return Vec2{to.y - from.y, from.x - to.x} / length(to - from); }
};

std::vector<Wall> walls_of(const Prism& prism) {
    std::vector<Wall> walls;
    for (const std::vector<Vec2>& loop : prism.loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Wall wall{loop[i], loop[(i + 1) % loop.size()]};
            if (wall.from != wall.to) walls.push_back(wall);
        }
    }
    return walls;
}

/// Each face takes only what the nearer ones have left of a pixel. Painted over one another from
/// the back, they would let the table show through every join, and so move the top's edge.
void paint_walls_behind(const Canvas& canvas, const Prism& prism, const Lamp& lamp) {
    const Vec2 eye = canvas.view.eye.xy();
    std::vector<Wall> walls = walls_of(prism);
    std::erase_if(walls, [&](const Wall& wall) { return dot(wall.outward(), eye - wall.to) <= 0; });
    std::ranges::sort(
        walls, {}, [&](const Wall& wall) { return distance_to_segment(eye, wall.from, wall.to); });

    cairo_set_operator(canvas.get(), CAIRO_OPERATOR_SATURATE);
    for (const Wall& wall : walls) {
        // Saturating is slow over all of a shape's bounds, so a long wall is taken in lengths.
        const double pixels = length(wall.to - wall.from) * canvas.view.pixels_per_mm(prism.top);
        const int pieces = 1 + static_cast<int>(std::min(pixels / 64, 64.0));
        for (int i = 0; i < pieces; ++i) {
            const Vec2 a = wall.from + (wall.to - wall.from) * (1.0 * i / pieces);
            const Vec2 b = wall.from + (wall.to - wall.from) * ((i + 1.0) / pieces);
            canvas.facet({with_z(a, prism.top), with_z(b, prism.top), with_z(b, prism.bottom),
                          with_z(a, prism.bottom)});
            canvas.fill(wall_colour(prism.stuff), lamp.light_on(wall.outward()));
        }
    }
}

/// The shadow of the prism's underside, and of each wall that faces away from the lamp. They all
/// wind the same way, so one fill is their union.
Loops shadow_of(const Prism& prism, double z, const Lamp& lamp) {
    const Vec2 low = lamp.towards * (-lamp.shadow_length * std::max(prism.bottom - z, 0.0));
    const Vec2 high = lamp.towards * (-lamp.shadow_length * (prism.top - z));
    Loops shadow = prism.loops;
    for (std::vector<Vec2>& loop : shadow) {
        for (Vec2& point : loop) point = point + low;
    }
    for (const Wall& wall : walls_of(prism)) {
        if (dot(wall.outward(), lamp.towards) >= 0) continue;
        shadow.push_back({wall.from + low, wall.from + high, wall.to + high, wall.to + low});
    }
    return shadow;
}

/// The mask is coarse, with 1.5 pixels to the blur's sigma.
void darken(const Canvas& canvas, const Loops& shadow, const Box2& area, double softness) {
    constexpr double sigma = 1.5;
    const double scale = sigma / softness;
    const cv::Size size(4 * cvCeil(area.size().x * scale / 4), cvCeil(area.size().y * scale));
    cv::Mat mask = cv::Mat::zeros(size, CV_8U);
    const Canvas plan({size, with_z(area.min, 100), {-0.5, -0.5}, 100 * scale, {1, 0}, {0, 1}},
                      mask);
    plan.polygons(shadow);
    plan.fill(0);
    cv::GaussianBlur(mask, mask, {}, sigma);

    cairo_t* cr = canvas.get();
    const Surface surface = surface_of(mask, CAIRO_FORMAT_A8);
    cairo_save(cr);
    cairo_translate(cr, area.min.x, area.min.y);
    cairo_scale(cr, 1 / scale, 1 / scale);
    cairo_set_source_rgba(cr, 0.01, 0.01, 0.03, shadow_depth);
    cairo_mask_surface(cr, surface.get(), 0, 0);
    cairo_restore(cr);
}

}  // namespace

Lamp::Lamp(unsigned seed)
    : towards(direction(2.4 * seed)), shadow_length(0.5 + 0.15 * std::sin(1.7 * seed)) {}

double Lamp::light_on(Vec2 outward) const {
    const double facing = dot(outward, towards);
    return 0.55 + (facing > 0 ? 0.43 : 0.1) * facing;
}

void paint_prism(const Canvas& canvas, const Prism& prism, const Lamp& lamp,
                 const std::function<void()>& face) {
    const Viewport& view = canvas.view;
    const Box2 top = bounds_of(prism.loops);
    if (top.empty()) return;
    Box2 seen = top;  // with the foot of the walls, as that appears at the level of the top
    const double shrunk = view.pixels_per_mm(prism.bottom) / view.pixels_per_mm(prism.top);
    for (const Vec2 corner : {top.min, top.max}) {
        seen.add(view.eye.xy() + (corner - view.eye.xy()) * shrunk);
    }
    if (!overlap(seen, view.covers(prism.top))) return;

    canvas.level(prism.top);
    canvas.source_from(seen, [&] {
        canvas.source_from(top, face);
        canvas.polygons(prism.loops);
        cairo_fill(canvas.get());
        paint_walls_behind(canvas, prism, lamp);
    });
    cairo_paint(canvas.get());
}

void paint_shadows(const Canvas& canvas, std::span<const Prism> prisms, double z, const Lamp& lamp,
                   double softness) {
    canvas.level(z);
    const Box2 visible = canvas.visible().grown(3 * softness);
    Loops shadow;
    for (const Prism& prism : prisms) {
        if (prism.top <= z) continue;
        const Loops own = shadow_of(prism, z, lamp);
        if (overlap(bounds_of(own), visible)) shadow.insert(shadow.end(), own.begin(), own.end());
    }
    if (shadow.empty()) return;
    const Box2 area = bounds_of(shadow).grown(3 * softness);
    darken(canvas, shadow, {visible.clamp(area.min), visible.clamp(area.max)}, softness);
}

}  // namespace reticle::sim
