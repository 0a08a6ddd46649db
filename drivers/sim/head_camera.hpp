// A simulated webcam on the head: crooked, tilted, unevenly lit, soft, noisy, compressed and late.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "core/machine/camera.hpp"
#include "drivers/sim/scene.hpp"
#include "drivers/sim/sensor.hpp"

namespace reticle::sim {

/// The truth about the camera, which the product has to find out for itself.
struct Mounting {
    Vec2 offset{38, -21};  ///< from the tool to the lens
    double degrees = 1.7;
    bool mirrored = false;
    Vec2 tilt{0.012, -0.008};  ///< radians
    double barrel = 0.03;
    Seconds lag = 0.12;
    double blur = 1.1;   ///< pixels
    double noise = 2.5;  ///< grey levels
    int jpeg_quality = 60;

    /// A camera screwed on by hand: near some right angle, and mirrored one time in four.
    static Mounting random(unsigned seed);
};

/// 640x480 at 15 frames a second; a pixel is 0.04 mm when the tool is 5 mm above the stock.
/// A frame is rendered only when asked for, on the caller's thread.
class HeadCamera final : public Camera {
public:
    HeadCamera(const Clock& clock, const Mechanics& mechanics, const Mounting& mounting,
               unsigned seed);

    std::optional<Frame> latest() override;
    std::string trouble() const override;

    /// The print alone, on a spoilboard.
    void lay(const std::shared_ptr<const Print>& print);
    void lay(std::shared_ptr<const Scene> scene);
    /// From the tool to the point in the middle of the picture, on a face that far below the tool.
    Vec2 true_offset(double tool_height) const;

    std::atomic<bool> plugged_in = true;
    std::atomic<Seconds> lag;

private:
    Vec2 on_table(Vec2 in_camera) const;
    cv::Mat image_from(Vec3 tool) const;

    const Clock& clock_;
    const Mechanics& mechanics_;
    Mounting mounting_;
    Sensor sensor_;

    std::mutex mutex_;  ///< guards what follows
    std::shared_ptr<const Scene> scene_ =
        std::make_shared<Scene>(Scene{.table = Table::spoilboard});
    Frame frame_;
};

}  // namespace reticle::sim
