// How far a camera's frames trail the controller's reports, from a run at a steady feed.
#pragma once

#include <span>

#include "core/watch/frame_clock.hpp"
#include "core/watch/suspicion.hpp"

namespace reticle::watch {

/// The target in one frame.
struct Glimpse {
    Moment moment;
    Vec2 pixel;
};

/// The one that lays the frames best on the reports.
Seconds fit_lag(const FieldMap& map, std::span<const Glimpse> glimpses,
                std::span<const PositionReport> reports);

/// The least doubt about the time with which the run shows no lasting error above `tolerance`, and
/// a margin. Nothing if there is none.
std::optional<Seconds> fit_jitter(const WatchCalibration& calibration, std::size_t camera,
                                  std::span<const Glimpse> glimpses, const Course& course,
                                  double tolerance);

}  // namespace reticle::watch
