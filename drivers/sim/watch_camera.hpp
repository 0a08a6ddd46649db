// A simulated webcam that is fixed to the frame, and follows a coloured dot on what moves.
#pragma once

#include <atomic>
#include <memory>

#include "core/machine/camera.hpp"
#include "drivers/sim/mechanics.hpp"

namespace reticle::sim {

struct WatchMounting {
    enum class Role { xy, z };  ///< from above, or from the side
    Role role = Role::xy;
    /// Where the tool goes, in the table frame. The camera stands back far enough to see the dot
    /// all over it, and the dot is larger to suit.
    Box3 field;
    /// X and Y carry the dot that is seen from above, and Z alone the other. Else both ride on the
    /// head.
    bool moving_table = false;
    unsigned seed = 1;  ///< varies the tilt, turn, lens, lag, colour and light
};

/// 1024x768 at 30 frames a second. A frame is rendered when it is asked for, on the caller's
/// thread. Any thread may call anything.
class WatchCamera final : public Camera {
public:
    WatchCamera(const Clock& clock, const Mechanics& mechanics, const WatchMounting& mounting);
    ~WatchCamera() override;

    std::optional<Frame> latest() override;
    std::string trouble() const override;

    /// Tips it by that much more.
    void bump(double degrees);
    /// Sticks a dot like the target that far from it along each axis that the camera is for; 0
    /// takes them off.
    void show_gauge(double distance);

    /// With the tool there, in the table frame.
    Vec2 true_target_pixel(Vec3 tool) const;
    /// Of something with detail that never moves, and that the head never hides.
    Vec2 true_landmark_pixel() const;
    /// When the first frame arrives whose exposure begins at `time` or later, and in which
    /// nothing has come to hide the target.
    Seconds first_arrival_after(Seconds time) const;

    std::atomic<bool> plugged_in = true;
    std::atomic<bool> hidden = false;  ///< something is in front of the target
    /// Flicker, late and dropped frames, passing chips and brief hiding, all by the seed.
    std::atomic<bool> disturbed = true;

private:
    class Stage;
    std::unique_ptr<Stage> stage_;
};

}  // namespace reticle::sim
