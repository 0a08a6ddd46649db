#include "drivers/link/asio_loop.hpp"

#include <asio/io_context.hpp>
#include <asio/post.hpp>
#include <asio/steady_timer.hpp>

namespace reticle {
namespace {

using WallClock = std::chrono::steady_clock;

WallClock::duration span(Seconds seconds) {
    return std::chrono::duration_cast<WallClock::duration>(std::chrono::duration<double>(seconds));
}

}  // namespace

AsioLoop::AsioLoop() : io_(std::make_unique<asio::io_context>()) {}

AsioLoop::~AsioLoop() {
    halt();
}

void AsioLoop::start() {
    thread_ = std::thread([this] {
        const auto keep_running = asio::make_work_guard(*io_);
        io_->run();
    });
}

Seconds AsioLoop::now() const {
    return std::chrono::duration<double>(WallClock::now().time_since_epoch()).count();
}

void AsioLoop::after(Seconds delay, Task task) {
    if (delay <= 0) return asio::post(*io_, std::move(task));
    auto timer = std::make_shared<asio::steady_timer>(*io_, span(delay));
    timer->async_wait([timer, task = std::move(task)](std::error_code error) {
        if (!error) task();
    });
}

void AsioLoop::wait(Seconds duration) {
    std::this_thread::sleep_for(span(duration));
}

void AsioLoop::halt() {
    io_->stop();
    if (thread_.joinable()) thread_.join();
}

}  // namespace reticle
