// GRBL's numbers in shop words.
#pragma once

#include <string>

namespace reticle::grbl {

std::string explain_error(int code);

/// What happened, and the way out.
std::string explain_alarm(int code);

bool alarm_keeps_position(int code);

}  // namespace reticle::grbl
