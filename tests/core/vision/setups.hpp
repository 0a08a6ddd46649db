// Pieces to find, and seeded scenes of them as varied as a shop's.
#pragma once

#include "core/vision/piece.hpp"
#include "tests/core/vision/scene.hpp"

namespace reticle::test {

struct Part {
    Contours outline;
    double height = 0;
};

/// The published three: a cam with a 65.5 mm lobe and a 105 mm disc in MDF, and a square plate.
Part cam_part();
Part disc_part();
Part plate_part();
/// An L with two holes, unlike its mirror image.
Part bracket_part();

struct Setup {
    Scene scene;
    Exposure exposure;
    Affine placement;
    double height = 0;
    std::uint64_t seed = 0;

    vision::Shot shot_of(const cv::Mat3f& light) const {
        return {developed(light, exposure, seed), scene.camera.viewpoint(), height};
    }
    vision::Shot shot() const { return shot_of(painted(scene)); }
};

Affine pose(Vec2 at, double angle_degrees);

/// A pale piece on a grey table with slots, lit from one side, and nothing else.
Setup plain_setup(const Part& part, const Affine& placement);

/// Anywhere in view of a camera 330 mm up. All else is drawn at random too: materials, slots,
/// clamps, chips, print, lamp, lens and sensor.
Setup overhead_setup(const Part& part, std::uint64_t seed,
                     std::optional<double> angle_degrees = {});

/// Likewise from 60 mm above the face at 0.04 mm a pixel, with `own_point` of the part within
/// 3 mm of the picture's middle.
Setup head_setup(const Part& part, Vec2 own_point, std::uint64_t seed);

/// In degrees, from 0 to 180.
double turn_between(const Affine& a, const Affine& b);

/// Of the piece's placement and its alternatives, the one that is turned most like `truth`.
Affine nearest_turn(const vision::SeenPiece& piece, const Affine& truth);

/// What `find_corner` should give for the outside's corner of that number.
Affine corner_of(const Contours& on_table, std::size_t corner);

/// A strap that reaches 8 mm over the edge.
Solid clamp_on(const EdgePoint& edge, double height, const cv::Vec3d& colour);

}  // namespace reticle::test
