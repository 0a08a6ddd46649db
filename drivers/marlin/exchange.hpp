// Gets lines to Marlin exactly once and in order, over a link that may spoil or lose any of them.
//
// Marlin takes only the line whose number is next and whose checksum is right, and asks again for
// any other. That alone is relied on. An `ok` names no line and may itself be lost, so it only
// meters the flow; after a silence a harmless line is sent, whose answer shows what is missing.
#pragma once

#include <deque>

#include "core/machine/clock.hpp"
#include "drivers/link/link.hpp"
#include "drivers/marlin/replies.hpp"

namespace reticle::marlin {

/// "N1 G28*18\n"
std::string framed(long number, std::string_view text);

class Exchange {
public:
    enum class Health {
        well,
        stalled,  ///< lines reached the board later than they were sent, or may have
        lost,
    };

    Exchange(Link& link, const Clock& clock) : link_(link), clock_(clock) {}

    /// Starts the numbering afresh.
    void open();
    /// The board has been heard to obey a later line, so the numbering must never start again.
    void confirm_opening();

    std::size_t unanswered() const { return unanswered_ + replay_; }
    /// Whether one more line would leave no more than `window` unanswered.
    bool has_room(std::size_t window) const;
    void send(std::string text);
    /// Unnumbered, which is how Marlin spots an urgent command. Whatever it still asks for of the
    /// earlier lines, it gets a harmless one instead.
    void interrupt(std::initializer_list<std::string_view> lines);

    void hear(const Reply& reply);
    /// Sends again what was asked for, and breaks a silence that outlasts `patience`.
    Health keep_up(Seconds patience);

    Seconds round_trip = 0.02;

private:
    struct Sent {
        long number = 0;
        std::string text;
        Seconds first = 0;
    };

    void write(const Sent& line);
    void go_back(long number);

    Link& link_;
    const Clock& clock_;
    std::deque<Sent> history_;
    std::size_t replay_ = 0;  ///< how many of the last lines must go again
    std::size_t unanswered_ = 0;
    int faults_ = 0;  ///< in a row
    int nudges_ = 0;
    Seconds last_sign_ = 0;  ///< of life, or the start of the wait for one
    Seconds settled_ = 0;
};

}  // namespace reticle::marlin
