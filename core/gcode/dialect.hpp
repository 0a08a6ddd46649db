// The controllers that G-code is written for, and how their G-code differs.
#pragma once

#include <string>
#include <string_view>

namespace reticle::gcode {

enum class Dialect { grbl, linuxcnc, marlin, nk105 };

/// The defaults are GRBL's.
struct Grammar {
    std::string_view opening = "G21 G90 G17 G94";  ///< a line feed between lines
    std::string_view ending = "M2";
    std::string_view comment_opening = "(";
    std::string_view comment_closing = ")";
    bool has_tool_table = false;     ///< M6, G43 and G49
    bool has_optional_stop = false;  ///< GRBL runs past M1
    bool has_feed_per_turn = false;
    bool has_machine_frame = true;  ///< G53, G28 and G30 mean what they do in RS274/NGC
    bool has_work_systems = true;
    bool has_upright_arcs = true;  ///< G18 and G19
    bool has_mist = true;
    bool has_modal_motion = true;  ///< a line need not repeat G1
    bool has_speed_on_moves = true;
    bool has_laser_mode = true;  ///< it puts the beam out itself, in rapids and at rest
    bool arcs_by_radius = false;
    bool rapids_need_feed = false;
    bool dwells_in_milliseconds = false;

    std::string comment(std::string_view text) const;
};

const Grammar& grammar_of(Dialect dialect);

}  // namespace reticle::gcode
