#include "core/gcode/abilities.hpp"

#include "core/base/words.hpp"
#include "core/gcode/tool_signs.hpp"

namespace reticle::gcode {
namespace {

/// Why the machine cannot do `action`; empty if it can.
std::string_view lack(const Action& action, const Abilities& can) {
    if (const auto* move = std::get_if<Move>(&action)) {
        return move->a != 0 && !can.rotary
                   ? for_tr("This moves an A axis, which the machine does not have.")
                   : "";
    }
    if (const auto* sync = std::get_if<SpindleSync>(&action); sync && !can.spindle_sync) {
        if (sync->is_tap()) {
            return for_tr(
                "This controller cannot tap: it does not keep the feed in step with the "
                "spindle. Post the program without tapping, or mill the thread.");
        }
        if (sync->kind == SpindleSync::Kind::thread) {
            return for_tr(
                "This controller cannot cut a thread: it does not keep the feed in step with "
                "the spindle.");
        }
    }
    if (const auto* spindle = std::get_if<Spindle>(&action)) {
        if (spindle->on() && spindle->surface_speed > 0 && !can.surface_speed) {
            return for_tr(
                "This controller cannot keep a constant surface speed (G96). Post the program "
                "with a fixed speed (G97).");
        }
    }
    if (const auto* system = std::get_if<WorkSystem>(&action)) {
        if (system->index != 0 && !can.work_systems) {
            return for_tr(
                "This controller may have only one work system. Post the program for G54.");
        }
    }
    return "";
}

void require_tool(const Program& program, bool has_laser) {
    const ToolSigns signs = find_tool_signs(program);
    if (signs.beam && !has_laser) {
        throw program.refusal(
            *signs.beam, tr("This is a laser program, but the machine has a spindle: the cutter "
                            "would be dragged through the work. Post it for a router."));
    }
    if (signs.cutter && has_laser) {
        throw program.refusal(*signs.cutter,
                              tr("This program plunges a cutter, but the machine has a laser. Post "
                                 "it for a laser."));
    }
}

}  // namespace

Abilities abilities_of(Dialect dialect) {
    switch (dialect) {
        case Dialect::grbl: return {.rotary = true};
        case Dialect::linuxcnc:
            return {.rotary = true, .spindle_sync = true, .surface_speed = true};
        case Dialect::marlin: return {.work_systems = false};
        case Dialect::nk105: return {.laser = false};
    }
    return {};
}

void require_abilities(const Program& program, const Abilities& abilities) {
    if (abilities.laser) require_tool(program, *abilities.laser);
    for (const Step& step : program.steps) {
        const std::string_view why = lack(step.action, abilities);
        if (!why.empty()) throw program.refusal(step.line, translated(why));
    }
}

void drop_idle_a(Program& program, const Abilities& abilities) {
    if (abilities.rotary) return;
    for (Step& step : program.steps) {
        auto* move = std::get_if<Move>(&step.action);
        if (move != nullptr && move->a == 0) move->has_a = false;
    }
}

bool is_laser_program(const Program& program) {
    return find_tool_signs(program).beam.has_value();
}

}  // namespace reticle::gcode
