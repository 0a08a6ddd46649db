// Where a camera hangs, from table points and their pixels.
#include <opencv2/calib3d.hpp>

#include "core/base/refusal.hpp"
#include "core/vision/lens.hpp"
#include "core/vision/lens/pose.hpp"

namespace reticle::vision {
namespace {

/// A camera could swing about a line of points, and see no change.
bool spread_out(const std::vector<Vec2>& pixels) {
    const auto furthest = [&](auto distance) { return std::ranges::max(pixels, {}, distance); };
    const Vec2 a = furthest([&](Vec2 p) { return length(p - pixels[0]); });
    const Vec2 b = furthest([&](Vec2 p) { return length(p - a); });
    const Vec2 c = furthest([&](Vec2 p) { return distance_to_segment(p, a, b); });
    return distance_to_segment(c, a, b) > 0.02 * length(b - a);
}

/// Every pose that is best in its neighbourhood. With `hand` at -1 they are found for the table's
/// mirror image, and mirrored back.
std::vector<Viewpoint> poses(const Lens& lens, const std::vector<Vec3>& table,
                             const std::vector<Vec2>& pixels, double hand) {
    std::vector<cv::Point3d> points;
    std::vector<cv::Point2d> seen;
    std::vector<cv::Point2d> rays;
    for (std::size_t i = 0; i < table.size(); ++i) {
        const Vec3 point = table[i] - table[0];
        const Vec2 ray = lens.to_ray(pixels[i]);
        points.emplace_back(hand * point.x, point.y, point.z);
        seen.emplace_back(pixels[i].x, pixels[i].y);
        rays.emplace_back(ray.x, ray.y);
    }
    std::vector<Viewpoint> found;
    // Flat points allow two poses that are nearly as good, and only IPPE gives both.
    for (const cv::SolvePnPMethod method : {cv::SOLVEPNP_SQPNP, cv::SOLVEPNP_IPPE}) {
        std::vector<cv::Mat> turns;
        std::vector<cv::Mat> shifts;
        try {
            cv::solvePnPGeneric(points, rays, cv::Matx33d::eye(), {}, turns, shifts, false, method);
        } catch (const cv::Exception&) {
            continue;  // the method does not suit these points
        }
        for (std::size_t i = 0; i < turns.size(); ++i) {
            cv::solvePnP(points, seen, matrix_of(lens), lens.distortion, turns[i], shifts[i], true);
            Viewpoint view = viewpoint_of(lens, turns[i], shifts[i]);
            for (Vec3* part : {&view.eye, &view.right, &view.down, &view.forward}) part->x *= hand;
            view.eye = view.eye + table[0];
            found.push_back(view);
        }
    }
    return found;
}

}  // namespace

PoseFit fit_viewpoint(const Lens& lens, const std::vector<Vec3>& table,
                      const std::vector<Vec2>& pixels) {
    std::vector<Vec2> rays(pixels.size());
    std::ranges::transform(pixels, rays.begin(), [&](Vec2 pixel) { return lens.to_ray(pixel); });
    if (table.size() < 4 || table.size() != pixels.size() || !spread_out(rays))
        throw Refusal(tr("It takes four points, well apart and not in a line, to place a camera."));

    PoseFit best;
    double least = infinity;
    for (const double hand : {1.0, -1.0}) {
        for (const Viewpoint& view : poses(lens, table, pixels, hand)) {
            PoseFit fit{view};
            double sum = 0;
            for (std::size_t i = 0; i < table.size(); ++i) {
                const bool faces =
                    view.eye.z > table[i].z && dot(table[i] - view.eye, view.forward) > 0;
                fit.misses_px.push_back(faces ? length(view.to_pixel(table[i]) - pixels[i])
                                              : infinity);
                sum += fit.misses_px.back() * fit.misses_px.back();
            }
            if (sum < least) {
                least = sum;
                best = std::move(fit);
            }
        }
    }
    if (least == infinity)
        throw Refusal(tr("No camera above the table could see the points like that."));
    return best;
}

}  // namespace reticle::vision
