// Every move in the work frame passes here, to be given its end, its feed and its compensation.
#pragma once

#include "core/gcode/interpret/state.hpp"

namespace reticle::gcode {

class Mover {
public:
    explicit Mover(State& state) : state_(state) {}

    /// G0 to G3.
    void move(const Block& block);
    /// For cycles; `to` is in the work frame.
    void rapid(const Target& to);
    void cut(const Target& to);
    /// Call end_sync() after the last of these.
    void cut_in_sync(const Target& to, const SpindleSync& sync);
    void end_sync() { set_sync({}); }

    /// The straight motion in force.
    Motion motion();
    /// In mm/min. Refuses if there is none.
    float feed();
    /// Refuses if the spindle is off or has no speed. `what` needs it.
    double rpm(std::string_view what) const;

private:
    void turn_a(const Word& word);
    void prepare_compensated(const Target& to);
    void adapt_feed(Vec3 from, double a_before, Move& move, int turns) const;
    void add_turns(Vec3 from, double a_before, const Move& arc, int turns);
    void add_chords(Vec3 from, double a_before, const Move& arc);
    Vec3 advance(Move& move, const Target& to);
    void add(Vec3 from, Move& move);
    void set_sync(const SpindleSync& sync);
    void follow_feed_mode();

    State& state_;
    SpindleSync sync_;
};

}  // namespace reticle::gcode
