#include "core/machine/controller.hpp"

#include "core/base/refusal.hpp"

namespace reticle {

std::string_view name_of(State state) {
    switch (state) {
        case State::offline: return "Offline";
        case State::connecting: return "Connecting";
        case State::idle: return "Idle";
        case State::busy: return "Busy";
        case State::running: return "Running";
        case State::jogging: return "Jogging";
        case State::homing: return "Homing";
        case State::pausing: return "Pausing";
        case State::paused: return "Paused";
        case State::stopping: return "Stopping";
        case State::alarm: return "Alarm";
    }
    return "";
}

std::string why_not_idle(const ControllerStatus& status) {
    switch (status.state) {
        case State::idle: return "";
        case State::offline:
        case State::alarm: return status.reason;
        case State::connecting: return "Reticle is still connecting to the controller.";
        case State::pausing:
        case State::paused: return "The machine is paused. Press Resume or Stop.";
        default: return "Wait for the machine to stop.";
    }
}

void require_idle(const ControllerStatus& status) {
    if (status.state != State::idle) throw Refusal(why_not_idle(status));
}

}  // namespace reticle
