#include "app/shell/input.hpp"

namespace reticle::shell {

double wall_time() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

void InputQueue::push(Vec2 at, bool down) {
    const std::scoped_lock lock(mutex_);
    const bool is_move = down == latest_.down;
    latest_ = {at, down, wall_time()};
    if (is_move && !down) return;  // a touchscreen has no hover
    if (is_move && last_was_move_ && !events_.empty()) events_.pop_back();
    events_.push_back(latest_);
    last_was_move_ = is_move;
    pushed_.notify_one();
}

ui::Pointer InputQueue::take() {
    const std::scoped_lock lock(mutex_);
    if (events_.empty()) return {latest_.at, latest_.down, wall_time()};
    const ui::Pointer oldest = events_.front();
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
