// Fits a blurred step to a profile: the top face, then perhaps a strip of wall and a strip of
// shadow, then whatever lies beyond. Their colours are all unknown. Distances are in pixels.
#pragma once

#include "core/vision/piece/profile.hpp"

namespace reticle::vision::piece {

struct StepModel {
    double blur = 1;    ///< one standard deviation
    double wall = 0;    ///< its width; 0 if there is none
    double shadow = 0;  ///< likewise
};

struct StepFit {
    double beyond = 0;       ///< where the top face ends
    double doubt = 0;        ///< one standard deviation of that
    double misfit = 0;       ///< the mean square, in units of the noise
    double contrast = 0;     ///< across the edge and its wall, in the profile's light
    double unexplained = 0;  ///< the root mean square misfit, likewise
    Colour face;
};

/// Nothing if the best place for the step is not within `within` of `about`.
std::optional<StepFit> fit_step(const Profile& profile, const StepModel& model, double about,
                                double within);

/// The same, but with a thin shadow of whatever width explains the profile much better than none.
std::optional<StepFit> fit_shaded_step(const Profile& profile, StepModel model, double within);

}  // namespace reticle::vision::piece
