// The machine thread of a real machine: asio, on the wall clock.
#pragma once

#include <memory>
#include <thread>

#include "core/machine/loop.hpp"

namespace asio {
class io_context;
}

namespace reticle {

class AsioLoop final : public Loop {
public:
    AsioLoop();
    ~AsioLoop() override;

    /// Call once everything that uses the loop has been built.
    void start();
    asio::io_context& io() { return *io_; }

    Seconds now() const override;
    void after(Seconds delay, Task task) override;
    void wait(Seconds duration) override;
    void halt() override;

private:
    std::unique_ptr<asio::io_context> io_;
    std::thread thread_;
};

}  // namespace reticle
