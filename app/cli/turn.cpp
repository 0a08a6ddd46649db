#include "app/cli/turn.hpp"

#include "app/cli/tool_report.hpp"
#include "core/base/files.hpp"
#include "core/gcode/abilities.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/save.hpp"
#include "core/turning/plan.hpp"
#include "core/turning/tool_shape.hpp"

namespace reticle::cli {
namespace {

using namespace turning;

struct TurnOptions {
    std::filesystem::path profile;
    std::filesystem::path output;
    std::filesystem::path picture;
    PartOptions reading;
    Recipe recipe;
    std::vector<std::string> threads;
    std::vector<int> without;
};

/// SIZE, or SIZE@Z where several stretches are of that size.
Thread thread_named(const Part& part, const std::string& given) {
    const std::size_t at = given.find('@');
    const ThreadSize size = thread_size_named(given.substr(0, at));
    const bool is_placed = at != std::string::npos;
    const double z = is_placed ? to_number(given.substr(at + 1)).value_or(infinity) : 0;
    if (z == infinity) throw CLI::ValidationError("--thread", "takes SIZE or SIZE@Z");
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < part.stretches.size(); ++i) {
        const Box2 box = part.stretches[i].extent();
        if (suits(size, part.stretches[i]) && (!is_placed || (box.min.x <= z && z <= box.max.x)))
            found.push_back(i);
    }
    if (found.empty()) {
        throw Refusal(fmt::format(
            "{} takes a stretch {:g} mm across, or a bore of {:.2f} mm. The part has none{}.",
            size.name(), size.diameter, size.core(), is_placed ? " at that Z" : ""));
    }
    if (found.size() > 1) {
        throw Refusal(fmt::format(
            "{} stretches suit {}. Say which by a Z on it, as in --thread {}@{:.4g}.", found.size(),
            size.name(), size.name(), part.stretches[found.front()].extent().centre().x));
    }
    return {found.front(), size};
}

std::string told(const Tool& tool) {
    return fmt::format("Tool {} ({})", tool.number, described(tool));
}

/// The picture's lettering is plain ASCII.
std::string told_briefly(const Tool& tool) {
    std::string text = fmt::format("T{} {}", tool.number, described(tool));
    if (const std::size_t at = text.find("°"); at != std::string::npos)
        text.erase(at, std::strlen("°"));
    return text;
}

std::string picture_of(const Plan& plan, const Part& part, const ToolRack& rack) {
    std::vector<Patch> patches{{part.section, 0xd8d8d8, "The part"}};
    if (!plan.chuck.empty()) {
        // Enough of it to show where it is.
        const Box2 jaws{{plan.chuck.max.x - 5, 0},
                        {plan.chuck.max.x, std::min(plan.chuck.max.y, plan.stock.max.y + 5)}};
        patches.push_back({{box_contour(jaws)}, 0x707070, "The chuck"});
    }
    std::ranges::move(patches_of(plan, rack, told_briefly), std::back_inserter(patches));
    return top_view_png(plan.program, {}, patches);
}

Report turn(TurnOptions options, const Request& request) {
    const ToolRack rack = request.rack();
    Recipe& recipe = options.recipe;
    for (const int number : options.without) recipe.left_out.insert(tool_in(rack, number).number);
    if (!options.threads.empty() && !gcode::abilities_of(request.dialect).spindle_sync) {
        throw Refusal(
            "This dialect's controllers cannot cut a thread: they do not keep the feed in step "
            "with the "
            "spindle. Use --dialect linuxcnc, or leave out --thread.");
    }
    const gcode::MotionLimits limits = request.profile().limits;
    recipe.rapid = std::min({limits.rapid, limits.max_rate.x, limits.max_rate.z});
    if (recipe.rapid == infinity) recipe.rapid = Recipe{}.rapid;
    if (recipe.tool_change_seconds < 0) recipe.tool_change_seconds = limits.tool_change_seconds;

    const Part part = read_part(options.profile, options.reading);
    if (!part.has_scale)
        throw Refusal("The picture does not say how large it is. Give the part's --length.");
    for (const std::string& thread : options.threads)
        recipe.threads.push_back(thread_named(part, thread));
    const Plan made = plan(part, recipe, rack);

    // Neither is put in place until both could be written.
    std::optional<FileReplacement> picture;
    if (!options.picture.empty())
        picture.emplace(options.picture).write(picture_of(made, part, rack));
    gcode::save(options.output,
                std::make_shared<const gcode::Program>(gcode::adapt(made.program, request.dialect)),
                request.dialect, false);
    if (picture) picture->commit();
    Report report = report_on_tools(made, rack, told, part.warnings);
    report.json["length"] = part.extent().size().x;
    report.json["diameter"] = part.diameter();
    report.text =
        fmt::format("The part is {:.6g} mm across, from Z{:.6g} back to Z{:.6g}. X is a radius.\n",
                    part.diameter(), part.extent().max.x + 0.0, part.extent().min.x) +
        report.text;
    return report;
}

void add_recipe(CLI::App& command, TurnOptions& options) {
    Recipe& recipe = options.recipe;
    const auto add_length = [&](const char* name, double& value, const char* help, double least,
                                double most) {
        return command.add_option(name, value, help)
            ->type_name("MM")
            ->check(number_within(least, most));
    };
    add_length("--stock-diameter", recipe.stock_diameter, "Of the bar", 0.1, 2000)->required();
    add_length("--bore", recipe.stock_bore, "The diameter of a hole already through the stock", 0,
               2000);
    add_length("--face", recipe.facing, "Stock beyond the part's front, to face off", 0, 100);
    add_length("--allowance", recipe.allowance, "Left for the finishing pass (default 0.2)", 0, 10);
    add_numbers(
        command, "--chuck", "GAP,DIAMETER",
        "The jaws, that far behind the part; negative if they grip it",
        [&recipe](Vec3 given) { recipe.chuck = Chuck{given.x, given.y}; },
        number_within(-1000, 2000));
    command.add_flag("--part-off", recipe.parts_off, "Cut the part from the bar at the end");
    command
        .add_option("--thread", options.threads,
                    "Such as M12x1.25, on the stretch of that size; may be repeated")
        ->allow_extra_args(false)
        ->type_name("SIZE[@Z]");
    command.add_option("--without", options.without, "Tools that must not be used")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->type_name("N,N");
    recipe.tool_change_seconds = -1;
    command
        .add_option("--change-time", recipe.tool_change_seconds,
                    "Of a tool (default the profile's, or 60)")
        ->type_name("SECONDS")
        ->check(number_within(0, 3600));
}

}  // namespace

void add_turn(CLI::App& app, Request& request) {
    const auto options = std::make_shared<TurnOptions>();
    CLI::App& command =
        add_command(app, request, "turn", "Make a lathe's program from a profile",
                    "reticle turn shaft.dxf -o shaft.nc --tools lathe.toml --stock-diameter 30 "
                    "--chuck 15,100 --part-off",
                    [options, &request] {
                        if (request.rack_path.empty() && request.profile_path.empty())
                            throw CLI::RequiredError("--tools");
                        return turn(*options, request);
                    });
    command
        .add_option("PROFILE", options->profile,
                    "DXF, SVG, STL or a picture. Its X is Z, and its Y the radius")
        ->required();
    command.add_option("-o,--output", options->output, "The program to write")->required();
    command
        .add_option("--tools", request.rack_path,
                    "The rack to choose from, unless the profile has one")
        ->type_name("FILE");
    add_recipe(command, *options);
    command.add_option("--length", options->reading.length, "Scales the part to this")
        ->type_name("MM")
        ->check(number_within(0.1, 1000));
    command.add_flag("--reverse", options->reading.reversed, "Turn the part end for end");
    command.add_option("--picture", options->picture, "Draw each tool's area")->type_name("PNG");
}

}  // namespace reticle::cli
