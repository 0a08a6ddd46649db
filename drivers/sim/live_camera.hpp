// Gives the simulated camera the capture thread that a real one has, so no caller waits for it.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "core/machine/camera.hpp"

namespace reticle::sim {

class LiveCamera final : public Camera {
public:
    explicit LiveCamera(Camera& source)
        : source_(source), thread_([this](const std::stop_token& stop) { capture(stop); }) {}

    std::optional<Frame> latest() override {
        wanted_ = naps_after_a_call;
        const std::scoped_lock lock(mutex_);
        return frame_;
    }
    std::string trouble() const override { return source_.trouble(); }

private:
    /// Short enough to miss no frame of 30 a second, even if the one before it came late.
    static constexpr int nap_milliseconds = 4;
    static constexpr int naps_after_a_call = 150;

    void capture(const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            // Rendering is costly, so it stops soon after the last call.
            const bool wanted = wanted_ > 0;
            if (wanted) --wanted_;
            std::optional<Frame> frame = wanted ? source_.latest() : std::nullopt;
            {
                const std::scoped_lock lock(mutex_);
                frame_.swap(frame);
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(wanted ? nap_milliseconds : 40));
        }
    }

    Camera& source_;
    std::atomic<int> wanted_ = 0;
    std::mutex mutex_;
    std::optional<Frame> frame_;
    std::jthread thread_;
};

}  // namespace reticle::sim
