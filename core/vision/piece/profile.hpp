// The camera's own pixels beside an edge, averaged by their distance from it. Nothing is resampled.
#pragma once

#include <array>

#include "core/vision/piece/colour.hpp"
#include "core/vision/piece/stations.hpp"
#include "core/vision/piece/walls.hpp"

namespace reticle::vision::piece {

/// From a pixel's value to the light that was blurred. A lens blurs before the camera's gamma is
/// applied, and an edge read without undoing that lies too far into its dark side.
class ToneCurve {
public:
    explicit ToneCurve(double gamma);

    double gamma() const { return gamma_; }
    double light_of(std::uint8_t value) const { return lights_[value]; }
    double value_of(double light) const;
    /// How much light one grey level is worth there.
    double slope_at(double light) const;

private:
    double gamma_;
    std::array<double, 256> lights_{};
};

struct Bin {
    double beyond = 0;  ///< pixels outward of the stations
    Colour light;
    double weight = 0;  ///< one over the variance of that
};

struct Profile {
    std::vector<Bin> bins;  ///< from the inside outward
    double range = 0;       ///< of the light in it
    /// How much the light may change in a pixel, by shading alone, inside and outside.
    double inner_ramp = 0;
    double outer_ramp = 0;
};

/// Millimetres outward for each pixel outward.
double pixel_across(const Shot& shot, const EdgePoint& point);

/// From `from` to `to` pixels outward. Nothing if any of that is outside the picture.
std::optional<Profile> profile_of(const Shot& shot, const ToneCurve& tones,
                                  std::span<const Station> stations, double from, double to);

}  // namespace reticle::vision::piece
