// Taking the head somewhere, in the air. Positions are the machine's.
#pragma once

#include "core/procedures/hands.hpp"

namespace reticle {

/// Straight up to `z`, or as near as the travel allows. Never down.
void rise_to(Hands& hands, double z);

/// The same, to `safe_height` above Z zero.
void lift(Hands& hands, double safe_height);

/// Straight up as far as the travel allows. Refuses on a machine that is not homed.
void lift_to_top(Hands& hands);

/// Lifts, crosses, and with a `z` goes on to that, slowly if it is down.
void go_to(Hands& hands, Vec2 xy, std::optional<double> z, double safe_height);

/// The same at the present height or above, and round any clamps.
void find_way_to(Hands& hands, Vec2 xy, double safe_height);

/// At the top of the travel; with no place given, at the back of the table.
void park(Hands& hands, std::optional<Vec2> place);

/// Out of a paused job: the spindle stops and the tool lifts. It refuses, and the pause stands, if
/// the job could not be taken up again from there.
void step_away(Hands& hands, double safe_height);

/// The same without the lift, and for a return to `entry` if that is given.
void leave_cut(Hands& hands, const std::optional<gcode::Entry>& entry = {});

/// Back into that job, by way of a safe height and with the spindle up to speed.
void come_back(Hands& hands, const std::optional<gcode::Entry>& entry = {});

}  // namespace reticle
