#include "core/gcode/dialect.hpp"

#include <fmt/core.h>

namespace reticle::gcode {
namespace {

constexpr Grammar grbl;

constexpr Grammar linuxcnc{
    // Left to itself, it rounds corners by as much as speed asks for.
    .opening = "G21 G90 G17 G94\nG8 G40 G91.1 G64 P0.005",
    .has_tool_table = true,
    .has_optional_stop = true,
    .has_feed_per_turn = true,
    .has_laser_mode = false,
};

// Marlin takes one command a line, and skips what its build left out: so only the core is used.
constexpr Grammar marlin{
    .opening = "G21\nG90",
    .ending = "M400",  // it has no M2; this waits for the last move
    .comment_opening = "; ",
    .comment_closing = "",
    .has_machine_frame = false,  // G28 homes, and G30 probes
    .has_work_systems = false,
    .has_upright_arcs = false,
    .has_modal_motion = false,
    .has_speed_on_moves = false,
    .has_laser_mode = false,
    .rapids_need_feed = true,
    .dwells_in_milliseconds = true,
};

constexpr Grammar nk105{
    .opening = "G21 G90 G17",
    .comment_opening = "'",
    .comment_closing = "",
    .has_machine_frame = false,
    .has_upright_arcs = false,
    .has_mist = false,
    .has_modal_motion = false,
    .has_speed_on_moves = false,
    .has_laser_mode = false,
    .arcs_by_radius = true,  // one of its settings decides what I and J mean
    .dwells_in_milliseconds = true,
};

}  // namespace

std::string Grammar::comment(std::string_view text) const {
    return fmt::format("{}{}{}", comment_opening, text, comment_closing);
}

const Grammar& grammar_of(Dialect dialect) {
    switch (dialect) {
        case Dialect::grbl: return grbl;
        case Dialect::linuxcnc: return linuxcnc;
        case Dialect::marlin: return marlin;
        case Dialect::nk105: return nk105;
    }
    return grbl;
}

}  // namespace reticle::gcode
