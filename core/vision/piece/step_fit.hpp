// Finds where the step in a profile is, and how surely. Distances are in pixels.
#pragma once

#include "core/vision/piece/colouring.hpp"

namespace reticle::vision::piece {

/// Where, from -1 to 1, the parabola through three evenly spaced costs is least.
inline double least_of(double before, double here, double after) {
    const double bend = before - 2 * here + after;
    if (bend <= 0) return before < after ? -1 : before > after ? 1 : 0;
    return std::clamp((before - after) / (2 * bend), -1.0, 1.0);
}

struct StepFit {
    double beyond = 0;       ///< where the top face ends
    double doubt = 0;        ///< one standard deviation of that
    double misfit = 0;       ///< the mean square, in units of the noise
    double hue_misfit = 0;   ///< that of each hue alone, whatever their weight
    double contrast = 0;     ///< across the edge and its wall, in the profile's light
    double unexplained = 0;  ///< the root mean square misfit, likewise
    Colour face;
    double shadow = 0;  ///< the width that was taken
};

/// Nothing if the best place for the step is not within `within` of `about`.
std::optional<StepFit> fit_step(const Profile& profile, const StepModel& model, double about,
                                double within);

/// The same, but with a thin shadow of whatever width explains the profile much better than none.
std::optional<StepFit> fit_shaded_step(const Profile& profile, StepModel model, double within);

}  // namespace reticle::vision::piece
