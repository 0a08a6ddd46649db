// G41 and G42: the path of the cutter's centre, beside the path that the program gives.
// As in LinuxCNC, it rounds outside corners, stops short in inside ones, and refuses to gouge.
#pragma once

#include <optional>

#include "core/gcode/interpret/crossing.hpp"
#include "core/gcode/interpret/draft.hpp"

namespace reticle::gcode {

class Compensation {
public:
    explicit Compensation(Draft& draft) : draft_(draft) {}

    /// `offset` is in mm, to the left of the way.
    void start(double offset, Plane plane);
    void stop();
    bool is_on() const { return is_on_; }
    /// Whether the tool may be beside the programmed position, so that moves must pass here.
    bool is_aside() const { return offset_ != 0 || is_leaving_; }
    Plane plane() const { return plane_; }

    /// Adds `move`, programmed from `from`, to the draft, and may shorten the one before it.
    void add(Vec3 from, const Move& move);

private:
    /// The last move in the plane.
    struct Last {
        std::size_t step;
        Vec3 start;  ///< of the cutter's centre
        Track end;   ///< the same
    };

    void add_in_plane(Vec3 from, const Move& move);
    void enter(Vec3 from, Move move, const Track& end);
    void turn_corner(Vec3 from, const Move& move);
    void go_round(Vec3 from, Move corner, Vec2 to);
    void stop_short(const Track& next);
    void append(Vec3 start, const Move& move, const Track& end);
    Track beside(Vec3 from, const Move& move, Vec3 point) const;
    bool is_outside(const Track& track) const;

    Draft& draft_;
    bool is_on_ = false;
    bool is_leaving_ = false;  ///< G40 was given, but the tool has not moved since
    double offset_ = 0;
    Plane plane_ = Plane::xy;
    std::optional<Last> last_;
    Vec2 left_at_;  ///< the cutter's centre at G40
};

}  // namespace reticle::gcode
