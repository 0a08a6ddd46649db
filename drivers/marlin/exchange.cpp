#include "drivers/marlin/exchange.hpp"

#include <fmt/core.h>

namespace reticle::marlin {
namespace {

constexpr std::string_view opening = "M110 N0";
constexpr std::string_view harmless = "G90";
constexpr std::size_t lines_kept = 64;
constexpr int most_faults = 20;
constexpr int most_nudges = 4;
/// Marlin is asked to say that it is busy once a second.
constexpr Seconds longest_silence = 1.5;
/// A line that is no later than this still finds the planner busy.
constexpr Seconds harmless_delay = 0.1;

}  // namespace

std::string framed(long number, std::string_view text) {
    const std::string line = fmt::format("N{} {}", number, text);
    unsigned checksum = 0;
    for (const char c : line) checksum ^= static_cast<unsigned char>(c);
    return fmt::format("{}*{}\n", line, checksum);
}

void Exchange::open() {
    history_.clear();
    replay_ = unanswered_ = 0;
    faults_ = nudges_ = 0;
    send(std::string(opening));
}

void Exchange::confirm_opening() {
    if (history_.front().text == opening) history_.front().text = harmless;
}

bool Exchange::has_room(std::size_t window) const {
    return replay_ == 0 && unanswered_ < window && clock_.now() >= settled_;
}

void Exchange::send(std::string text) {
    const long number = history_.empty() ? 0 : history_.back().number + 1;
    history_.push_back({number, std::move(text), clock_.now()});
    if (history_.size() > lines_kept) history_.pop_front();
    write(history_.back());
}

void Exchange::write(const Sent& line) {
    if (unanswered_++ == 0) last_sign_ = clock_.now();
    link_.write(framed(line.number, line.text));
}

void Exchange::interrupt(std::initializer_list<std::string_view> lines) {
    std::string bytes = "\n";  // ends a line whose own end was lost
    for (const std::string_view line : lines) bytes += fmt::format("{}\n", line);
    link_.write(bytes);
    if (unanswered_ == 0) last_sign_ = clock_.now();
    unanswered_ += lines.size();
    for (Sent& line : history_) {
        if (line.text != opening) line.text = harmless;
    }
}

void Exchange::hear(const Reply& reply) {
    // Remarks do not count: a board that chats, or a stranger, must not keep the driver waiting.
    if (std::holds_alternative<Remark>(reply)) return;
    last_sign_ = clock_.now();
    nudges_ = 0;
    if (const auto* resend = std::get_if<Resend>(&reply)) {
        go_back(resend->number);
    } else if (std::holds_alternative<Ok>(reply) && unanswered_ > 0) {
        --unanswered_;
        faults_ = 0;
    }
}

/// Each line that followed the bad one brings the same request again, with an `ok` of its own. To
/// obey them all would send every later line as many times, so they are first let go by.
void Exchange::go_back(long number) {
    const long wanted = history_.back().number + 1 - number;
    if (wanted >= 0 && wanted <= std::ssize(history_)) {
        replay_ = static_cast<std::size_t>(wanted);
    } else {  // the request was garbled, or the opening never arrived
        replay_ = history_.front().text == opening ? history_.size() : 1;
    }
    if (clock_.now() >= settled_) ++faults_;
    unanswered_ = 0;
    settled_ = clock_.now() + round_trip + 0.01;
}

Exchange::Health Exchange::keep_up(Seconds patience) {
    const Seconds now = clock_.now();
    if (faults_ > most_faults) return Health::lost;
    if (unanswered_ > 0 && now - last_sign_ > longest_silence + patience) {
        if (++nudges_ > most_nudges) return Health::lost;
        unanswered_ = 0;
        if (replay_ == 0) send(std::string(harmless));
        return Health::stalled;
    }
    if (replay_ == 0 || unanswered_ > 0 || now < settled_) return Health::well;
    const Sent& line = history_[history_.size() - replay_--];
    write(line);
    return now - line.first > harmless_delay ? Health::stalled : Health::well;
}

}  // namespace reticle::marlin
