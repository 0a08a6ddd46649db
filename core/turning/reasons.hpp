// Why each tool was chosen or passed over, and what would take out the rest, in shop words.
#pragma once

#include "core/turning/schedule.hpp"

namespace reticle::turning {

/// Fills in each `why`, the idle tools and the advice, of a plan that has its areas.
void give_reasons(Plan& plan, const Part& part, const Kit& kit, const Schedule& schedule);

}  // namespace reticle::turning
