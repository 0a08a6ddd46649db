// The cycles that make holes, as ordinary moves: G73, G74, G81 to G86 and G89.
#pragma once

#include <optional>

#include "core/gcode/interpret/mover.hpp"

namespace reticle::gcode {

class Drilling {
public:
    Drilling(State& state, Mover& mover) : state_(state), mover_(mover) {}

    void run(const Block& block);
    /// Any other motion ends a series of holes.
    void end_series() { series_.reset(); }

private:
    /// What one hole's line leaves for the next. Lengths are in mm, as the file gave them.
    struct Series {
        Plane plane;
        double start;  ///< the height, in the work frame, before the first hole
        std::optional<double> depth;
        std::optional<double> r;
        std::optional<double> peck;
        double peck_shrinks_by = 0;
        double least_peck = 0;
        double clears_after = infinity;  ///< G73 comes right out after so much
        double dwell = 0;
    };

    /// Along the drill's axis, in the work frame.
    struct Heights {
        double bottom;
        double r;
        double clear;  ///< where the tool goes after the hole
    };

    void take_words(const Block& block);
    void take_haas_pecks(const Block& block);
    Heights heights();
    int repeats(const Block& block);
    void approach(const Target& hole, const Heights& heights);
    void make_hole(const Heights& heights);
    void peck(const Heights& heights, bool clears_chips);
    void tap(const Heights& heights);
    void dwell();
    void rapid_to(double to);
    void cut_to(double to);
    Target at_height(double to) const;
    double height() const { return state_.position.at()[axis()]; }
    std::size_t axis() const;

    State& state_;
    Mover& mover_;
    std::optional<Series> series_;
};

}  // namespace reticle::gcode
