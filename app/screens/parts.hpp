// Pieces that several screens share.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

/// The card at the side: a heading, then facts or text.
class Card {
public:
    Card(Context& context, Rect area, std::string_view heading);

    void fact(std::string_view name, std::string_view value, ui::Colour tone = colour::text);
    void text(std::string_view text, ui::Colour tone = colour::quiet);
    /// Whether the placed job stays inside the travel and clear of the clamps.
    void travel_fact();

private:
    Context& context_;
    Rect area_;
    double line_;
};

/// While the machine is paused, locked or offline, that is the next step on every screen.
/// Returns whether it drew one.
bool machine_first(Context& context, Rect next);

/// A next step that only leads to another screen.
void lead_to(Context& context, Rect next, const std::string& label, Screen screen,
             const std::string& why_not = "");

void confirm_button(Context& context, Rect next);

/// Runs something that moves the camera. On a machine that is not homed it asks first.
void start_looking(Context& context, const std::function<void(Station&, Press)>& start);

/// The same for something that brings the camera to its height. It asks before a long descent.
void start_measuring(Context& context, const std::function<void(Station&, Press)>& start);

/// The jog keys, along the bottom of `area`, from which they are cut.
void jog_pad(Context& context, Rect& area);

/// "+0.12" or "−0.05"; a value that rounds to zero has no sign.
std::string with_sign(double value, int decimals);

}  // namespace reticle::screens
