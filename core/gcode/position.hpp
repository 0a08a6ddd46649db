// Where the program has put the tool so far, and how far that can be relied on.
#pragma once

#include <array>
#include <cstdint>

#include "core/gcode/draft.hpp"
#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// A line's axis words, in mm.
struct Target {
    Vec3 value;
    Axes named;
    bool relative = false;
};

class Position {
public:
    explicit Position(Draft& draft) : draft_(draft) {}

    /// Where the last move ended. Program zero at first.
    Vec3 at() const { return at_; }
    /// What G92 adds to the file's coordinates.
    Vec3 offset() const { return offset_; }

    /// Completes `move` with its end and its axes, and stands there. If the move builds on program
    /// zero for want of a position, it first adds the approach to there.
    Move advance(Move move, const Target& target);

    /// After G53, G28 or G30.
    void lose(Axes axes);
    void change_work_system();

    /// G92: from now on the present position is called `target`.
    void rename(const Target& target);
    void cancel_offset() { offset_ = {}; }

private:
    enum class Trust : std::uint8_t {
        assumed,  ///< nothing has moved this axis, so it may be taken to be at program zero
        known,
        lost,  ///< it has moved to a place that only the controller knows
    };

    void rely_on(Axes axes);
    bool starts_from_zero(const Move& move, const Target& target) const;
    void approach_in_xy();
    void approach_in_z(float feed);

    Draft& draft_;
    Vec3 at_;
    Vec3 offset_;
    std::array<Trust, 3> trust_{Trust::assumed, Trust::assumed, Trust::assumed};
    bool start_was_named_ = false;  ///< by a G92 in X or Y
};

}  // namespace reticle::gcode
