// Character counting: the lines that GRBL has been sent and has not yet answered.
#pragma once

#include <deque>
#include <string>

#include "core/geometry/vec.hpp"
#include "core/machine/clock.hpp"

namespace reticle::grbl {

struct Line {
    enum class Kind {
        command,  ///< goes alone
        homing,   ///< goes alone, and silences the reports while it runs
        storing,  ///< goes alone, and nothing may follow, not even '?': the chip is deaf meanwhile
        probe,    ///< goes alone
        jog,
        stream,
        fence,  ///< a $G within a stream; see Streamer
    };
    /// What its `ok` means for the driver.
    enum class Effect {
        none,
        moves_may_follow,  ///< typed G-code: it is planned, but may not have run
        offsets_changed,
        settings_changed,
        identified,
        settings_read,
        motors_changed,  ///< in a way that $$ does not show
        homed,
        partly_homed,
        wiped,  ///< its memory is as it left the factory
    };
    std::string text;
    Kind kind = Kind::command;
    std::size_t step = 0;
    bool takes_block = false;  ///< certainly fills a place in the planner
    Seconds patience = 0;      ///< how long it may rightly keep an idle machine from answering
    Effect effect = Effect::none;
    Axes zeroes;
    Seconds sent = 0;
    std::string typed;  ///< as the operator wrote it; empty for the driver's own
};

class Window {
public:
    /// What overflows the controller's buffer is silently dropped.
    std::size_t budget = 127;

    bool empty() const { return lines_.empty(); }
    bool fits(const Line& line) const { return bytes_ + line.text.size() + 1 <= budget; }
    bool awaits(Line::Kind kind) const { return !empty() && oldest().kind == kind; }
    const Line& oldest() const { return lines_.front(); }

    void add(Line line) {
        bytes_ += line.text.size() + 1;
        lines_.push_back(std::move(line));
    }

    Line answer() {
        Line line = std::move(lines_.front());
        lines_.pop_front();
        bytes_ -= line.text.size() + 1;
        return line;
    }

private:
    std::deque<Line> lines_;
    std::size_t bytes_ = 0;
};

}  // namespace reticle::grbl
