#include "tests/shop/served_board.hpp"

#include <array>
#include <stdexcept>
#include <utility>

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

#include "drivers/link/line_speed.hpp"

namespace reticle::test {
namespace {

void must(bool worked, const char* what) {
    if (!worked) throw std::runtime_error(std::string("cannot ") + what);
}

bool readable(int descriptor) {
    pollfd entry{descriptor, POLLIN, 0};
    return poll(&entry, 1, 2) > 0;
}

}  // namespace

sim::Memory ServedBoard::plain_machine(sim::Firmware firmware) {
    sim::Memory memory = sim::Memory::router({}, firmware);
    memory.settings[20] = memory.settings[22] = 0;
    memory.places = {};
    return memory;
}

ServedBoard::ServedBoard(Via via, const sim::Memory& memory,
                         std::function<void(std::string&)> tamper)
    : via_(via), board_(sim::make_board(loop_, mechanics_, memory)) {
    // It is switched on before anyone listens, so the driver gets no banner.
    board_->power_up();
    if (via == Via::pty) {
        termios raw{};
        cfmakeraw(&raw);
        std::array<char, 128> name{};
        must(openpty(&stream_, &listener_, name.data(), &raw, nullptr) == 0, "open a pty");
        port_ = name.data();
    } else {
        listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
        sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
        socklen_t size = sizeof address;
        auto* const plain = reinterpret_cast<sockaddr*>(&address);
        must(listener_ >= 0 && bind(listener_, plain, size) == 0 && listen(listener_, 1) == 0 &&
                 getsockname(listener_, plain, &size) == 0,
             "listen on the loopback");
        port_ = "127.0.0.1:" + std::to_string(ntohs(address.sin_port));
    }
    board_->connect([this, tamper = std::move(tamper)](const std::string& line) {
        std::string bytes = line + "\r\n";
        if (tamper) tamper(bytes);
        // A host that has gone is no concern of the board's.
        std::ignore = via_ == Via::pty ? write(stream_, bytes.data(), bytes.size())
                                       : send(stream_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    });
    thread_ = std::jthread([this](const std::stop_token& stop) { serve(stop); });
}

ServedBoard::~ServedBoard() {
    thread_ = {};
    close(stream_);
    close(listener_);
}

void ServedBoard::serve(const std::stop_token& stop) {
    const auto start = std::chrono::steady_clock::now();
    while (!stop.stop_requested()) {
        if (stream_ < 0 && readable(listener_)) {
            stream_ = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
            const int yes = 1;
            setsockopt(stream_, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
        }
        std::array<char, 512> bytes{};
        ssize_t count = 0;
        if (stream_ >= 0 && readable(stream_)) {
            count = read(stream_, bytes.data(), bytes.size());
            if (count <= 0) close(std::exchange(stream_, -1));
            if (baud_ != 0 && baud_of(listener_) != baud_) count = 0;
        }

        const std::scoped_lock lock(mutex_);
        const std::string_view chunk(bytes.data(),
                                     static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
        if (watcher_ && !chunk.empty()) watcher_(chunk);
        received_ += chunk;
        board_->receive(chunk);
        loop_.wait(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() -
                   loop_.now());
    }
}

void ServedBoard::watch(std::function<void(std::string_view)> watcher) {
    const std::scoped_lock lock(mutex_);
    watcher_ = std::move(watcher);
}

ServedBoard::Truth ServedBoard::truth() {
    const std::scoped_lock lock(mutex_);
    return {mechanics_.motors() - mechanics_.build().start, mechanics_.spindle_on(),
            board_->moving(), board_->bytes_dropped(), received_};
}

bool ServedBoard::wait_until(const std::function<bool(const Truth&)>& done) {
    for (int tries = 0; tries < 2000 && !done(truth()); ++tries) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return done(truth());
}

}  // namespace reticle::test
