// Holding one camera's frames against the course, until an error has lasted.
#pragma once

#include "core/machine/watch_setup.hpp"
#include "core/watch/course.hpp"

namespace reticle::watch {

struct Comparison {
    Vec3 planned;  ///< the point of the stretch that suits the frame best
    Vec3 error;    ///< so this is the least that the frame allows
    Vec3 likely;   ///< the error if the machine was in the middle of the stretch
};

/// `bias` is what the cameras see beyond the reported position when all is well. It compares in
/// the picture, where a doubt about the other camera's axes cannot pass for an error.
Comparison compare(const FieldMap& map, std::size_t camera, Vec2 pixel, const Stretch& stretch,
                   Vec3 bias);

class Suspicion {
public:
    struct Evidence {
        Seconds time = 0;
        Vec3 error;
        std::uint32_t line = 0;
        Vec3 likely;
    };

    /// A frame with an error above the threshold.
    void raise(const Evidence& evidence);
    /// A frame without one. It may have had no way to show it, as an error along the path has not
    /// while the speed is changing.
    void lower(Seconds time, bool could_have_shown);

    bool any() const { return frames_ > 0; }
    bool has_lasted() const;
    /// The first frame's time and line, with the errors of the one that had the largest.
    const Evidence& evidence() const { return evidence_; }

private:
    Evidence evidence_;
    Seconds latest_ = 0;
    int frames_ = 0;
};

}  // namespace reticle::watch
