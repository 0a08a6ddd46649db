// A machine thread whose clock jumps from one task to the next.
#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <thread>

#include "core/machine/loop.hpp"

namespace reticle::sim {

class VirtualLoop final : public Loop {
public:
    ~VirtualLoop() override { halt(); }

    Seconds now() const override { return now_; }
    void after(Seconds delay, Task task) override;
    /// Until go_live(), runs the tasks that fall due on the caller's own thread.
    void wait(Seconds duration) override;
    void halt() override;

    /// From here on a thread keeps the clock in step with the wall clock, for a person to use.
    void go_live();

private:
    void run_until(Seconds end);

    std::atomic<Seconds> now_ = 0;
    std::atomic<bool> live_ = false;
    std::mutex mutex_;
    std::multimap<Seconds, Task> tasks_;
    std::jthread thread_;
};

}  // namespace reticle::sim
