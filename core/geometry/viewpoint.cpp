#include "core/geometry/viewpoint.hpp"

namespace reticle {
namespace {

Vec3 cross(Vec3 a, Vec3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

Vec2 distorted(const Lens& lens, Vec2 ray) {
    const auto [k1, k2, p1, p2, k3, k4, k5, k6] = lens.distortion;
    const double r2 = dot(ray, ray);
    const double radial =
        (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
    const double mixed = 2 * ray.x * ray.y;
    return ray * radial + Vec2{p1 * mixed + p2 * (r2 + 2 * ray.x * ray.x),
                               p2 * mixed + p1 * (r2 + 2 * ray.y * ray.y)};
}

/// Right, down and forward from the eye.
Vec3 in_camera(const Viewpoint& view, Vec3 table) {
    const Vec3 from_eye = table - view.eye;
    const Vec3 across = cross(view.down, view.forward);
    return Vec3{dot(from_eye, across), dot(from_eye, cross(view.forward, view.right)),
                dot(from_eye, cross(view.right, view.down))} /
           dot(view.right, across);
}

}  // namespace

Vec2 Lens::to_pixel(Vec2 ray) const {
    const Vec2 bent = distorted(*this, ray);
    return {centre.x + focal.x * bent.x, centre.y + focal.y * bent.y};
}

/// By Newton's method: the usual fixed-point iteration crawls in the corners of a wide lens.
Vec2 Lens::to_ray(Vec2 pixel) const {
    constexpr double nudge = 1e-6;
    const Vec2 bent{(pixel.x - centre.x) / focal.x, (pixel.y - centre.y) / focal.y};
    Vec2 ray = bent;
    for (int i = 0; i < 20; ++i) {
        const Vec2 now = distorted(*this, ray);
        const Vec2 miss = bent - now;
        if (dot(miss, miss) < 1e-18) break;
        const Vec2 by_x = (distorted(*this, ray + Vec2{nudge, 0}) - now) / nudge;
        const Vec2 by_y = (distorted(*this, ray + Vec2{0, nudge}) - now) / nudge;
        const double area = cross(by_x, by_y);
        if (area < 0.01) break;  // the model folds back here, beyond all that it was fitted to
        ray = ray + Vec2{cross(miss, by_y), cross(by_x, miss)} / area;
    }
    return ray;
}

Vec2 Viewpoint::to_pixel(Vec3 table) const {
    const Vec3 seen = in_camera(*this, table);
    return lens.to_pixel(seen.xy() / seen.z);
}

Vec2 Viewpoint::to_table(Vec2 pixel, double z) const {
    const Vec2 ray = lens.to_ray(pixel);
    const Vec3 way = forward + right * ray.x + down * ray.y;
    return eye.xy() + way.xy() * ((z - eye.z) / way.z);
}

bool Viewpoint::shows(Vec3 table, double margin_px) const {
    const Vec3 seen = in_camera(*this, table);
    if (seen.z <= 0) return false;
    const Vec2 ray = seen.xy() / seen.z;
    const Vec2 pixel = lens.to_pixel(ray);
    const Box2 picture{{0, 0}, {lens.width - 1.0, lens.height - 1.0}};
    // A polynomial lens folds far-off rays back into the picture.
    return picture.grown(-margin_px).contains(pixel) && length(lens.to_ray(pixel) - ray) < 1e-4;
}

double Viewpoint::mm_per_px(Vec3 table) const {
    constexpr double step = 0.1;
    const Vec2 pixel = to_pixel(table);
    return step / std::sqrt(std::abs(cross(to_pixel(table + Vec3{step, 0, 0}) - pixel,
                                           to_pixel(table + Vec3{0, step, 0}) - pixel)));
}

}  // namespace reticle
