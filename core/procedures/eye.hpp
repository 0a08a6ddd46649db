// The head camera as a measuring instrument.
#pragma once

#include "core/procedures/rig.hpp"
#include "core/procedures/view.hpp"

namespace reticle {

struct Measurement {
    Sighting sighting;
    View view;
};

class Eye {
public:
    Eye(Rig& rig, const Calibration& calibration) : rig_(rig), calibration_(calibration) {}

    Rig& rig() const { return rig_; }
    const Calibration& calibration() const { return calibration_; }
    const Optics& optics() const { return calibration_.optics; }
    /// The table point that the camera is over.
    Vec2 aim() const { return rig_.status().position.xy() + calibration_.offset; }
    bool can_see(Vec2 table) const { return rig_.can_reach(table - calibration_.offset); }

    void move_over(Vec2 table);
    /// The same, but it never comes down: Z zero may not have been set yet.
    void glide_over(Vec2 table);
    View look_at(Vec2 table);
    View look();

    /// Moves until the mark is in the middle of the picture, where neither the lens nor an error
    /// in the scale matters, and measures it there. Nothing if it is lost on the way.
    std::optional<Measurement> centre_on(Sighting rough);

    /// Sees each view that is taken.
    std::function<void(const View&)> saw = [](const View&) {};

private:
    std::optional<Measurement> look_for(const Sighting& expected, double within);

    std::optional<Measurement> look_for_patiently(const Sighting& expected, double within);

    Rig& rig_;
    Calibration calibration_;
};

}  // namespace reticle
