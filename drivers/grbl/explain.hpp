// GRBL's numbers in shop words.
#pragma once

#include <string>

#include "drivers/grbl/flavour.hpp"

namespace reticle::grbl {

std::string explain_error(int code);

std::string lost_reply();

/// What happened, and the way out.
std::string explain_alarm(int code, Flavour flavour);

bool alarm_keeps_position(int code);

/// No fault: the firmware says this after every start, until it is homed.
bool alarm_asks_for_homing(int code, Flavour flavour);

}  // namespace reticle::grbl
