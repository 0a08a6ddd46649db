// The second side of a board: its marks are holes that were drilled from the first.
#include <map>

#include "app/screens/dialogs.hpp"
#include "app/screens/shop_dialogs.hpp"
#include "core/gcode/reader.hpp"

namespace reticle::screens {
namespace {

using Drilled = std::shared_future<marking::Figures>;

/// `mirror` takes the drill file's frame to this program's.
Action use_holes(const std::vector<Mark>& holes, const Affine& mirror, bool mirror_the_job) {
    return [=](Context& context) {
        context.station.choose_marks(
            [=](marking::Choice& choice) {
                choice.clear();
                for (const Mark& hole : holes)
                    choice.push_back({{mirror(hole.centre), hole.shape, hole.size}});
            },
            !mirror_the_job);
        context.station.arrange([=](Arrangement& job) { job = {.mirrored = mirror_the_job}; });
    };
}

Dialog mirror_dialog(const std::vector<Mark>& holes) {
    const auto about = [holes](bool x) {
        return [holes, x](Context& context) {
            const auto use = [holes, x](Context& later, const std::vector<double>& typed) {
                const Vec2 axis = x ? Vec2{1, 0} : Vec2{0, 1};
                use_holes(holes,
                          Affine::shifting(axis * (2 * typed[0])) *
                              Affine::scaling(Vec2::all(1) - axis * 2),
                          false)(later);
            };
            context.state.dialog =
                numbers(tr("The line that it was mirrored about"),
                        {length_field(context, x ? "X" : "Y", 0, -9999, 9999)}, use);
        };
    };
    return options(tr("How this side's program was made"),
                   {{tr("Not mirrored"), tr("Reticle mirrors it"), use_holes(holes, {}, true)},
                    {tr("Mirrored left for right…"), "", about(true)},
                    {tr("Mirrored front for back…"), "", about(false)}});
}

Option tool_row(const Drilled& drilled, int tool, int count) {
    const auto sized = [drilled, tool](Context& context, const std::vector<double>& typed) {
        std::vector<Mark> holes;
        for (const Vec2 centre : marking::holes_to_go_by(drilled.get(), tool))
            holes.push_back({centre, MarkShape::circle, typed[0]});
        context.state.dialog = mirror_dialog(holes);
    };
    return {tr("Tool {}", tool), tr("{} holes", count), [sized](Context& context) {
                context.state.dialog =
                    numbers(tr("How wide is the hole?"),
                            {length_field(context, tr("Size"), {}, 0.5, 12)}, sized);
            }};
}

std::vector<Option> tool_rows(const Drilled& drilled) {
    if (!is_ready(drilled)) return {{tr("Reading the file…")}};
    std::map<int, int> counts;
    try {
        for (const marking::Figure& figure : drilled.get().all)
            counts[figure.tool] += figure.is_hole() ? 1 : 0;
    } catch (const Refusal& refusal) {
        return {{refusal.told()}};
    } catch (const std::exception& error) {
        return {{tr("It could not be read: {}", error.what())}};
    }
    std::vector<Option> rows;
    for (const auto& [tool, count] : counts) {
        if (count >= 2) rows.push_back(tool_row(drilled, tool, count));
    }
    if (rows.empty()) rows.push_back({tr("That takes two holes or more, drilled with one tool.")});
    return rows;
}

void read_drill_file(Context& context, const std::filesystem::path& path) {
    const Drilled drilled =
        in_background([path, options = read_options(context.now.profile, context.now.rack)] {
            return marking::find_figures(gcode::read_program_file(path, options));
        });
    context.state.dialog = live_options(tr("The holes to go by"),
                                        [drilled](const Context&) { return tool_rows(drilled); });
}

}  // namespace

Dialog second_side_dialog(const Context& context) {
    return file_picker(context.now.program->file.parent_path(),
                       tr("Tap the program that drilled the holes from the first side."),
                       read_drill_file);
}

}  // namespace reticle::screens
