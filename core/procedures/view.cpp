#include "core/procedures/view.hpp"

#include <opencv2/imgproc.hpp>

#include "core/base/refusal.hpp"
#include "core/geometry/bounds.hpp"
#include "core/vision/marks.hpp"

namespace reticle {
namespace {

/// A print that is stretched one way and shrunk the other has marks that are as far out of round.
/// Whether this one is, the fit will tell.
constexpr double most_aspect = 1.37;
/// A ray near the horizon would make the ground endless.
constexpr double widest_ray = 3;

std::vector<Sighting> on_table(const View& view, const std::vector<vision::SeenMark>& marks) {
    std::vector<Sighting> found;
    for (const vision::SeenMark& seen : marks) {
        found.push_back({view.to_table(seen.centre_px),
                         seen.shape,
                         seen.size_px * view.optics.mm_per_px(),
                         {},
                         seen.aspect});
        if (seen.shape != MarkShape::square) continue;
        const Vec2 edge = direction(-radians(seen.angle));  // rows run down
        found.back().turn = std::remainder(heading(view.optics.linear()(edge)), pi / 2);
    }
    std::ranges::sort(found, {},
                      [&](const Sighting& each) { return length(each.table - view.centre); });
    return found;
}

}  // namespace

Box2 View::covers() const {
    const Vec2 corner{optics.width / 2.0, optics.height / 2.0};
    return bounds_of(Affine::shifting(centre) * optics.linear() * Affine::onto({-corner, corner}));
}

std::vector<Sighting> sightings(const View& view, MarkShape shape, double size) {
    return on_table(
        view, vision::find_marks(view.picture, shape, size / view.optics.mm_per_px(), most_aspect));
}

std::vector<Sighting> sightings(const View& view) {
    return on_table(view, vision::find_any_marks(view.picture));
}

void require_size(const cv::Mat& picture, int width, int height) {
    if (picture.cols == width && picture.rows == height) return;
    throw Refusal(
        tr("The camera gives {}x{}, but was calibrated at {}x{}. Set it back, or calibrate again.",
           picture.cols, picture.rows, width, height));
}

View view_from(const Frame& frame, Vec3 machine_position, const Calibration& calibration) {
    require_size(frame.picture, calibration.optics.width, calibration.optics.height);
    return {frame.picture, calibration.optics, machine_position.xy() + calibration.offset};
}

vision::Shot shot_of(const View& view, double thickness, double distance, Vec2 lean) {
    const Optics& optics = view.optics;
    const double focal = distance / optics.mm_per_px();
    // Optics straighten a pixel, where a Lens bends a ray: this is the series of the inverse.
    const double k = optics.barrel * focal * focal / dot(optics.centre_px(), optics.centre_px());
    const Lens lens{optics.width,
                    optics.height,
                    Vec2::all(focal),
                    optics.centre_px(),
                    {-k, 3 * k * k, 0, 0, -12 * k * k * k}};
    return {view.picture,
            {lens, with_z(view.centre - lean * distance, thickness + distance),
             with_z(optics.mm_per_column / optics.mm_per_px(), 0),
             with_z(optics.mm_per_row / optics.mm_per_px(), 0), with_z(lean, -1)},
            thickness};
}

Box2 ground_under(const Viewpoint& viewpoint, double z) {
    const Box2 limit =
        Box2{viewpoint.eye.xy(), viewpoint.eye.xy()}.grown(widest_ray * (viewpoint.eye.z - z));
    Box2 ground;
    for (const double across : {0.0, 0.5, 1.0}) {
        for (const double down : {0.0, 0.5, 1.0}) {
            ground.add(limit.clamp(viewpoint.to_table(
                {across * viewpoint.lens.width, down * viewpoint.lens.height}, z)));
        }
    }
    return ground;
}

View rectified(const vision::Shot& shot, const Box2& area, double mm_per_px) {
    constexpr double most_pixels = 16e6;
    mm_per_px = std::max(mm_per_px, std::sqrt(area.size().x * area.size().y / most_pixels));
    const auto pixels = [&](double mm) { return 1 + static_cast<int>(mm / mm_per_px); };
    View view{{},
              {pixels(area.size().x), pixels(area.size().y), {mm_per_px, 0}, {0, -mm_per_px}},
              area.centre()};
    const Vec2 first = view.to_table({0, 0});
    cv::Mat_<cv::Vec2f> map(view.optics.height, view.optics.width);
    for (int row = 0; row < map.rows; ++row) {
        for (int column = 0; column < map.cols; ++column) {
            const Vec2 pixel = shot.viewpoint.to_pixel(
                {first.x + column * mm_per_px, first.y - row * mm_per_px, shot.height});
            map(row, column) = {static_cast<float>(pixel.x), static_cast<float>(pixel.y)};
        }
    }
    cv::remap(shot.picture, view.picture, map, cv::noArray(), cv::INTER_CUBIC, cv::BORDER_CONSTANT,
              cv::Scalar::all(24));
    return view;
}

}  // namespace reticle
