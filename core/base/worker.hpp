// A thread that does the tasks it is given, in order.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace reticle {

/// Its destructor finishes the tasks that are waiting, so a save that was asked for is made.
class Worker {
public:
    Worker();

    /// The task must not throw.
    void post(std::function<void()> task);

private:
    void work(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any posted_;
    std::deque<std::function<void()>> tasks_;
    std::jthread thread_;
};

}  // namespace reticle
