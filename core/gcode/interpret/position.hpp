// Where the program has put the tool so far, and how far that can be relied on.
#pragma once

#include <array>
#include <cstdint>

#include "core/gcode/interpret/draft.hpp"
#include "core/gcode/program.hpp"

namespace reticle::gcode {

/// Axis words in mm: a place, or with `relative` a distance.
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

    /// Completes `move` with its end and its axes, and stands there. If the move builds on program
    /// zero for want of a position, it first adds the approach to there.
    void advance(Move& move, const Target& target);

    /// After G53, G28 or G30.
    void lose(Axes axes);
    void change_work_system();

    /// Refuses if one of these is lost, and warns if it is only assumed.
    void rely_on(Axes axes) {
        if (axes.any() && !is_all_known()) check_trust(axes);
    }
    /// The same for G92 and its like, which give the present position another name.
    void rename(Axes axes);
    bool is_known(std::size_t axis) const { return trust_[axis] == Trust::known; }
    /// Whether any move went below Z0 before X and Y were known.
    bool has_moved_blind() const { return has_moved_blind_; }

private:
    enum class Trust : std::uint8_t {
        assumed,  ///< nothing has moved this axis, so it may be taken to be at program zero
        known,
        lost,  ///< it has moved to a place that only the controller knows
    };

    bool is_all_known() const { return is_known(0) && is_known(1) && is_known(2); }
    void check_trust(Axes axes);
    void prepare_first(const Move& move, const Target& target);
    bool starts_from_zero(const Move& move, const Target& target) const;
    void approach_in_xy();
    void approach_in_z(float feed);

    Draft& draft_;
    Vec3 at_;
    std::array<Trust, 3> trust_{Trust::assumed, Trust::assumed, Trust::assumed};
    bool has_moved_blind_ = false;
    bool start_was_named_ = false;  ///< by a G92 in X or Y
};

}  // namespace reticle::gcode
