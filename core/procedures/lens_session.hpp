// Watches a camera while the operator shows it a board, and calibrates as the views come in.
#pragma once

#include <memory>
#include <mutex>
#include <thread>

#include "core/machine/camera.hpp"
#include "core/machine/overhead.hpp"
#include "core/vision/lens.hpp"

namespace reticle {

struct LensProgress {
    std::size_t views = 0;
    vision::BoardCollector::Coverage coverage{};
    std::vector<Vec2> board;  ///< its points in the last frame; empty if it was not there
    std::string advice;
    std::optional<LensCalibration> result;  ///< once the views are enough; it improves with more
    std::size_t rejected = 0;               ///< of the views, as outliers
};

/// Nothing moves, so it has a thread of its own. Destroying it waits for one frame's work.
class LensSession {
public:
    LensSession(std::shared_ptr<Camera> camera, const vision::Board& board);

    LensProgress progress() const;

private:
    void consider(const Frame& frame, LensProgress& next);

    std::shared_ptr<Camera> camera_;
    vision::Board board_;
    vision::BoardCollector collector_;
    mutable std::mutex mutex_;  ///< guards progress_
    LensProgress progress_;
    std::jthread thread_;
};

}  // namespace reticle
