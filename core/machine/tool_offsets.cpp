#include "core/machine/tool_offsets.hpp"

namespace reticle {
namespace {

/// As much as a rack's file may hold.
constexpr double largest_offset = 1000;

std::optional<double> Tool::* offset_member(std::size_t axis) {
    return axis == 0 ? &Tool::x_offset : &Tool::length;
}

bool any_measured(const ToolRack& rack, std::size_t axis) {
    return std::ranges::any_of(
        rack, [=](const Tool& tool) { return (tool.*offset_member(axis)).has_value(); });
}

}  // namespace

std::optional<Lathe> lathe_of(const Profile& profile, const ToolRack& rack) {
    if (!profile.programs.lathe) return std::nullopt;
    Lathe lathe;
    for (const Tool& tool : rack) {
        if (tool.x_offset && tool.length)
            lathe.offsets[tool.number] = {*tool.x_offset, 0, *tool.length};
    }
    return lathe;
}

std::optional<double> offset_along(const ToolRack& rack, std::optional<int> tool,
                                   std::size_t axis) {
    const auto found =
        std::ranges::find_if(rack, [&](const Tool& each) { return each.number == tool; });
    return found == rack.end() ? std::nullopt : (*found).*offset_member(axis);
}

std::optional<int> tool_in(const MachineSnapshot& now) {
    return now.setup.lathe ? now.setup.lathe->tool : std::nullopt;
}

Vec3 tip_position(const MachineSnapshot& now, const ToolRack& rack) {
    const Vec3 work = now.controller.work_position();
    return {work.x - offset_along(rack, tool_in(now), 0).value_or(0), 0,
            work.z - offset_along(rack, tool_in(now), 2).value_or(0)};
}

bool knows_tip(const MachineSnapshot& now, const ToolRack& rack, std::size_t axis) {
    return offset_along(rack, tool_in(now), axis) || !any_measured(rack, axis);
}

ToolRack touch_off(Machine& machine, ToolRack rack, std::size_t axis, double tip, Settles settles) {
    const MachineSnapshot now = machine.snapshot();
    if (now.job.under_way()) throw Refusal(tr("A job is being cut. Let it finish, or stop it."));
    require_idle(now.controller);
    const std::optional<int> tool = tool_in(now);
    const bool is_first = !any_measured(rack, axis);
    if (!tool && !(is_first && settles == Settles::work_zero))
        throw Refusal(tr("Say which tool is in first, on the Tools screen."));

    const std::optional<double> offset = offset_along(rack, tool, axis);
    if (is_first || settles == Settles::work_zero) {
        if (!is_first && !offset) {
            throw Refusal(
                tr("Tool {} has not been measured, so it cannot set work zero. Use one "
                   "that has.",
                   *tool));
        }
        machine.await(machine.set_reading(axis, tip + offset.value_or(0)));
        if (is_first && tool) tool_numbered(rack, *tool).*offset_member(axis) = 0;
        return rack;
    }
    if (!now.controller.trusted) {
        throw Refusal(
            tr("The position was lost. Home the lathe, or set work zero again with a "
               "tool that is measured."));
    }
    const double measured = now.controller.work_position()[axis] - tip;
    if (std::abs(measured) > largest_offset)
        throw Refusal(tr("That is too far from work zero. Set work zero first."));
    tool_numbered(rack, *tool).*offset_member(axis) = std::round(measured * 1e4) / 1e4;
    return rack;
}

}  // namespace reticle
