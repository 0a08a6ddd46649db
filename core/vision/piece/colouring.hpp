// A blurred step: the top face, then perhaps a strip of wall and a strip of shadow, then whatever
// lies beyond. Given where it is, the colours follow by least squares. Distances are in pixels.
#pragma once

#include "core/vision/piece/profile.hpp"

namespace reticle::vision::piece {

struct StepModel {
    double blur = 1;    ///< one standard deviation
    double wall = 0;    ///< its width; 0 if there is none
    double shadow = 0;  ///< likewise
    /// The hues count by this much, and have this much more blur: a JPEG stores them at half size.
    double hue_weight = 1;
    double hue_blur = 0;
};

/// A wall narrower than the blur could be any colour, were it not the piece in other light.
struct WallGuess {
    double shade = 0;   ///< against the face
    double spread = 0;  ///< as a share of the face's light
};

/// What the light is a sum of. The ramps stand for soft shadow, shading and a camera's sharpening.
enum Term : std::uint8_t { face, edge, inner_ramp, outer_ramp, foot, shadow_end, term_count };

struct Colouring {
    std::array<Colour, term_count> colours;
    Colour costs;  ///< of each channel
};

Colouring colouring_at(const Profile& profile, const StepModel& model, double place,
                       const WallGuess& wall);

}  // namespace reticle::vision::piece
