// From the file's coordinates to the work system's. G92, G52, G10, G43.1 and G68 are worked into
// the moves and never sent, so that a program cannot disturb the zero that the operator has set.
#pragma once

#include <array>
#include <optional>

#include "core/gcode/interpret/modes.hpp"
#include "core/gcode/interpret/position.hpp"
#include "core/geometry/affine.hpp"

namespace reticle::gcode {

class Frames {
public:
    Frames(Draft& draft, Modes& modes, Position& position);

    void run(const Block& block);

    /// For a move: under G68 an X alone moves Y too.
    Target to_work(const Target& in_file) {
        if (rotation_) return rotated(in_file);
        return {in_file.relative ? in_file.value : in_file.value + shift_, in_file.named,
                in_file.relative};
    }
    Vec3 to_work(Vec3 in_file) const;
    Vec3 to_file(Vec3 in_work) const;
    /// A distance, rather than a place.
    Vec3 turned(Vec3 in_file) const;
    bool is_rotated() const { return rotation_.has_value(); }

private:
    /// One of G54 to G59, as the program has defined it.
    struct System {
        int host = 0;          ///< the controller's system in which its moves are written
        Vec3 shift;            ///< from the zero of that
        Axes at_machine_zero;  ///< where G10 L2 has said so of the host's zero
    };

    void select(int index);
    void set_stored_zero(const Block& block);
    void set_by_machine_position(System& system, const Target& given);
    void set_local_offset(const Block& block);
    void set_rotation(const Block& block);
    Target rotated(const Target& in_file);
    Vec3 shift_to_rename(const Target& name);
    void add_up();
    System& active() { return systems_.at(static_cast<std::size_t>(active_)); }

    Draft& draft_;
    Modes& modes_;
    Position& position_;
    std::array<System, 6> systems_;
    int active_ = 0;
    std::optional<int> selected_host_;
    Vec3 local_;                      ///< G92 and G52 share it, as in LinuxCNC
    std::optional<Vec3> last_local_;  ///< for G92.3
    int last_local_code_ = 0;
    Vec3 tool_;   ///< G43.1
    Vec3 shift_;  ///< all three together
    std::optional<Affine> rotation_;
    bool awaits_first_rotated_move_ = false;
};

}  // namespace reticle::gcode
