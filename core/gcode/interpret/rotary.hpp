// Where the program has turned the A axis to, in degrees.
#pragma once

#include <optional>

#include "core/gcode/interpret/draft.hpp"
#include "core/gcode/syntax/block.hpp"

namespace reticle::gcode {

class Rotary {
public:
    explicit Rotary(Draft& draft) : draft_(draft) {}

    bool is_known() const { return a_.has_value(); }
    /// 0 while it is not known.
    double at() const { return a_.value_or(0); }

    void turn(const Word& word, bool relative);
    /// G92 and its kin.
    void set_offset(const Block& block);
    /// After a G28 or G30 of every axis.
    void lose();
    /// After a G28 or G30 that names A. The turn is not made, so no cut may count on it.
    void skip_homing(const Word& word, bool relative);
    void before_cutting() const {
        if (owes_homing_) refuse_cut();
    }

private:
    double relied_on();
    [[noreturn]] static void refuse_cut();

    Draft& draft_;
    std::optional<double> a_;
    bool is_lost_ = false;
    bool owes_homing_ = false;
    double offset_ = 0;
    double last_offset_ = 0;  ///< for G92.3
};

}  // namespace reticle::gcode
