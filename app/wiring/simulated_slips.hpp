// Lost steps on demand, at a chosen line of the job.
#pragma once

#include <memory>
#include <vector>

#include "app/wiring/simulated_shop.hpp"

namespace reticle {

struct SlipOrder {
    Vec3 by;
    std::uint32_t line = 0;
    std::optional<Seconds> happened;
};

/// Displaces the machine, once for each order, when the tool is truly midway along the path of that
/// line. A line that moves nothing is met where the tool passes it. It works on the machine thread,
/// for as long as the shop lives, and follows the job through tool changes and corrections.
std::shared_ptr<const std::vector<SlipOrder>> arrange_slips(SimulatedShop& shop,
                                                            std::vector<SlipOrder> orders);

}  // namespace reticle
