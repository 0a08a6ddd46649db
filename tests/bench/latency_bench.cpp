// From a jog's release or a Stop to its byte on a pty, while three threads read and plan a
// million-line job over and over. The clock stops when the served board reads the byte, so its own
// wait for a core is counted too; through the window, so are xdotool's and the X server's.
#include <condition_variable>
#include <fstream>
#include <random>

#include <doctest/doctest.h>
#include <sys/stat.h>

#include "app/wiring/real_machine.hpp"
#include "core/gcode/reader.hpp"
#include "tests/bench/relief.hpp"
#include "tests/panel/operator.hpp"
#include "tests/shop/served_board.hpp"

namespace reticle::test {
namespace {

using namespace std::chrono_literals;
using WallClock = std::chrono::steady_clock;

constexpr char hold_byte = '!';
constexpr char cancel_byte = '\x85';

/// Times from deeds to the bytes that they cause.
class Stopwatch {
public:
    explicit Stopwatch(ServedBoard& board) : board_(board) {
        board.watch([this](std::string_view bytes) {
            const std::scoped_lock lock(mutex_);
            if (arrived_ || bytes.find(awaited_) == std::string_view::npos) return;
            arrived_ = WallClock::now();
            heard_.notify_one();
        });
    }
    ~Stopwatch() { board_.watch({}); }

    /// At a random moment within `jitter`, so as not to keep step with any timer. False, and not
    /// counted, if the byte came before the deed or not at all.
    bool time(char byte, std::chrono::microseconds jitter, const std::function<void()>& deed) {
        std::unique_lock lock(mutex_);
        awaited_ = byte;
        arrived_.reset();
        lock.unlock();
        std::this_thread::sleep_for(jitter * std::uniform_real_distribution(0.0, 1.0)(random_));
        const auto began = WallClock::now();
        deed();
        lock.lock();
        if (!heard_.wait_for(lock, 5s, [this] { return arrived_.has_value(); }) || arrived_ < began)
            return false;
        times_.push_back(std::chrono::duration<double, std::milli>(*arrived_ - began).count());
        return true;
    }

    void print_row(std::string_view name) {
        std::ranges::sort(times_);
        fmt::print("| {} | {} | {:.1f} | {:.1f} | {:.1f} | {} |\n", name, times_.size(),
                   times_[times_.size() / 2], times_[(times_.size() * 99 + 99) / 100 - 1],
                   times_.back(), times_.end() - std::ranges::upper_bound(times_, 30));
        std::fflush(stdout);
        times_.clear();
    }

private:
    ServedBoard& board_;
    std::mt19937 random_;
    std::vector<double> times_;

    std::mutex mutex_;  ///< guards what follows
    std::condition_variable heard_;
    char awaited_ = 0;
    std::optional<WallClock::time_point> arrived_;
};

std::vector<std::jthread> keep_workers_busy(const std::string& text) {
    std::vector<std::jthread> workers;
    workers.reserve(3);
    for (int i = 0; i < 3; ++i) {
        workers.emplace_back([&text](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                plan_job({.program = std::make_shared<gcode::Program>(gcode::read_program(text))},
                         {});
            }
        });
    }
    return workers;
}

/// One xdotool that stays, since starting one takes longer than what is measured.
class QuickFinger {
public:
    explicit QuickFinger(const Operator& person) {
        const std::string pipe = folder_ / "script";
        REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
        xdotool_.emplace(std::vector<std::string>{"xdotool", pipe}, "",
                         std::vector{person.display()});
        script_.open(pipe);
    }

    void press() { script_ << "mousedown 1\n" << std::flush; }
    void lift() { script_ << "mouseup 1\n" << std::flush; }

private:
    ScratchFolder folder_;
    std::optional<Process> xdotool_;
    std::ofstream script_;
};

void print_heading() {
    fmt::print(
        "| What | Times | Median, ms | 99 %, ms | Worst, ms | Over 30 ms "
        "|\n|---|---|---|---|---|---|\n");
}

bool moving(const ServedBoard::Truth& truth) {
    return truth.moving;
}

}  // namespace

TEST_CASE("window") {
    const ScratchFolder files;
    const std::string text = relief();
    ServedBoard board(ServedBoard::Via::pty);
    Stopwatch stopwatch(board);
    const std::string profile = fmt::format("format = 1\nport = '{}'\n", board.port());
    const Operator person(
        files, {files.write("relief.nc", text), "--profile", files.write("machine.toml", profile)},
        "1280x800",
        {"RETICLE_FRAME_TIMES=" + (files / "times").string(), "RETICLE_FRAME_DELAY=60"});
    QuickFinger finger(person);
    person.wait_for_target("Next: cut");
    const std::vector<std::jthread> workers = keep_workers_busy(text);
    print_heading();

    person.tap("Jog");
    int lapsed = 0;
    for (int i = 0; i < 200;) {
        person.slide(person.wait_for_target(i % 2 == 0 ? "X+" : "X−").centre());
        finger.press();
        // A press may be refused as too late, and a frame may be so slow that the lease runs out.
        for (int tries = 0; tries < 100 && !board.truth().moving; ++tries)
            std::this_thread::sleep_for(10ms);
        const bool timed =
            board.truth().moving && stopwatch.time(cancel_byte, 50ms, [&] { finger.lift(); });
        ++(timed ? i : lapsed);
        finger.lift();
        std::this_thread::sleep_for(
            200ms);  // or the last frame's "Idle" would be taken for a new one
        person.wait_for_text("Idle");
    }
    stopwatch.print_row("Window: a jog's release");

    person.tap("Job");
    person.tap("Next: cut");
    person.tap("3D");
    for (int i = 0; i < 30; ++i) {
        person.hold("Hold to confirm", "is not homed");
        person.hold("Hold to accept", "Hold to cut");
        person.hold("Hold to cut", "Cutting");
        person.slide(person.wait_for_target("STOP").centre());
        REQUIRE(stopwatch.time(hold_byte, 1s, [&] { finger.press(); }));
        finger.lift();
        person.wait_for_text("Idle");
        person.tap("Cut this piece again");
    }
    stopwatch.print_row("Window: Stop, while cutting");

    std::ifstream file(files / "times");
    std::vector<double> frames{std::istream_iterator<double>(file), {}};
    std::ranges::sort(frames);
    fmt::print(
        "Frames took {:.0f} ms at the median, and up to {:.0f} ms. {} more jogs did not start, or "
        "ended before the release.\n",
        frames.at(frames.size() / 2), frames.back(), lapsed);
}

TEST_CASE("machine") {
    const std::string text = relief();
    const auto program = std::make_shared<const gcode::Program>(gcode::read_program(text));
    ServedBoard board(ServedBoard::Via::pty);
    Stopwatch stopwatch(board);
    RealMachine real({.port = board.port()});
    Machine& machine = real.machine();
    const auto wait_for_idle = [&] {
        while (machine.snapshot().controller.state != State::idle) machine.loop().wait(0.01);
    };
    wait_for_idle();
    machine.await(machine.load(program));
    const MachineSnapshot loaded = machine.snapshot();
    const auto plan = std::make_shared<const JobPlan>(plan_job(loaded.setup, loaded.controller));
    const auto confirm = [&] {
        wait_for_idle();
        machine.await(machine.confirm(plan));
        const MachineSnapshot now = machine.snapshot();
        machine.offer(traced(*now.next_route, now.setup, now.controller));  // as a station does
    };
    const auto stop = [&] { machine.await(machine.stop()); };
    const std::vector<std::jthread> workers = keep_workers_busy(text);
    print_heading();

    for (int i = 0; i < 100; ++i) {
        confirm();
        machine.await(machine.start_cut(machine.press_now()));
        REQUIRE(board.wait_until(moving));
        REQUIRE(stopwatch.time(hold_byte, 100ms, stop));
    }
    stopwatch.print_row("No window: Stop, while cutting");

    for (int i = 0; i < 20; ++i) {
        confirm();
        machine.start_cut(machine.press_now());
        REQUIRE(stopwatch.time(hold_byte, 1ms, stop));
    }
    stopwatch.print_row("No window: Stop, in the instant after Cut");
}

}  // namespace reticle::test
