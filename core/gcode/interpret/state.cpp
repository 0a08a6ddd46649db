#include "core/gcode/interpret/state.hpp"

namespace reticle::gcode {
namespace {

double coordinate(State& state, std::size_t axis) {
    state.position.rely_on(axis == 2 ? z_axis : xy_axes);
    return state.modes.as_written(state.frames.to_file(state.position.at())[axis], axis);
}

}  // namespace

std::optional<double> reading(State& state, std::string_view name) {
    const Modes& modes = state.modes;
    if (name == "_X") return coordinate(state, 0);
    if (name == "_Y") return coordinate(state, 1);
    if (name == "_Z") return coordinate(state, 2);
    if (name == "_METRIC") return !modes.is_inch();
    if (name == "_IMPERIAL") return modes.is_inch();
    if (name == "_ABSOLUTE") return !modes.relative;
    if (name == "_INCREMENTAL") return modes.relative;
    if (name == "_FEED") return modes.feed_word;
    if (name == "_RPM") return std::max(0.0, state.equipment.spindle().rpm);
    if (name == "_CURRENT_TOOL") return state.tools.in_spindle().value_or(0);
    if (name == "_TOOL_DIAMETER")
        return modes.as_written(state.tools.size_in_spindle().diameter, 2);
    if (name == "_TOOL_LENGTH") return modes.as_written(state.tools.size_in_spindle().length, 2);
    return std::nullopt;
}

}  // namespace reticle::gcode
