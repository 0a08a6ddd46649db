// The machine thread: the one thread that owns the controller, the jog and the job.
#pragma once

#include <functional>

#include "core/machine/clock.hpp"

namespace reticle {

/// Tasks may point at their owners: halt() the loop before destroying anything that uses it.
class Loop : public Clock {
public:
    using Task = std::function<void()>;

    /// Runs `task` on the machine thread. Any thread may call it; equal times keep their order.
    virtual void after(Seconds delay, Task task) = 0;
    /// Lets time pass for a caller that is not the machine thread. On a virtual clock this is
    /// what runs the tasks, so that procedures read top to bottom and tests are repeatable.
    virtual void wait(Seconds duration) = 0;
    /// No task runs after this returns.
    virtual void halt() = 0;

    void post(Task task) { after(0, std::move(task)); }

    void every(Seconds period, Task task) {
        after(period, [this, period, task = std::move(task)]() mutable {
            task();
            every(period, std::move(task));
        });
    }
};

}  // namespace reticle
