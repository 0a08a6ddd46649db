// Gives the simulated camera the capture thread that a real one has, so no caller waits for it.
#pragma once

#include <mutex>
#include <thread>

#include "core/machine/camera.hpp"

namespace reticle::sim {

class LiveCamera final : public Camera {
public:
    explicit LiveCamera(Camera& source)
        : source_(source), thread_([this](const std::stop_token& stop) { capture(stop); }) {}

    std::optional<Frame> latest() override {
        const std::scoped_lock lock(mutex_);
        return frame_;
    }
    std::string trouble() const override { return source_.trouble(); }

private:
    void capture(const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            std::optional<Frame> frame = source_.latest();
            {
                const std::scoped_lock lock(mutex_);
                frame_.swap(frame);
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
    }

    Camera& source_;
    std::mutex mutex_;
    std::optional<Frame> frame_;
    std::jthread thread_;
};

}  // namespace reticle::sim
