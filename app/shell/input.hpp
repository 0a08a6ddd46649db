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
    /// In pixels. For a key, `target` is the widget that it presses.
    void push(Vec2 at, bool down, const std::string& target = "");
    /// These leave the finger as it is.
    void push_key(const std::string& name);
    void push_typed(const std::string& text);
    /// The oldest event; with none waiting, the finger as it is now.
    ui::Pointer take();
    bool waiting() const;
    /// Returns early for an event.
    void wait(double seconds);

private:
    ui::Pointer as_now() const;
    void add(ui::Pointer event);
    mutable std::mutex mutex_;
    std::condition_variable pushed_;
    std::deque<ui::Pointer> events_;
    ui::Pointer latest_;
    bool last_was_move_ = false;
};

}  // namespace reticle::shell
