// The finger, from the input thread to the drawing thread.
//
// Sampling it once a frame would lose quick taps, and stretch holds, whenever frames are slow.
// So every press and release is queued with its place and time, and is given a frame of its own.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "app/widgets/touch.hpp"

namespace reticle::shell {

/// Seconds on the steady clock.
double wall_time();

class InputQueue {
public:
    /// In pixels.
    void push(Vec2 at, bool down);
    /// The oldest event; with none waiting, the finger as it is now.
    ui::Pointer take();
    bool waiting() const;
    /// Returns early for an event.
    void wait(double seconds);

private:
    mutable std::mutex mutex_;
    std::condition_variable pushed_;
    std::deque<ui::Pointer> events_;
    ui::Pointer latest_;
    bool last_was_move_ = false;
};

}  // namespace reticle::shell
