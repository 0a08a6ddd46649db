// A ControllerStatus, with the bookkeeping that every driver does in the same way.
#pragma once

#include "core/machine/controller.hpp"

namespace reticle {

class KeptStatus : public ControllerStatus {
public:
    /// A notice for the operator, which the console keeps too.
    void tell(const std::string& text);
    void raise_alarm(const std::string& text);
    /// Adds to the console.
    void show(ConsoleLine::Kind kind, std::string text);

    void lose_position();
    void note_homing();
    /// The operator has tied the work to the tool again, on those axes.
    void note_zero(Axes axes);

private:
    Axes zeroed_since_loss_;
};

/// The nearest that ControllerStatus::overrides can be; a rapid is rounded down.
Overrides within_range(Overrides wanted);

}  // namespace reticle
