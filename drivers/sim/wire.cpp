#include "drivers/sim/wire.hpp"

#include <utility>

namespace reticle::sim {
namespace {

constexpr double bytes_per_second = 115200.0 / 10;
constexpr Seconds boot_time = 0.8;

}  // namespace

Wire::Wire(Loop& loop, Board& board) : loop_(loop), board_(board) {
    board_.connect([this](const std::string& line) {
        std::string bytes = line + "\r\n";
        if (tamper) tamper(bytes);
        const std::size_t half = split_replies ? bytes.size() / 2 : 0;
        reply(bytes.substr(0, half));
        reply(bytes.substr(half));
    });
}

void Wire::open(Handlers handlers) {
    loop_.post([this, handlers = std::move(handlers)] {
        if (!plugged_) return handlers.closed("The simulated cable is unplugged.");
        handlers_ = handlers;
        handlers.opened();
        loop_.after(boot_time, [this] { board_.power_up(); });
    });
}

void Wire::unplug() {
    plugged_ = false;
    const Handlers handlers = std::exchange(handlers_, {});
    if (handlers.closed) handlers.closed("The simulated cable was unplugged.");
}

/// How long from now until the last of those bytes is through.
Seconds Wire::arrival(Seconds& busy_until, std::size_t bytes) const {
    busy_until = std::max(busy_until, loop_.now()) + static_cast<double>(bytes) / bytes_per_second;
    return busy_until - loop_.now();
}

void Wire::write(std::string_view bytes) {
    if (!handlers_.received) return;
    if (tap) tap(bytes);
    std::string sent(bytes);
    if (spoil) spoil(sent);
    loop_.after(arrival(out_busy_, bytes.size()), [this, sent] { board_.receive(sent); });
}

void Wire::reply(std::string bytes) {
    if (bytes.empty()) return;
    const Seconds delay = arrival(in_busy_, bytes.size()) + reply_delay;
    loop_.after(delay, [this, sent = std::move(bytes)] {
        if (handlers_.received) handlers_.received(sent);
    });
}

}  // namespace reticle::sim
