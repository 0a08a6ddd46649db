#include "core/gcode/interpret/rotary.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {

void Rotary::turn(const Word& word, bool relative) {
    const double a = word.value + (relative ? relied_on() : offset_);
    if (std::abs(a) > most_degrees) {
        refuse_word(word, tr("turns A beyond the limit of {} degrees", most_degrees));
    }
    if (a != a_) draft_.keep_quote();
    a_ = a;
    is_lost_ = owes_homing_ = false;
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

void Rotary::skip_homing(const Word& word, bool relative) {
    if (!relative || word.value != 0)
        refuse_word(word, tr("is supported in G28 and G30 only as G91 A0"));
    draft_.warn(for_tr("G28 and G30 do not turn A: it stays where it is."));
    lose();
    owes_homing_ = true;
}

void Rotary::refuse_cut() {
    throw Refusal(
        tr("This cut needs A where G28 or G30 would have put it, which is not known. First move to "
           "a given A, in G90."));
}

double Rotary::relied_on() {
    if (is_lost_) {
        throw Refusal(
            tr("This line builds on the position in A, which is not known after G28 or G30. First "
               "move to a given A, in G90."));
    }
    if (!a_) draft_.warn(for_tr("No position was given before: the tool is taken to be at A0."));
    return at();
}

}  // namespace reticle::gcode
