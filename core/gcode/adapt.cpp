#include "core/gcode/adapt.hpp"

#include <utility>

#include "core/base/words.hpp"
#include "core/gcode/abilities.hpp"
#include "core/gcode/belief.hpp"
#include "core/gcode/tool_change.hpp"
#include "core/gcode/tops.hpp"

namespace reticle::gcode {
namespace {

bool leaves_work_frame(const Step& step) {
    return is_motion(step.action) && !std::holds_alternative<Move>(step.action);
}

/// Only a retract or a parking move can be done without: one that cuts is part of the job.
void check_is_replaceable(const Step& step, const Top& top) {
    const auto* move = std::get_if<MachineMove>(&step.action);
    if (move != nullptr && move->feed > 0) {
        throw Refusal(tr("This controller has no G53 to feed in machine coordinates."), step.line);
    }
    if (axes_lost_by(step.action).z && top.exists() && !top.is_clear) {
        throw Refusal(tr("This controller has no G53, G28 or G30, and the program has no safe "
                         "height to lift to "
                         "instead. Add a move such as G0 Z10."),
                      step.line);
    }
}

void replace_machine_moves(Program& program) {
    const auto first = std::ranges::find_if(program.steps, leaves_work_frame);
    if (first == program.steps.end()) return;
    program.warnings.push_back(
        {first->line, tr("This controller has no G53, G28 or G30. In Z the tool goes to the "
                         "program's highest point "
                         "instead, and in X and Y it stays.")});

    const std::array<Top, 6> tops = find_tops(program.steps);
    Belief belief;
    for (Step& step : program.steps) {
        const Top& top = tops.at(belief.work_system);
        if (leaves_work_frame(step)) {
            check_is_replaceable(step, top);
            if (axes_lost_by(step.action).z && top.exists()) {
                step.action = Move{.to = with_z(belief.position.xy(), top.z), .known = z_axis};
            }
        }
        belief.follow(step.action);
    }
    std::erase_if(program.steps, leaves_work_frame);
}

}  // namespace

Program adapt(Program program, Dialect dialect) {
    require_abilities(program, abilities_of(dialect));
    drop_idle_a(program, abilities_of(dialect));
    const Grammar& grammar = grammar_of(dialect);
    if (!grammar.has_machine_frame) replace_machine_moves(program);
    if (grammar.has_tool_table) return program;
    return spell_out_tool_changes(std::move(program), std::nullopt);
}

}  // namespace reticle::gcode
