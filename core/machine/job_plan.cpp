#include "core/machine/job_plan.hpp"

#include "core/align/warp.hpp"
#include "core/gcode/bend.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/tool_change.hpp"
#include "core/machine/beam.hpp"

namespace reticle {
namespace {

constexpr double on_the_stock = 0.01;
constexpr double clear_of_the_stock = 1;
constexpr double beside_the_map = 3;
constexpr double same_zero = 0.01;

bool cuts(const gcode::Action& action) {
    const auto* move = std::get_if<gcode::Move>(&action);
    return move != nullptr && move->motion != gcode::Motion::rapid;
}

/// A tool change that comes before all cutting need not wait: the confirmation vouches for it.
std::optional<int> take_opening_tool_change(std::vector<gcode::Step>& steps) {
    for (auto step = steps.begin(); step != steps.end() && !cuts(step->action); ++step) {
        if (const auto* change = std::get_if<gcode::ToolChange>(&step->action)) {
            const int tool = change->tool;
            steps.erase(step);
            return tool;
        }
    }
    return std::nullopt;
}

/// A program assumes that the tool starts clear of the stock. After a Stop it is in the cut, and
/// after zeroing it is on the print. So a lift to the program's own clearance is put first.
/// Returns the height below which it is needed.
std::optional<double> put_lift_first(gcode::Program& program, int active) {
    if (program.is_turning || work_systems(program, active) != std::vector{active})
        return std::nullopt;
    bool has_z = false;
    bool crosses_first = false;
    for (const gcode::Step& step : program.steps) {
        const auto* move = std::get_if<gcode::Move>(&step.action);
        if (move == nullptr) continue;
        crosses_first = crosses_first || (!has_z && move->known.x);
        has_z = has_z || move->known.z;
        if (move->motion != gcode::Motion::rapid || !move->known.z || move->to.z <= 0) continue;

        const gcode::Move lift{
            .to = {0, 0, move->to.z}, .known = z_axis, .named = z_axis, .implied = true};
        program.steps.insert(program.steps.begin(), {lift});
        return crosses_first ? std::min(lift.to.z, clear_of_the_stock) : -on_the_stock;
    }
    return std::nullopt;
}

/// The camera places one piece, whose Z zero is the one that the operator sees on the panel.
void check_work_systems(const JobSetup& setup, int active, JobPlan& plan) {
    for (const int system : work_systems(*setup.program, active)) {
        if (system == active) continue;
        const std::string fact =
            tr("This program works in G{}, but G{} is active.", 54 + system, 54 + active);
        if (setup.placement) {
            plan.refusal =
                Refusal(fact + tr(" A job placed by camera must keep to the active work "
                                  "system: choose it on the Jog screen, and set its Z zero."));
        } else {
            plan.cautions.push_back(fact + tr(" It will use the zero stored there."));
        }
    }
}

gcode::Program on_surface(gcode::Program program, const JobSetup& setup,
                          const ControllerStatus& status) {
    if (!setup.surface) return program;
    if (setup.surface->epoch != status.epoch && !(setup.surface->homed && status.homed)) {
        throw Refusal(
            tr("The position was lost after the height map was probed. Probe it again, or remove "
               "it."));
    }
    if (work_systems(program, status.offsets.active) != std::vector{status.offsets.active}) {
        throw Refusal(tr("A job with a height map must keep to the active work system."));
    }
    const Affine to_map =
        setup.surface->to_machine().inverse() * Affine::shifting(status.offsets.origin.xy());
    return gcode::place(gcode::follow_surface(gcode::place(program, to_map), setup.surface->map),
                        to_map.inverse());
}

std::optional<double> machine_top(const ControllerStatus& status) {
    return status.homed && status.travel ? std::optional(status.travel->clear.max.z) : std::nullopt;
}

std::vector<float> timed(const gcode::Program& program, const ControllerStatus& status) {
    gcode::MotionLimits limits = status.limits;
    limits.tool_change_seconds = 0;  // the time left is the machine's, not the operator's
    return gcode::elapsed_seconds(program, limits);
}

/// Fills in what follows from `plan.program`: its path, its time, and what is in its way.
void survey(JobPlan& plan, const JobSetup& setup, const ControllerStatus& status) {
    const gcode::Program& program = *plan.program;
    plan.path = std::make_shared<const MachinePath>(trace_path(
        program, plan.first_step(status.work_position().z), status.position, status.offsets));
    plan.elapsed = timed(program, status);
    plan.refusal = obstruction(program, *plan.path, status.travel, setup.keep_outs);
    if (plan.refusal && !status.homed && status.can_home) {
        plan.refusal = Refusal(tr("{} The machine may need homing.", plan.refusal->what()),
                               plan.refusal->line());
    }
}

/// A start on a tool change comes after it: the confirmation vouches for the new tool.
std::size_t starting_step(const gcode::Program& program, gcode::Bookmark start) {
    const std::size_t first = gcode::step_at(program, start);
    for (std::size_t i = first; i + 1 < program.steps.size(); ++i) {
        const gcode::Step& step = program.steps[i];
        if (step.line != program.steps[first].line || cuts(step.action)) break;
        if (std::holds_alternative<gcode::ToolChange>(step.action)) return i + 1;
    }
    return first;
}

void check_start(const Start& start, const JobSetup& setup, const ControllerStatus& status,
                 JobPlan& plan) {
    if (!start.caution.empty()) plan.cautions.push_back(start.caution);
    if (!start.zero) return;
    const Vec3 moved = status.offsets.origin - *start.zero;
    const double by = setup.placement ? std::abs(moved.z) : length(moved);  // marks need no XY zero
    if (by < same_zero) return;
    plan.cautions.push_back(tr(
        "The zero has moved {:.2f} mm since the job was cut with it at machine X{:.3f} Y{:.3f} "
        "Z{:.3f}. Unless that is for a new tool, the rest of the cut will not meet the first part.",
        by, start.zero->x, start.zero->y, start.zero->z));
}

void check_tools(const JobSetup& setup, JobPlan& plan) {
    if (setup.zeroed_for && plan.first_tool && plan.first_tool != setup.zeroed_for) {
        plan.cautions.push_back(
            tr("Z zero was set for tool {}, but this starts with tool {}. Unless they are equally "
               "long, go back and zero Z.",
               *setup.zeroed_for, *plan.first_tool));
    }
    const auto changes_tool = [](const gcode::Step& step) {
        return std::holds_alternative<gcode::ToolChange>(step.action);
    };
    if (plan.several_systems && std::ranges::any_of(plan.program->steps, changes_tool)) {
        plan.cautions.push_back(
            tr("This job uses several work systems, so Z cannot be zeroed at its tool changes. All "
               "its tools must be equally long."));
    }
}

JobPlan plan_or_refuse(const JobSetup& setup, const ControllerStatus& status) {
    gcode::Program steps = gcode::spell_out_tool_changes(
        on_surface(in_work_frame(setup, status), setup, status), machine_top(status));
    if (status.abilities.laser == true) steps = keep_beam_off_between_cuts(std::move(steps));

    JobPlan plan{.revision = setup.revision, .work_system = status.offsets.active};
    plan.several_systems = work_systems(steps, status.offsets.active).size() > 1;
    plan.first_tool = take_opening_tool_change(steps.steps);
    gcode::drop_idle_a(steps, status.abilities);
    plan.lift_below = put_lift_first(steps, status.offsets.active);
    plan.whole = plan.program = std::make_shared<const gcode::Program>(std::move(steps));
    if (setup.start) {
        plan = plan_from(plan, {starting_step(*plan.whole, setup.start->at)}, setup, status);
        check_start(*setup.start, setup, status, plan);
    } else {
        survey(plan, setup, status);
    }
    check_work_systems(setup, status.offsets.active, plan);
    check_tools(setup, plan);
    try {
        require_same_tool(setup.laser, status);
        gcode::require_abilities(*setup.program, status.abilities);
    } catch (const Refusal& refusal) {
        plan.refusal = refusal;  // the rest of the plan still serves to show the job
        plan.beyond_the_machine = true;
    }
    if (!status.homed) {
        plan.cautions.emplace_back(
            tr("The machine is not homed, so Reticle cannot know that the job stays inside its "
               "travel and clear of the clamps."));
    } else if (!status.travel) {
        plan.cautions.emplace_back(
            tr("The machine's travel is not set, so Reticle cannot know that the job stays inside "
               "it."));
    }
    return plan;
}

}  // namespace

gcode::Program in_work_frame(const JobSetup& setup, const ControllerStatus& status) {
    if (!setup.placement) return *setup.program;
    const Affine to_work = Affine::shifting(-status.offsets.origin.xy()) * *setup.placement;
    if (!setup.warp) return gcode::place(*setup.program, to_work);
    return gcode::place(gcode::bend(*setup.program, std::cref(*setup.warp)), to_work);
}

double JobSetup::top_at(Vec2 machine_xy) const {
    if (!surface) return 0;
    const Vec2 on_map = surface->to_machine().inverse()(machine_xy);
    if (!surface->map.area.grown(beside_the_map).contains(on_map)) {
        throw Refusal(tr(
            "A height map is in use. Zero Z within its area, or remove it on the Probe screen."));
    }
    return surface->map.at(on_map);
}

gcode::Entry JobPlan::entry_at(std::size_t step, std::optional<Vec3> along) const {
    if (step < lead_in || (step == lead_in && !along)) return entry;
    return {entry.step + step - lead_in, along};
}

JobPlan plan_from(const JobPlan& job, gcode::Entry entry, const JobSetup& setup,
                  const ControllerStatus& status) {
    entry.machine_z = machine_top(status);
    entry.laser = status.abilities.laser;
    entry.tool_z.reset();
    // A fresh start is planned before the operator has done jogging.
    if (!setup.start) entry.tool_z = status.work_position().z;
    gcode::Resumed rest = gcode::resume(*job.whole, entry);
    // The controller may have run on into another work system than the one that is taken up.
    if (status.offsets.active != job.work_system) {
        rest.program.steps.insert(rest.program.steps.begin(), {gcode::WorkSystem{job.work_system}});
        ++rest.lead_in;
    }
    JobPlan plan{
        .revision = job.revision,
        .program = std::make_shared<const gcode::Program>(std::move(rest.program)),
        .first_tool = rest.tool ? rest.tool : job.first_tool,
        .whole = job.whole,
        .entry = entry,
        .lead_in = rest.lead_in,
        .seconds_before = entry.step == 0 ? 0 : timed(*job.whole, status).at(entry.step - 1),
        .work_system = job.work_system,
        .several_systems = job.several_systems};
    if (rest.tool)
        plan.cautions.push_back(
            tr("This part is cut with tool {}. It must be in, and Z zeroed with it.", *rest.tool));
    // Those that taking it up has added.
    const std::vector<gcode::Warning>& warnings = plan.program->warnings;
    for (std::size_t i = job.whole->warnings.size(); i < warnings.size(); ++i)
        plan.cautions.push_back(warnings[i].told());
    survey(plan, setup, status);
    return plan;
}

JobPlan plan_job(const JobSetup& setup, const ControllerStatus& status) {
    try {
        return plan_or_refuse(setup, status);
    } catch (const Refusal& refusal) {
        return {.revision = setup.revision, .refusal = refusal};
    }
}

Route traced(Route route, const JobSetup& setup, const ControllerStatus& status) {
    const gcode::Program& program = *route.plan->program;
    route.path = std::make_shared<const MachinePath>(
        trace_path(program, route.first_step, route.from, route.offsets));
    route.refusal = obstruction(program, *route.path, status.travel, setup.keep_outs);
    return route;
}

std::optional<Refusal> obstruction(const gcode::Program& program, const MachinePath& path,
                                   const std::optional<Travel>& travel,
                                   const std::vector<KeepOut>& keep_outs) {
    const std::optional<Obstacle> obstacle = first_obstacle(path, travel, keep_outs);
    if (!obstacle) return std::nullopt;
    return Refusal(tr("The tool would {}. Move the piece, or check the zero.", obstacle->what),
                   program.steps[obstacle->step].line);
}

void require_same_tool(std::optional<bool> laser, const ControllerStatus& status) {
    if (!laser || !status.abilities.laser || laser == status.abilities.laser) return;
    throw Refusal(*laser
                      ? tr("The profile says laser, but the controller is not in laser mode, and "
                           "would leave the beam on in rapids and pauses. Set $32=1.")
                      : tr("The profile says spindle, but the controller is in laser mode, and "
                           "would stop the spindle in rapids. Set $32=0."));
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

}  // namespace reticle
