#include "core/gcode/interpret/rotary.hpp"

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {

void Rotary::turn(const Word& word, bool relative) {
    const double a = word.value + (relative ? relied_on() : offset_);
    if (std::abs(a) > most_degrees) {
        refuse_word(word, fmt::format("turns A beyond the limit of {} degrees", most_degrees));
    }
    if (a != a_) draft_.keep_quote();
    a_ = a;
    is_lost_ = false;
}

void Rotary::set_offset(const Block& block) {
    const int given = block.code_in(Group::one_shot).value_or(0);
    if (given == code(92) && block.word('A') != nullptr) {
        last_offset_ = offset_ = relied_on() - block.word('A')->value;
    }
    if (given == code(92.1)) last_offset_ = 0;
    if (given == code(92.1) || given == code(92.2)) offset_ = 0;
    if (given == code(92.3)) offset_ = last_offset_;
}

void Rotary::lose() {
    is_lost_ = true;
    a_.reset();
}

double Rotary::relied_on() {
    if (is_lost_) {
        throw Refusal(
            "This line builds on the position in A, which is not known after G28 or G30. First "
            "move to a given A, in G90.");
    }
    if (!a_) draft_.warn("No position was given before: the tool is taken to be at A0.");
    return at();
}

}  // namespace reticle::gcode
