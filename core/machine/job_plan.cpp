#include "core/machine/job_plan.hpp"

#include <fmt/core.h>

#include "core/gcode/placement.hpp"
#include "core/gcode/tool_change.hpp"

namespace reticle {
namespace {

bool cuts(const gcode::Action& action) {
    const auto* move = std::get_if<gcode::Move>(&action);
    return move != nullptr && move->motion != gcode::Motion::rapid;
}

/// The index of the tool change that comes before all cutting, if there is one.
std::optional<std::size_t> opening_tool_change(const gcode::Program& program) {
    for (std::size_t i = 0; i < program.steps.size() && !cuts(program.steps[i].action); ++i) {
        if (std::holds_alternative<gcode::ToolChange>(program.steps[i].action)) return i;
    }
    return std::nullopt;
}

/// The camera places one piece, whose Z zero is the one that the operator sees on the panel.
void check_work_systems(const JobSetup& setup, int active, JobPlan& plan) {
    for (const int system : work_systems(*setup.program, active)) {
        if (system == active) continue;
        const std::string fact =
            fmt::format("This program works in G{}, but G{} is active.", 54 + system, 54 + active);
        if (setup.placement) {
            plan.refusal = Refusal(fact +
                                   " A job placed by camera must keep to the active work "
                                   "system: choose it on the Jog screen, and set its Z zero.");
        } else {
            plan.cautions.push_back(fact + " It will use the zero stored there.");
        }
    }
}

gcode::Program in_work_frame(const JobSetup& setup, const ControllerStatus& status) {
    if (!setup.placement) return *setup.program;
    const Affine machine_to_work = Affine::shifting(-status.offsets.origin.xy());
    return gcode::place(*setup.program, machine_to_work * *setup.placement);
}

JobPlan plan_or_refuse(const JobSetup& setup, const ControllerStatus& status) {
    const std::optional<double> top =
        status.homed && status.travel ? std::optional(status.travel->clear.max.z) : std::nullopt;
    const auto program = std::make_shared<const gcode::Program>(
        gcode::spell_out_tool_changes(in_work_frame(setup, status), top));

    JobPlan plan{.revision = setup.revision, .program = program};
    plan.path = std::make_shared<const MachinePath>(
        trace_path(*program, 0, status.position, status.offsets));
    gcode::MotionLimits limits = status.limits;
    limits.tool_change_seconds = 0;  // the time left is the machine's, not the operator's
    plan.elapsed = gcode::elapsed_seconds(*program, limits);
    if (const auto step = opening_tool_change(*program)) {
        plan.first_tool = std::get<gcode::ToolChange>(program->steps[*step].action).tool;
    }
    plan.refusal = obstruction(*program, *plan.path, status.travel, setup.keep_outs);
    check_work_systems(setup, status.offsets.active, plan);
    if (!status.homed) {
        plan.cautions.emplace_back(
            "The machine is not homed, so Reticle cannot know that the job stays inside its "
            "travel and clear of the clamps.");
    }
    return plan;
}

}  // namespace

JobPlan plan_job(const JobSetup& setup, const ControllerStatus& status) {
    try {
        return plan_or_refuse(setup, status);
    } catch (const Refusal& refusal) {
        return {.revision = setup.revision, .refusal = refusal};
    }
}

std::optional<Refusal> obstruction(const gcode::Program& program, const MachinePath& path,
                                   const std::optional<Travel>& travel,
                                   const std::vector<KeepOut>& keep_outs) {
    const std::optional<Obstacle> obstacle = first_obstacle(path, travel, keep_outs);
    if (!obstacle) return std::nullopt;
    return Refusal(
        fmt::format("The tool would {}. Move the piece, or check the zero.", obstacle->what),
        program.steps[obstacle->step].line);
}

std::vector<int> work_systems(const gcode::Program& program, int active) {
    std::vector<int> systems;
    for (const gcode::Step& step : program.steps) {
        if (const auto* system = std::get_if<gcode::WorkSystem>(&step.action)) {
            active = system->index;
        } else if (std::holds_alternative<gcode::Move>(step.action) &&
                   std::ranges::find(systems, active) == systems.end()) {
            systems.push_back(active);
        }
    }
    return systems;
}

bool waits_for_tool(const gcode::Program& program, std::size_t step) {
    return std::holds_alternative<gcode::ToolChange>(program.steps[step].action) &&
           opening_tool_change(program) != step;
}

}  // namespace reticle
