// The serial and realtime side of the simulated board.
#include "drivers/sim/board.hpp"

#include <cctype>
#include <utility>

namespace reticle::sim {
namespace {

constexpr Seconds tick_period = 0.004;
constexpr std::size_t receive_buffer = 128;
constexpr std::size_t longest_line = 79;
/// The head coasts on when the steps stop dead.
constexpr Seconds coasting = 0.004;

std::string without_comments(const std::string& raw) {
    std::string line;
    bool in_comment = false;
    for (const char c : raw) {
        if (c == ';' && !in_comment) break;
        if (c == '(' || in_comment) {
            in_comment = c != ')';
        } else if (c > ' ' && c != '/') {
            line += static_cast<char>(std::toupper(c));
        }
    }
    return line;
}

}  // namespace

Board::Board(Loop& loop, Mechanics& mechanics, Memory memory)
    : loop_(loop), mechanics_(mechanics), memory_(std::move(memory)) {
    loop_.every(tick_period, [this] { tick(); });
}

void Board::power_up() {
    if (std::exchange(memory_.blank, false)) {
        say("error:7");
        say_settings();
    }
    counted_ = {};
    mode_ = setting(22) != 0 ? Mode::alarm : Mode::idle;
    restart();
}

void Board::restart() {
    now_ = {};
    stand_still();
    mechanics_.set_spindle(false);
    if (mode_ != Mode::alarm) mode_ = Mode::idle;
    say("");
    say("Grbl 1.1h ['$' for help]");
    if (setting(21) != 0 && (on_switch(0) || on_switch(1) || on_switch(2))) {
        mode_ = Mode::alarm;
        say("[MSG:Check Limits]");
    }
    if (mode_ == Mode::alarm) say("[MSG:'$H'|'$X' to unlock]");
}

void Board::reset() {
    if (mode_ == Mode::home) {
        alarm(6);
    } else if (moving()) {
        mechanics_.turn_motors({planner_.speed() * coasting, 0, 0}, loop_.now(), false);
        alarm(3);
    }
    // A line that was waiting gives up, and is answered as if all were well.
    if (!now_.actions.empty()) say("ok");
    restart();
}

void Board::alarm(int code) {
    say("ALARM:" + std::to_string(code));
    mode_ = Mode::alarm;
    stand_still();
    if (code > 2) return;
    mechanics_.set_spindle(false);
    say("[MSG:Reset to continue]");
    now_.halted = true;
}

void Board::stand_still() {
    planner_.clear(counted_);
    now_.modal.position = counted_;
}

void Board::receive(std::string_view bytes) {
    unsigned char previous = 0;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte == '?' || byte == '!' || byte == '~' || byte == 0x18 || byte > 0x7F) {
            // These only set flags, so one that comes hard on the heels of its twin is lost.
            previous = byte == previous ? 0 : byte;
            if (byte == '?') work();  // the bytes before it came earlier
            if (previous != 0) realtime(byte);
            if (byte == '?') work();
            continue;
        }
        if (now_.received.size() < receive_buffer) {
            now_.received += c;
        } else {
            ++dropped_;
        }
    }
    work();
}

void Board::realtime(unsigned char byte) {
    const auto override_feed = [this](int percent) {
        now_.feed_override = std::clamp(percent, 10, 200);
        now_.reports_until_overrides = 0;
    };
    if (byte == 0x18) return reset();
    if (now_.halted) return;
    switch (byte) {
        case '?': now_.report_wanted = true; break;
        case '!': hold(Mode::hold); break;
        case 0x84:
            say("[MSG:Check Door]");
            now_.reports_until_overrides = 0;
            hold(Mode::door);
            break;
        case '~':
            if ((mode_ == Mode::hold || mode_ == Mode::door) && !moving()) {
                mode_ = planner_.empty() ? Mode::idle : Mode::run;
            }
            break;
        case 0x85: now_.cancelling_jog = mode_ == Mode::jog; break;
        case 0x90: override_feed(100); break;
        case 0x91: override_feed(now_.feed_override + 10); break;
        case 0x92: override_feed(now_.feed_override - 10); break;
        default: break;
    }
}

void Board::hold(Mode mode) {
    if (mode_ == Mode::jog) now_.cancelling_jog = true;
    if (mode_ == Mode::idle || mode_ == Mode::run) mode_ = mode;
}

void Board::tick() {
    const bool probe_tripped = probe_hit_ && now_.probing_for;
    const bool abandoning = now_.cancelling_jog || probe_tripped;
    const bool braking = abandoning || mode_ == Mode::hold || mode_ == Mode::door;
    planner_.advance(tick_period, braking, mode_ == Mode::run ? now_.feed_override / 100.0 : 1,
                     [this](Vec3 to, bool feeding, bool beam) {
                         if (laser_mode()) mechanics_.set_spindle(beam);
                         move_motors(to, feeding);
                     });
    if (laser_mode() && !moving())
        mechanics_.set_spindle(now_.beam_at_rest && !braking && !now_.halted);
    if (abandoning && !moving()) {
        stand_still();
        now_.cancelling_jog = false;
    }
    if (planner_.empty() && (mode_ == Mode::run || mode_ == Mode::jog)) mode_ = Mode::idle;
    work();
}

void Board::move_motors(Vec3 to, bool feeding) {
    const Vec3 by = in_whole_steps(to) - counted_;
    counted_ = in_whole_steps(to);
    mechanics_.turn_motors(by, loop_.now(), feeding);

    if (now_.probing_for == probe_closed() && !probe_hit_) {
        probe_hit_ = true;
        probed_ = counted_;
        if (probe_closed()) probed_.z += mechanics_.build().probe_plate - mechanics_.tool().z;
    }
    if (setting(21) == 0 || mode_ == Mode::home) return;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (by[axis] > 0 && on_switch(axis)) return alarm(1);
    }
}

bool Board::on_switch(std::size_t axis) const {
    return mechanics_.motors()[axis] >= mechanics_.build().switches[axis] - 1e-6;
}

Vec3 Board::in_whole_steps(Vec3 position) const {
    const Vec3 steps = per_axis(100);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        position[axis] = std::round(position[axis] * steps[axis]) / steps[axis];
    }
    return position;
}

/// The main loop: it reads no line in a hold, and says nothing while homing.
void Board::work() {
    while (!now_.halted) {
        if (mode_ != Mode::home && std::exchange(now_.report_wanted, false)) say_status();
        if (mode_ == Mode::hold || mode_ == Mode::door || now_.cancelling_jog) return;
        if (now_.actions.empty() && !take_line()) return;

        Action action = std::move(now_.actions.front());
        now_.actions.pop_front();
        if (!action()) return now_.actions.push_front(std::move(action));
    }
}

bool Board::take_line() {
    const std::size_t end = now_.received.find_first_of("\r\n");
    now_.line += now_.received.substr(0, end);
    now_.received.erase(0, end == std::string::npos ? end : end + 1);
    if (end == std::string::npos) return false;
    try {
        run_line(std::exchange(now_.line, {}));
    } catch (const Rejected& rejected) {
        now_.actions.clear();
        then([this, rejected] { say("error:" + std::to_string(rejected.code)); });
    }
    return true;
}

void Board::run_line(const std::string& raw) {
    const std::string line = without_comments(raw);
    if (line.size() > longest_line) throw Rejected{11};
    if (line.starts_with('$')) {
        run_system(std::string_view(line).substr(1));
    } else if (!line.empty()) {
        if (mode_ == Mode::alarm || mode_ == Mode::jog) throw Rejected{9};
        run_gcode(read_block(line));
    }
    const bool leaves_check = line == "$C" && mode_ == Mode::check;
    then([this, leaves_check] {
        say("ok");
        if (leaves_check) restart();
    });
}

void Board::then(const std::function<void()>& deed) {
    now_.actions.emplace_back([deed] {
        deed();
        return true;
    });
}

void Board::then_at_rest(const std::function<void()>& deed) {
    now_.actions.emplace_back([this] { return planner_.empty(); });
    then(deed);
}

bool Board::outside_soft_limits(Vec3 target) const {
    return setting(20) != 0 && !Box3{per_axis(130) * -1, {}}.grown(1e-6).contains(target);
}

/// The targets are fixed now, so a jog that is still waiting outlives a cancel.
void Board::then_move(std::vector<Vec3> targets, double feed, Mode mode, bool beam) {
    now_.actions.emplace_back([=, this, targets = std::move(targets), next = 0U]() mutable {
        for (; next < targets.size(); ++next) {
            if (mode == Mode::run && outside_soft_limits(targets[next])) {
                if (!planner_.empty()) return false;
                alarm(2);
                return false;
            }
            if (mode_ == Mode::check) continue;
            if (planner_.free() == 0) return false;
            planner_.add(in_whole_steps(targets[next]), feed,
                         {per_axis(110), per_axis(120), setting(11)}, beam);
            if (!planner_.empty()) mode_ = mode;
        }
        return true;
    });
}

}  // namespace reticle::sim
