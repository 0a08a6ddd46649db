#include "drivers/sim/overhead_mounting.hpp"

#include <opencv2/core.hpp>

namespace reticle::sim {
namespace {

/// How far the lens moves a ray.
Vec2 bend(const TrueLens& lens, Vec2 ray) {
    const double r2 = dot(ray, ray);
    const Vec2 decentring{lens.p2, lens.p1};
    return ray * (r2 * (lens.k1 + r2 * lens.k2) + 2 * dot(ray, decentring)) + decentring * r2;
}

/// A point on that ray from the view's eye, 100 mm below it.
Vec3 point_along(Vec2 ray, const cv::Matx33d& to_table, const Viewport& view) {
    const cv::Vec3d way = to_table * cv::Vec3d(ray.x, ray.y, 1);
    return view.eye + Vec3{way[0], way[1], way[2]} * (-100 / way[2]);
}

}  // namespace

Vec2 TrueLens::pixel(Vec2 ray) const {
    const Vec2 bent = ray + bend(*this, ray);
    return {cx + fx * bent.x, cy + fy * bent.y};
}

Vec2 TrueLens::ray(Vec2 pixel) const {
    const Vec2 bent{(pixel.x - cx) / fx, (pixel.y - cy) / fy};
    Vec2 straight = bent;
    for (int round = 0; round < 50; ++round) {
        const Vec2 miss = straight + bend(*this, straight) - bent;
        straight = straight - miss;
        if (dot(miss, miss) < 1e-10) break;  // what is left is under a thousandth of a pixel
    }
    return straight;
}

cv::Matx33d turning(Vec3 degrees) {
    const Vec2 x = direction(radians(degrees.x));
    const Vec2 y = direction(radians(degrees.y));
    const Vec2 z = direction(radians(degrees.z));
    return cv::Matx33d(z.x, -z.y, 0, z.y, z.x, 0, 0, 0, 1) *
           cv::Matx33d(y.x, 0, y.y, 0, 1, 0, -y.y, 0, y.x) *
           cv::Matx33d(1, 0, 0, 0, x.x, -x.y, 0, x.y, x.x);
}

OverheadMounting OverheadMounting::random(unsigned seed) {
    cv::RNG random(seed * 2654435761U + 29);
    for (int i = 0; i < 4; ++i) random.next();  // close seeds start with close numbers
    const auto within = [&](double reach) { return random.uniform(-reach, reach); };
    const auto askew = [&] {
        const double angle = within(2);
        return angle + std::copysign(1.0, angle);
    };
    OverheadMounting mounting;
    mounting.position = mounting.position + Vec2{within(3.5), within(3.5)};
    mounting.crooked = {askew(), askew(), askew()};
    const double focal = 987 + within(8);
    mounting.lens = {focal,
                     focal + within(1),
                     639.5 + within(15),
                     359.5 + within(12),
                     -0.1 + within(0.04),
                     0.05 + within(0.02),
                     within(0.001),
                     within(0.001)};
    mounting.lag = random.uniform(0.08, 0.3);
    mounting.jpeg_quality = random.uniform(70, 90);
    return mounting;
}

cv::Matx33d OverheadMounting::rotation() const {
    return (turning(crooked) * turning({180, 0, 0})).t();
}

Vec2 OverheadMounting::pixel(Vec3 point, double bed) const {
    const Vec3 way = point - eye(bed);
    const cv::Vec3d seen = rotation() * cv::Vec3d(way.x, way.y, way.z);
    return lens.pixel({seen[0] / seen[2], seen[1] / seen[2]});
}

Viewport OverheadMounting::ideal_view(double bed) const {
    const Vec2 right = direction(radians(crooked.z));
    Viewport view{{}, eye(bed), {}, lens.fx, right, {right.y, -right.x}};
    const cv::Matx33d to_table = rotation().t();
    Box2 reach;
    for (const double x : {0.0, lens.cx, 1.0 * TrueLens::width}) {
        for (const double y : {0.0, lens.cy, 1.0 * TrueLens::height}) {
            reach.add(view.pixel(point_along(lens.ray({x, y}), to_table, view)));
        }
    }
    reach = reach.grown(4);
    view.nadir = -reach.min;
    view.size = {cvCeil(reach.size().x), cvCeil(reach.size().y)};
    return view;
}

cv::Mat OverheadMounting::lens_map() const {
    const Viewport view = ideal_view(0);
    const cv::Matx33d to_table = rotation().t();
    cv::Mat_<cv::Vec2f> map(TrueLens::height, TrueLens::width);
    map.forEach([&](cv::Vec2f& place, const int* at) {
        const Vec2 ideal =
            view.pixel(point_along(lens.ray({1.0 * at[1], 1.0 * at[0]}), to_table, view));
        place = {static_cast<float>(ideal.x), static_cast<float>(ideal.y)};
    });
    return map;
}

}  // namespace reticle::sim
