// Blocks to steps. It acts on a line's words in the order of RS274/NGC.
#pragma once

#include "core/gcode/interpret/drilling.hpp"
#include "core/gcode/interpret/mover.hpp"

namespace reticle::gcode {

class Interpreter {
public:
    Interpreter(Draft& draft, const ReadOptions& options) : state_(draft, options) {}

    void run(const Block& block);
    /// As M2 does. The last call must be this one.
    void end();
    bool has_ended() const { return has_ended_; }
    State& state() { return state_; }

private:
    void check_words(const Block& block) const;
    void run_codes(const Block& block);
    void check_compensation_allows(const Block& block) const;
    void set_compensation(const Block& block);
    void set_data(const Block& block);
    void move(const Block& block);
    void move_in_machine_frame(const Block& block);
    void move_to_stored(const Block& block);
    void stop(const Block& block);

    bool is_plain_motion() const { return state_.modes.motion.value_or(0) <= code(3); }

    State state_;
    Mover mover_{state_};
    Drilling drilling_{state_, mover_};
    bool has_ended_ = false;
};

}  // namespace reticle::gcode
