// What a watching camera sees besides the dot. It is scenery: nothing in it is true to scale.
#pragma once

#include "drivers/sim/watch_view.hpp"

namespace reticle::sim {

/// A piece that is laid on the picture whole, with the dot's place at its middle.
struct Cutout {
    cv::Mat picture;
    cv::Mat mask;
};

/// The machine, in even light, with a bolt and a label on the post at the landmark.
cv::Mat paint_backdrop(const WatchMounting& mounting, const WatchView& view);
/// The head, or a corner of the table, with the plate that the target is on.
Cutout paint_carrier(const WatchMounting& mounting, const WatchView& view);
/// A plate alone, for a gauge dot.
Cutout paint_plate(const WatchView& view);

}  // namespace reticle::sim
