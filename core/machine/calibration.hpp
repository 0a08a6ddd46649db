// What the machine has learnt about the camera on its head.
#pragma once

#include <optional>

#include "core/geometry/affine.hpp"
#include "core/machine/clock.hpp"

namespace reticle {

/// From a pixel to the table, relative to the point that the picture's centre looks at.
struct Optics {
    int width = 640;
    int height = 480;
    /// Millimetres along the machine's X and Y for a step right, and a step down, at the centre.
    /// Scale, mounting angle and mirroring are all in these two.
    Vec2 mm_per_column{0.04, 0};
    Vec2 mm_per_row{0, -0.04};
    /// How much more table a pixel covers at the picture's corners than at its centre.
    double barrel = 0;

    Vec2 centre_px() const { return {(width - 1) / 2.0, (height - 1) / 2.0}; }
    Affine linear() const { return {mm_per_column, mm_per_row, {}}; }
    double mm_per_px() const { return std::sqrt(std::abs(linear().determinant())); }
    /// Rows run down and Y runs up, so a true picture has a negative determinant.
    bool mirrored() const { return linear().determinant() > 0; }
    /// The radius of table that is in view whatever the mounting angle.
    double view_radius() const { return std::min(width, height) * mm_per_px() / 2; }

    /// The square of the distance from the centre, which is 1 at the corners.
    double outwardness(Vec2 pixel) const {
        return dot(pixel - centre_px(), pixel - centre_px()) / dot(centre_px(), centre_px());
    }
    /// From the centre, as a perfect lens would have it.
    Vec2 straightened(Vec2 pixel) const {
        return (pixel - centre_px()) * (1 + barrel * outwardness(pixel));
    }
    Vec2 to_table(Vec2 pixel) const { return linear()(straightened(pixel)); }
    Vec2 to_pixel(Vec2 table) const {
        const Vec2 straight = linear().inverse()(table);
        Vec2 pixel = centre_px() + straight;
        for (int i = 0; i < 8; ++i)
            pixel = centre_px() + straight / (1 + barrel * outwardness(pixel));
        return pixel;
    }
    friend bool operator==(const Optics&, const Optics&) = default;
};

struct Calibration {
    Optics optics;
    Vec2 offset;        ///< from the tool to the point that the picture's centre looks at
    double height = 0;  ///< the work Z, so the tool's height above the stock, of every measurement
    Seconds lag = 0;    ///< from an exposure to its frame's arrival
    double distance = 0;  ///< from the lens to the stock; 0 if it could not be learnt
    Vec2 lean;            ///< the camera's tilt: what each millimetre of height adds to `offset`
    std::optional<int> focus;  ///< the camera's own setting, which all this holds for

    bool knows_heights() const { return distance > 0; }
    /// For a look from another height above the stock. Unless it knows heights, that is this one.
    Calibration from(double other_height) const {
        Calibration other = *this;
        if (!knows_heights()) return other;
        const double rise = std::max(other_height - height, -0.8 * distance);
        other.optics.mm_per_column = optics.mm_per_column * (1 + rise / distance);
        other.optics.mm_per_row = optics.mm_per_row * (1 + rise / distance);
        other.offset = offset + lean * rise;
        other.height += rise;
        other.distance += rise;
        return other;
    }

    friend bool operator==(const Calibration&, const Calibration&) = default;
};

}  // namespace reticle
