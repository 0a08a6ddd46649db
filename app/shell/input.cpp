#include "app/shell/input.hpp"

namespace reticle::shell {

double wall_time() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

ui::Pointer InputQueue::as_now() const {
    ui::Pointer now = latest_;
    now.time = wall_time();
    return now;
}

void InputQueue::add(ui::Pointer event) {
    events_.push_back(std::move(event));
    last_was_move_ = false;
    pushed_.notify_one();
}

void InputQueue::push_key(const std::string& name) {
    const std::scoped_lock lock(mutex_);
    add(as_now());
    events_.back().key = name;
}

void InputQueue::push_typed(const std::string& text) {
    const std::scoped_lock lock(mutex_);
    add(as_now());
    events_.back().typed = text;
}

void InputQueue::push(Vec2 at, bool down, const std::string& target) {
    const std::scoped_lock lock(mutex_);
    const bool is_move = down == latest_.down;
    latest_ = {at, down, wall_time(), target};
    if (is_move && !down) return;  // a touchscreen has no hover
    if (is_move && last_was_move_ && !events_.empty()) events_.pop_back();
    add(latest_);
    last_was_move_ = is_move;
}

ui::Pointer InputQueue::take() {
    const std::scoped_lock lock(mutex_);
    if (events_.empty()) return as_now();
    ui::Pointer oldest = std::move(events_.front());
    events_.pop_front();
    return oldest;
}

bool InputQueue::waiting() const {
    const std::scoped_lock lock(mutex_);
    return !events_.empty();
}

void InputQueue::wait(double seconds) {
    std::unique_lock lock(mutex_);
    pushed_.wait_for(lock, std::chrono::duration<double>(seconds),
                     [this] { return !events_.empty(); });
}

}  // namespace reticle::shell
