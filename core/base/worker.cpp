#include "core/base/worker.hpp"

namespace reticle {

Worker::Worker() : thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Worker::post(std::function<void()> task) {
    const std::scoped_lock lock(mutex_);
    tasks_.push_back(std::move(task));
    posted_.notify_one();
}

void Worker::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (posted_.wait(lock, stop, [this] { return !tasks_.empty(); })) {
        std::function<void()> task = std::move(tasks_.front());
        tasks_.pop_front();
        lock.unlock();
        task();
        task = nullptr;  // what it holds may be slow to destroy
        lock.lock();
    }
}

}  // namespace reticle
