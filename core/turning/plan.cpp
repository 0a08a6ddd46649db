#include "core/turning/plan.hpp"

#include "core/geometry/region.hpp"
#include "core/turning/reasons.hpp"
#include "core/turning/writing.hpp"

namespace reticle::turning {
namespace {

/// What stands outside the part, but for the hairlines that are left along a finished surface.
Contours beyond(const Contours& standing, const Contours& section) {
    constexpr double hair = 0.015;
    Contours cores = without(standing, offset(section, hair, Corners::round));
    std::erase_if(cores, [](const Contour& core) {
        return std::abs(area_of(core)) < 1e-4 * length_of(core);
    });
    if (cores.empty()) return cores;
    return intersection(without(standing, section), offset(cores, 2 * hair, Corners::round));
}

/// The part of the stock's box that the visit leaves empty.
Contours cleared_by(const Operation& operation, const Box2& stock) {
    if (operation.kind == Operation::Kind::thread) return {operation.grooves};
    const double ceiling = stock.max.y + 1;
    const Range range = Range{stock.min.x, stock.max.x}.grown(1);
    const Skyline line = lower(higher(operation.visit.left, Skyline(-ceiling)), Skyline(ceiling));
    Contour air{line.within(range)};
    air.points.insert(air.points.end(), {{range.to, ceiling + 1}, {range.from, ceiling + 1}});
    return mapped({air}, Affine::scaling({1, operation.side() == Side::inside ? -1.0 : 1.0}));
}

ToolUse& use_of(Plan& plan, int number) {
    const auto found = std::ranges::find(plan.tools, number, &ToolUse::number);
    return found == plan.tools.end() ? plan.tools.emplace_back(ToolUse{number}) : *found;
}

void add_areas(Plan& plan, const Part& part, const Schedule& schedule) {
    Contours standing{box_contour(plan.stock)};
    for (const Operation& operation : schedule.operations) {
        const Contours cleared = cleared_by(operation, plan.stock);
        Contours& area = use_of(plan, operation.visit.cutter->number).area;
        area = united(area, intersection(standing, cleared));
        standing = without(standing, cleared);
    }
    Box2 wanted = plan.stock;
    wanted.min.x = part.extent().min.x;
    plan.unreached = beyond(intersection(standing, {box_contour(wanted)}), part.section);
    if (area_of(plan.unreached) < 0.005) plan.unreached.clear();
    plan.unreached_area = area_of(plan.unreached);
}

void add_times(Plan& plan, const Recipe& recipe) {
    const std::vector<float> elapsed = gcode::elapsed_seconds(
        plan.program, {.rapid = recipe.rapid, .tool_change_seconds = recipe.tool_change_seconds});
    plan.seconds = elapsed.back();
    int number = 0;
    for (std::size_t i = 0; i < elapsed.size(); ++i) {
        const auto* change = std::get_if<gcode::ToolChange>(&plan.program.steps[i].action);
        if (change != nullptr) number = change->tool;
        if (change == nullptr) use_of(plan, number).seconds += elapsed[i] - elapsed[i - 1];
    }
}

void add_warnings(Plan& plan, const Recipe& recipe, const Schedule& schedule) {
    plan.warnings = schedule.warnings;
    if (!recipe.chuck)
        plan.warnings.push_back(tr("No chuck was given, so nothing keeps the tools away from it."));
    std::set<int> bare;
    for (const Operation& operation : schedule.operations) {
        const Cutter& cutter = *operation.visit.cutter;
        if (cutter.build.shank.empty() && !cutter.is(Build::Kind::drill) &&
            bare.insert(cutter.number).second) {
            plan.warnings.push_back(
                tr("The rack gives no holder for tool {}, so only its insert is kept clear.",
                   cutter.number));
        }
    }
}

[[noreturn]] void refuse_idle(const Plan& plan) {
    if (plan.unreached.empty()) throw Refusal(tr("The stock is already the shape of the part."));
    std::string text = tr("No tool in the rack can cut any of this part.");
    for (const IdleTool& idle : plan.idle) text += " " + tr("Tool {}: {}", idle.number, idle.why);
    throw Refusal(text);
}

}  // namespace

Plan plan(const Part& part, const Recipe& recipe, const ToolRack& rack, const Progress& progress) {
    check_recipe(part, recipe);
    if (rack.empty()) throw Refusal(tr("The rack has no tools."));
    const Kit kit = kit_for(part, recipe, rack);
    const Schedule schedule = schedule_for(part, recipe, kit, progress);
    Plan made{.stock = stock_of(part, recipe, kit.overrun), .chuck = chuck_of(part, recipe)};
    add_areas(made, part, schedule);
    give_reasons(made, part, kit, schedule);
    if (schedule.operations.empty()) refuse_idle(made);
    made.program = program_of(schedule, kit.home);
    add_times(made, recipe);
    add_warnings(made, recipe, schedule);
    if (progress) progress(1);
    return made;
}

}  // namespace reticle::turning
