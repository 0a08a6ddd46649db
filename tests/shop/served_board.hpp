// The simulated board behind a real pty or a loopback socket, for another process to talk to.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "drivers/sim/board.hpp"
#include "drivers/sim/virtual_loop.hpp"

namespace reticle::test {

class ServedBoard {
public:
    enum class Via { pty, socket };

    /// A fast machine with no homing, at its work zero.
    static sim::Memory plain_machine(sim::Firmware firmware = sim::Firmware::grbl);

    /// `tamper` may change each reply; it runs on the board's thread.
    explicit ServedBoard(Via via, const sim::Memory& memory = plain_machine(),
                         std::function<void(std::string&)> tamper = {});
    ~ServedBoard();

    /// What to give as --port.
    const std::string& port() const { return port_; }

    /// From now on, what comes over a pty that is set to another rate is lost.
    void listen_only_at(unsigned baud) { baud_ = baud; }
    /// `watcher` sees each read at once, on the board's thread.
    void watch(std::function<void(std::string_view bytes)> watcher);

    struct Truth {
        Vec3 moved;  ///< since it was switched on
        bool spindle_on = false;
        bool moving = false;
        std::size_t bytes_dropped = 0;
        std::string received;
    };
    Truth truth();
    /// Whether it came true within 20 s.
    bool wait_until(const std::function<bool(const Truth&)>& done);

private:
    void serve(const std::stop_token& stop);

    Via via_;
    std::string port_;
    int listener_ = -1;  ///< or the pty's far end, held open so that reads do not fail
    int stream_ = -1;
    std::atomic<unsigned> baud_ = 0;

    std::mutex mutex_;  ///< guards what follows
    sim::VirtualLoop loop_;
    sim::Mechanics mechanics_{{}};
    std::unique_ptr<sim::Board> board_;
    std::string received_;
    std::function<void(std::string_view)> watcher_;
    std::jthread thread_;
};

}  // namespace reticle::test
