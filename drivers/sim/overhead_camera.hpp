// A simulated webcam fixed above the table. The gantry passes under it.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "drivers/sim/held_board.hpp"
#include "drivers/sim/scene.hpp"
#include "drivers/sim/sensor.hpp"

namespace reticle::sim {

/// 1280x720 at 15 frames a second. It costs nothing until a frame is asked for, which is then
/// rendered on the caller's thread. Any thread may call anything.
class OverheadCamera final : public Camera {
public:
    OverheadCamera(const Clock& clock, const Mechanics& mechanics, const OverheadMounting& mounting,
                   unsigned seed)
        : clock_(clock), mechanics_(mechanics), seed_(seed), mounting_(mounting) {}

    std::optional<Frame> latest() override;
    std::string trouble() const override;

    /// The camera hangs at its height above this scene's bed.
    void lay(std::shared_ptr<const Scene> scene);
    /// Tips it by that much more, about a level axis.
    void bump(double degrees);

    /// Holds the card there, or takes it away. The gantry passes over it.
    void show_board(const std::optional<BoardPose>& pose);
    /// Tilted poses, of which each nine cover the picture.
    std::vector<BoardPose> board_poses(unsigned seed, int count,
                                       Pattern pattern = Pattern::chessboard) const;
    /// Has the operator go round such poses from now on, or take the card away.
    void wave_board(bool waving, Pattern pattern = Pattern::chessboard);

    /// As it is now, bumps included.
    OverheadMounting true_mounting() const;
    TrueLens true_lens() const { return true_mounting().lens; }
    Vec3 true_eye() const;
    Vec2 true_pixel(Vec3 table) const;

    std::atomic<bool> plugged_in = true;

private:
    /// What moves over the scene, during one exposure.
    struct Passing {
        std::optional<Vec2> gantry;  ///< the tool's place, unless it is all far out of view
        std::optional<BoardPose> board;
        std::optional<BoardPose> board_before;  ///< as the exposure began

        bool operator==(const Passing&) const = default;
    };

    Passing passing_at(Seconds time, const Viewport& view) const;
    void expose(Seconds time);

    const Clock& clock_;
    const Mechanics& mechanics_;
    unsigned seed_;

    mutable std::mutex mutex_;  ///< guards what follows
    OverheadMounting mounting_;
    std::shared_ptr<const Scene> scene_ = std::make_shared<Scene>();
    std::vector<BoardPose> poses_;  ///< that the operator goes round
    Seconds waving_since_ = 0;

    // Each stage is kept until what it was made from changes.
    std::optional<Sensor> sensor_;
    cv::Mat still_;  ///< the ideal picture of the scene
    std::uint64_t groove_revision_ = 0;
    cv::Mat image_;  ///< that, with `passing_`, through the lens
    Passing passing_;
    Frame frame_;
};

}  // namespace reticle::sim
