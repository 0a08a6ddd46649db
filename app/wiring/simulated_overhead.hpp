// What a simulated operator does to set up the overhead camera, and to use it.
#pragma once

#include "app/wiring/simulated_shop.hpp"
#include "core/procedures/tie.hpp"

namespace reticle {

inline constexpr std::string_view simulated_address = "simulated";
inline constexpr double scrap_thickness = 12;

/// An empty table, with reference marks stuck round the edge of the overhead camera's picture.
sim::Scene bare_table(const sim::OverheadMounting& mounting, double bed, unsigned seed = 1);

/// As much of the table as one sheet of scrap can cover within that picture.
Box2 scrap_area(const sim::OverheadMounting& mounting);
sim::Solid scrap_on(const Box2& area, double bed);

/// Where it is, if that shows the whole of `area` with room to spare. Else over it, and high
/// enough.
sim::OverheadMounting hung_to_see(sim::OverheadMounting mounting, const Box2& area,
                                  double thickness);

/// Shows the chessboard, cuts and finds the rings, and learns the reference marks.
Overhead set_up_overhead(SimulatedShop& shop, const sim::Scene& bare);

/// Parks, and takes one checked picture.
Survey look_from_above(SimulatedShop& shop, const Overhead& camera, const Stock& stock);

/// A program that engraves a smaller copy of the part's outline on it.
std::string engraving_for(const sim::Loops& part);

/// The part's drawing.
Blueprint blueprint_of(const std::string& name, const sim::Loops& part);

}  // namespace reticle
