#include "drivers/sim/virtual_loop.hpp"

namespace reticle::sim {

void VirtualLoop::after(Seconds delay, Task task) {
    const std::scoped_lock lock(mutex_);
    tasks_.emplace(now_ + delay, std::move(task));
}

void VirtualLoop::run_until(Seconds end) {
    std::unique_lock lock(mutex_);
    while (!tasks_.empty() && tasks_.begin()->first <= end) {
        const auto due = tasks_.extract(tasks_.begin());
        now_ = due.key();
        lock.unlock();
        due.mapped()();
        lock.lock();
    }
    now_ = end;
}

void VirtualLoop::wait(Seconds duration) {
    if (live_) return std::this_thread::sleep_for(std::chrono::duration<double>(duration));
    run_until(now_ + duration);
}

void VirtualLoop::go_live() {
    live_ = true;
    thread_ = std::jthread([this](const std::stop_token& stop) {
        const auto wall_start = std::chrono::steady_clock::now();
        const Seconds start = now_;
        while (!stop.stop_requested()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            const std::chrono::duration<double> passed =
                std::chrono::steady_clock::now() - wall_start;
            run_until(start + passed.count());
        }
    });
}

void VirtualLoop::halt() {
    thread_ = {};
}

}  // namespace reticle::sim
