// The Cut screen while the job waits: for a new tool, or for an operator who has jogged away.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

void changing_tool(Context& context, const Areas& areas);
void away(Context& context, const Areas& areas);

/// What the program says at the line where the job waits; it may be empty.
std::string program_says(const Context& context);

}  // namespace reticle::screens
