// The serial side of the simulated Marlin.
#include "drivers/sim/marlin_board.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/base/text.hpp"

namespace reticle::sim {
namespace {

constexpr Seconds tick_period = 0.004;
constexpr std::size_t receive_buffer = 128;
constexpr std::size_t command_queue = 4;
constexpr std::size_t longest_line = 95;
/// The head coasts on when the steps stop dead.
constexpr Seconds coasting = 0.004;

std::optional<long> whole_number(std::string_view text) {
    const std::optional<double> value =
        to_number(text.substr(0, text.find_first_not_of("0123456789")));
    return value && *value < 1e12 ? std::optional(std::lround(*value)) : std::nullopt;
}

}  // namespace

MarlinBoard::MarlinBoard(Loop& loop, Mechanics& mechanics, Memory memory)
    : loop_(loop), mechanics_(mechanics), memory_(std::move(memory)) {
    loop_.every(tick_period, [this] { tick(); });
}

void MarlinBoard::power_up() {
    now_ = {};
    counted_ = {};
    planner_.clear(counted_);
    mechanics_.set_spindle(false);
    say("start");
    say("Marlin 2.1.2");
    say("echo: Free Memory: 2871  PlannerBufferBytes: 1232");
}

void MarlinBoard::receive(std::string_view bytes) {
    const std::size_t room = std::min(bytes.size(), receive_buffer - now_.received.size());
    now_.received += bytes.substr(0, room);
    dropped_ += bytes.size() - room;
    work();
}

void MarlinBoard::tick() {
    if (loop_.now() >= now_.starts || planner_.size() >= 3) {
        now_.starts = 0;
        planner_.advance(tick_period, false, {}, [this](Vec3 to, bool feeding, bool) {
            const Vec3 steps = memory_.in_whole_steps(to);
            mechanics_.turn_motors(on_table(steps - std::exchange(counted_, steps)), loop_.now(),
                                   feeding);
        });
    }
    work();
}

Seconds MarlinBoard::motion_queued() const {
    Planner rest = planner_;
    int ticks = 0;
    for (; !rest.empty(); ++ticks) rest.advance(tick_period, false, {}, [](Vec3, bool, bool) {});
    return ticks * tick_period;
}

/// It reads on while a command waits, as long as its queue has room.
void MarlinBoard::work() {
    while (!now_.killed) {
        const std::size_t end = now_.received.find_first_of("\r\n");
        if (end != std::string::npos && now_.commands.size() < command_queue) {
            std::string line = now_.received.substr(0, std::min(end, longest_line));
            now_.received.erase(0, end + 1);
            take_line(std::move(line));
        } else if (!now_.commands.empty() && run(now_.commands.front())) {
            now_.commands.pop_front();
            say("ok");
            now_.spoke = loop_.now();
        } else {
            break;
        }
    }
    if (now_.commands.empty() || now_.killed || memory_.left_out.contains("M113"))
        now_.spoke = loop_.now();
    if (loop_.now() - now_.spoke < now_.keep_alive) return;
    now_.spoke = loop_.now();
    say("echo:busy: processing");
}

void MarlinBoard::take_line(std::string line) {
    line.erase(std::min(line.find(';'), line.size()));
    line.erase(0, line.find_first_not_of(' '));
    if (line == "M410") stop_dead();
    if (line == "M112") {
        stop_dead();
        mechanics_.set_spindle(false);
        say("Error:Printer halted. kill() called!");
        now_.killed = true;
    }
    if (!line.empty() && (!line.starts_with('N') || passes_checks(line)))
        now_.commands.push_back(line);
}

/// Leaves the bare command.
bool MarlinBoard::passes_checks(std::string& line) {
    const long number = whole_number(std::string_view(line).substr(1)).value_or(0);
    if (number != now_.last_number + 1 && line.find("M110") == std::string::npos) {
        // A line that it has just had is passed over in silence.
        const bool repeated = number == now_.last_number || number == now_.last_number - 1;
        if (!repeated) ask_again("Line Number is not Last Line Number+1");
        return false;
    }
    const std::size_t star = line.rfind('*');
    if (star == std::string::npos) {
        ask_again("No Checksum with line number");
        return false;
    }
    long checksum = 0;
    for (const char c : line.substr(0, star)) checksum ^= static_cast<unsigned char>(c);
    if (whole_number(std::string_view(line).substr(star + 1)) != checksum) {
        ask_again("checksum mismatch");
        return false;
    }
    now_.last_number = number;
    line.erase(line.find('*')).erase(0, line.find_first_not_of("N0123456789 "));
    if (on_accepted) on_accepted(line);
    return true;
}

void MarlinBoard::ask_again(const std::string& why) {
    now_.received.clear();
    say(fmt::format("Error:{}, Last Line: {}", why, now_.last_number));
    say(fmt::format("Resend: {}", now_.last_number + 1));
    say("ok");
}

void MarlinBoard::stop_dead() {
    if (moving()) mechanics_.turn_motors({planner_.speed() * coasting, 0, 0}, loop_.now(), false);
    planner_.clear(counted_);
    now_.position = counted_;
    now_.drops_moves_until = loop_.now() + 1;
}

Vec3 MarlinBoard::on_table(Vec3 counted) const {
    return with_axes(counted, mechanics_.build().backwards, counted * -1);
}

}  // namespace reticle::sim
