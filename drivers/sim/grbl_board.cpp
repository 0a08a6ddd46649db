// The serial and realtime side of the simulated board.
#include "drivers/sim/grbl_board.hpp"

#include <cctype>
#include <utility>

namespace reticle::sim {
namespace {

constexpr Seconds tick_period = 0.004;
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

GrblBoard::GrblBoard(Loop& loop, Mechanics& mechanics, Memory memory)
    : loop_(loop),
      mechanics_(mechanics),
      memory_(std::move(memory)),
      planner_(is(Firmware::grblhal) ? 100 : 15) {
    loop_.every(tick_period, [this] { tick(); });
}

std::size_t GrblBoard::receive_buffer() const {
    return is(Firmware::grblhal) ? 1023 : is(Firmware::fluidnc) ? 256 : 128;
}

void GrblBoard::power_up() {
    if (std::exchange(memory_.blank, false)) {
        say("error:7");
        if (is(Firmware::grbl)) say_settings();
    }
    counted_ = {};
    homed_ = false;
    mode_ = setting(22) != 0 ? Mode::alarm : Mode::idle;
    restart();
}

void GrblBoard::restart() {
    now_ = {};
    stand_still();
    mechanics_.set_spindle(false);
    mode_ = mode_ == Mode::alarm || mode_ == Mode::sleep ? Mode::alarm : Mode::idle;
    if (is(Firmware::grblhal)) now_.reports_until_origin = 1;
    say_banner();
    if (mode_ == Mode::alarm && setting(22) != 0 && !homed_ && !is(Firmware::grbl)) {
        say(is(Firmware::grblhal) ? "ALARM:11" : "ALARM:14");
    }
    if (setting(21) != 0 && (on_switch(0) || on_switch(1) || on_switch(2))) {
        mode_ = Mode::alarm;
        say("[MSG:Check Limits]");
    }
    if (mode_ == Mode::alarm) say("[MSG:'$H'|'$X' to unlock]");
}

void GrblBoard::reset() {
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

void GrblBoard::alarm(int code) {
    say("ALARM:" + std::to_string(code));
    mode_ = Mode::alarm;
    stand_still();
    if (code > 2) return;
    mechanics_.set_spindle(false);
    say("[MSG:Reset to continue]");
    now_.halted = true;
}

void GrblBoard::stand_still() {
    planner_.clear(counted_);
    now_.modal.position = counted_;
}

void GrblBoard::receive(std::string_view bytes) {
    unsigned char previous = 0;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        if (byte == '?' || byte == '!' || byte == '~' || byte == 0x18 || byte > 0x7F) {
            // In GRBL these only set flags, so one that comes hard on the heels of its twin is
            // lost.
            previous = byte == previous && is(Firmware::grbl) ? 0 : byte;
            if (byte == '?') work();  // the bytes before it came earlier
            if (previous != 0) realtime(byte);
            if (byte == '?') work();
            continue;
        }
        if (std::exchange(last_byte_, c) == '\r' && c == '\n' && !is(Firmware::grbl)) continue;
        if (now_.received.size() < receive_buffer()) {
            now_.received += c;
        } else {
            ++dropped_;
        }
    }
    work();
}

void GrblBoard::realtime(unsigned char byte) {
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
                if (is(Firmware::grblhal)) say("[MSG:]");
            }
            break;
        case 0x85: cancel_jog(); break;
        default: override_by(byte);
    }
}

void GrblBoard::override_by(unsigned char byte) {
    const auto step = [](int& percent, int which) {
        constexpr std::array steps{0, 10, -10, 1, -1};
        percent = which == 0
                      ? 100
                      : std::clamp(percent + steps.at(static_cast<std::size_t>(which)), 10, 200);
    };
    if (byte >= 0x90 && byte <= 0x94) {
        step(now_.feed_override, byte - 0x90);
    } else if (byte >= 0x95 && byte <= 0x97) {
        now_.rapid_override = 100 >> (byte - 0x95);
    } else if (byte >= 0x99 && byte <= 0x9D) {
        step(now_.spindle_override, byte - 0x99);
    } else {
        return;
    }
    now_.reports_until_overrides = 0;
}

void GrblBoard::cancel_jog() {
    now_.cancelling_jog = mode_ == Mode::jog;
    if (is(Firmware::grblhal)) now_.received = now_.line = "";
    if (is(Firmware::fluidnc) && now_.cancelling_jog && !now_.actions.empty()) {
        now_.actions.erase(now_.actions.begin(), now_.actions.end() - 1);  // all but the `ok`
    }
}

void GrblBoard::hold(Mode mode) {
    if (mode_ == Mode::jog) now_.cancelling_jog = true;
    if (mode_ == Mode::idle || mode_ == Mode::run) mode_ = mode;
}

void GrblBoard::tick() {
    const bool probe_tripped = probe_hit_ && now_.probing_for;
    const bool abandoning = now_.cancelling_jog || probe_tripped;
    const bool braking = abandoning || mode_ == Mode::hold || mode_ == Mode::door;
    const Haste haste{now_.feed_override / 100.0, now_.rapid_override / 100.0};
    planner_.advance(tick_period, braking,
                     mode_ == Mode::run && !now_.probing_for ? haste : Haste{},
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
    const Seconds interval = is(Firmware::grbl) ? 0 : setting(481) / 1000;
    if (interval > 0 && loop_.now() - reported_unasked_ >= interval) {
        reported_unasked_ = loop_.now();
        now_.report_wanted = true;
    }
    work();
}

void GrblBoard::move_motors(Vec3 to, bool feeding) {
    const Vec3 by = on_table(memory_.in_whole_steps(to) - counted_);
    counted_ = memory_.in_whole_steps(to);
    mechanics_.turn_motors(by, loop_.now(), feeding);

    if (now_.probing_for && !probe_hit_ && now_.probing_for == mechanics_.probe_closed()) {
        probe_hit_ = true;
        probed_ = memory_.in_whole_steps(counted_ - on_table(mechanics_.past_contact()));
    }
    if (setting(21) == 0 || mode_ == Mode::home) return;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (by[axis] > 0 && on_switch(axis)) return alarm(1);
    }
}

bool GrblBoard::on_switch(std::size_t axis) const {
    return mechanics_.motors()[axis] >= mechanics_.build().switches[axis] - 1e-6;
}

/// The wiring and $3 each turn a motor round.
Vec3 GrblBoard::on_table(Vec3 counted) const {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (mechanics_.build().backwards[axis] != flag(3, axis)) counted[axis] *= -1;
    }
    return counted;
}

/// The main loop: it reads no line in a hold, and GRBL says nothing while homing.
void GrblBoard::work() {
    while (!now_.halted) {
        const bool silent = mode_ == Mode::home && is(Firmware::grbl);
        if (!silent && std::exchange(now_.report_wanted, false)) say_status();
        if (mode_ == Mode::hold || mode_ == Mode::door || now_.cancelling_jog) return;
        const bool reads = mode_ != Mode::sleep && mode_ != Mode::tool;
        if (now_.actions.empty() && !(reads && take_line())) return;

        Action action = std::move(now_.actions.front());
        now_.actions.pop_front();
        if (!action()) return now_.actions.push_front(std::move(action));
    }
}

bool GrblBoard::take_line() {
    const std::size_t end = now_.received.find_first_of("\r\n");
    now_.line += now_.received.substr(0, end);
    now_.received.erase(0, end == std::string::npos ? end : end + 1);
    if (end == std::string::npos) return false;
    try {
        run_line(std::exchange(now_.line, {}));
    } catch (const Rejected& rejected) {
        now_.actions.clear();
        if (is(Firmware::grblhal)) now_.sticky_error = rejected.code;
        then([this, rejected] { say("error:" + std::to_string(rejected.code)); });
    }
    return true;
}

void GrblBoard::run_line(const std::string& raw) {
    const std::string line = without_comments(is(Firmware::fluidnc) ? raw.substr(0, 254) : raw);
    if (line.size() > (is(Firmware::grbl) ? 79 : 256)) throw Rejected{11};
    if (line.empty() || line.starts_with('$')) now_.sticky_error = 0;
    if (now_.sticky_error != 0) throw Rejected{now_.sticky_error};
    if (line.starts_with('$')) {
        run_system(std::string_view(line).substr(1));
    } else if (!line.empty()) {
        if (mode_ == Mode::alarm || mode_ == Mode::jog) throw Rejected{9};
        run_gcode(read_block(line));
    }
    then([this] {
        say("ok");
        if (now_.restart_wanted) restart();
    });
}

void GrblBoard::then(const std::function<void()>& deed) {
    now_.actions.emplace_back([deed] {
        deed();
        return true;
    });
}

void GrblBoard::then_at_rest(const std::function<void()>& deed) {
    now_.actions.emplace_back([this] { return planner_.empty(); });
    then(deed);
}

bool GrblBoard::outside_soft_limits(Vec3 target) const {
    // FluidNC counts the travel from where homing ends.
    const Vec3 top = is(Firmware::fluidnc) ? homed_position() : Vec3{};
    return setting(20) != 0 && !Box3{top - per_axis(130), top}.grown(1e-6).contains(target);
}

/// The targets are fixed now, so a jog that is still waiting outlives a cancel.
void GrblBoard::then_move(std::vector<Vec3> targets, double feed, Mode mode, bool beam) {
    now_.actions.emplace_back([=, this, targets = std::move(targets), next = 0U]() mutable {
        for (; next < targets.size(); ++next) {
            if (mode == Mode::run && outside_soft_limits(targets[next])) {
                if (!planner_.empty()) return false;
                alarm(2);
                return false;
            }
            if (mode_ == Mode::check) continue;
            if (planner_.free() == 0) return false;
            planner_.add(memory_.in_whole_steps(targets[next]), feed,
                         {per_axis(110), per_axis(120), setting(11)}, beam);
            if (!planner_.empty()) mode_ = mode;
        }
        return true;
    });
}

}  // namespace reticle::sim
