// A thread that does the tasks it is given, in order.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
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

/// Runs `task` on a thread that nobody waits for, as std::async's future would. It must own all
/// that it uses.
template <class Task>
auto in_background(Task task) {
    std::packaged_task<std::invoke_result_t<Task>()> packaged(std::move(task));
    auto result = packaged.get_future().share();
    std::thread(std::move(packaged)).detach();
    return result;
}

template <class Future>
bool is_ready(const Future& future) {
    return future.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace reticle
