// A picture, and where on the table it lies.
//
// A table point is given as the machine coordinates that would put the tool on it.
#pragma once

#include "core/geometry/mark.hpp"
#include "core/machine/calibration.hpp"
#include "core/machine/camera.hpp"
#include "core/vision/piece.hpp"

namespace reticle {

struct View {
    cv::Mat picture;
    Optics optics;
    Vec2 centre;  ///< the table point in the middle of the picture

    Vec2 to_table(Vec2 pixel) const { return centre + optics.to_table(pixel); }
    Box2 covers() const;
};

struct Sighting {
    Vec2 table;
    MarkShape shape = MarkShape::circle;
    double size = 0;             ///< mm
    std::optional<double> turn;  ///< a square's, in radians from -pi/4 to pi/4
    double aspect = 1;
};

/// The marks of that shape and size, nearest the middle first.
std::vector<Sighting> sightings(const View& view, MarkShape shape, double size);

/// Those of any shape and size.
std::vector<Sighting> sightings(const View& view);

/// Refuses a picture of another size than the one that was calibrated.
void require_size(const cv::Mat& picture, int width, int height);

View view_from(const Frame& frame, Vec3 machine_position, const Calibration& calibration);

/// For the piece finders. `thickness` is the stock's; `distance` and `lean` are as a Calibration's.
vision::Shot shot_of(const View& view, double thickness, double distance, Vec2 lean);

/// The part of the level `z` that the picture shows.
Box2 ground_under(const Viewpoint& viewpoint, double z);

/// That part of the top face, as if from straight above and through a perfect lens.
View rectified(const vision::Shot& shot, const Box2& area, double mm_per_px);

}  // namespace reticle
