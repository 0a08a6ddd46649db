#include "app/cli/mill.hpp"

#include <fmt/format.h>

#include "app/cli/tool_report.hpp"
#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/save.hpp"
#include "core/gcode/summary.hpp"
#include "core/toolpath/plan.hpp"
#include "core/toolpath/printing.hpp"
#include "core/toolpath/recipe.hpp"

namespace reticle::cli {
namespace {

using namespace toolpath;

struct MillOptions {
    std::filesystem::path artwork;
    std::filesystem::path output;
    std::filesystem::path picture;
    std::filesystem::path print;
    artwork::ArtworkOptions reading;
    std::optional<artwork::Tracing> tracing;
    Recipe recipe;
    std::vector<std::string> layers;
    std::optional<double> safe_height;
};

const std::map<std::string, Operation>& operations() {
    using enum Operation;
    static const std::map<std::string, Operation> known{{"pocket", pocket},   {"relief", relief},
                                                        {"outside", outside}, {"inside", inside},
                                                        {"engrave", engrave}, {"vcarve", vcarve}};
    return known;
}

/// NAME=OP[:DEPTH], NAME=marks or NAME=none.
void name_layer(Recipe& recipe, const artwork::Artwork& artwork, const std::string& given) {
    const std::size_t equals = given.rfind('=');
    const std::string wanted =
        lower_case(equals == std::string::npos ? "" : given.substr(equals + 1));
    const std::vector<std::string_view> parts = split(wanted, ':');
    const std::string word(parts.empty() ? "" : parts[0]);
    const std::optional<double> depth =
        parts.size() == 2 ? to_number(parts[1]) : recipe.whole.depth;
    const bool cuts = operations().contains(word);
    if (!depth || parts.size() > 2 || (!cuts && wanted != "marks" && wanted != "none"))
        throw CLI::ValidationError("--layer", "takes NAME=OP[:DEPTH], NAME=marks or NAME=none");

    const auto folded = [](const artwork::Layer& layer) { return lower_case(layer.name); };
    const auto layer =
        std::ranges::find(artwork.layers, lower_case(given.substr(0, equals)), folded);
    if (layer == artwork.layers.end()) {
        std::vector<std::string> names(artwork.layers.size());
        std::ranges::transform(artwork.layers, names.begin(), &artwork::Layer::name);
        throw Refusal(fmt::format("There is no layer '{}'. There are: {}.",
                                  printable(given.substr(0, equals)), fmt::join(names, ", ")));
    }
    recipe.layers[layer->name] = cuts
                                     ? Task{.operation = operations().at(word),
                                            .depth = *depth,
                                            .chamfer = recipe.whole.chamfer}
                                     : Task{word == "marks" ? Task::Role::marks : Task::Role::none};
}

std::string told(const Tool& tool) {
    return fmt::format("Tool {} ({} {:g} mm)", tool.number, tool.kind, tool.diameter.value_or(0));
}

std::string picture_of(const Plan& plan, const ToolRack& rack) {
    return top_view_png(plan.program, gcode::summarize(plan.program).bounds,
                        patches_of(plan, rack, told));
}

Report report_on(const Plan& plan, const ToolRack& rack, const artwork::Artwork& artwork) {
    Report report = report_on_tools(plan, rack, told, artwork.warnings);
    report.json["would_reach"] = plan.would_reach > 0 ? Json(plan.would_reach) : Json();
    report.json["marks"] = plan.program.marks.size();
    report.json["layers"] = Json::array();
    for (const artwork::Layer& layer : artwork.layers) report.json["layers"].push_back(layer.name);
    return report;
}

Report mill(MillOptions options, const Request& request) {
    const Profile profile = request.profile();
    if (profile.laser == true)
        throw Refusal("That profile is a laser's, and these are a cutter's paths.");
    const ToolRack rack = request.rack();
    for (const auto& [number, wish] : options.recipe.method.wishes) tool_in(rack, number);
    const bool engraves = options.recipe.whole.operation == Operation::engrave;
    options.reading.tracing =
        options.tracing.value_or(engraves ? artwork::Tracing::lines : artwork::Tracing::outlines);
    const artwork::Artwork artwork = artwork::read_artwork(options.artwork, options.reading);
    for (const std::string& layer : options.layers) name_layer(options.recipe, artwork, layer);
    double& safe_height = options.recipe.method.safe_height;
    safe_height = options.safe_height.value_or(request.profile_path.empty() ? safe_height
                                                                            : profile.safe_height);
    options.recipe.adds_marks = !options.print.empty();
    const Plan made = plan(design_of(artwork, options.recipe, profile.limits), rack);

    // None is put in place until all could be written.
    std::optional<FileReplacement> picture;
    std::optional<FileReplacement> print;
    if (!options.picture.empty()) picture.emplace(options.picture).write(picture_of(made, rack));
    if (!options.print.empty())
        print.emplace(options.print).write(print_of(artwork, made.program.marks));
    gcode::save(options.output,
                std::make_shared<const gcode::Program>(gcode::adapt(made.program, request.dialect)),
                request.dialect, false);
    if (picture) picture->commit();
    if (print) print->commit();
    return report_on(made, rack, artwork);
}

void add_length(CLI::App& command, const std::string& name, double& value, const std::string& help,
                double least, double most) {
    command.add_option(name, value, help)->type_name("MM")->check(number_within(least, most));
}

void add_tracing(CLI::App& command, MillOptions& options) {
    using enum artwork::Tracing;
    add_choice(command, "--trace", options.tracing,
               {{"outlines", outlines}, {"centre", centre_lines}, {"greys", greys}},
               "For a picture (default outlines; to engrave thin strokes, their centres)");
    command.add_flag("--invert", options.reading.invert, "The picture's ground is the shape");
    command.add_option("--threshold", options.reading.threshold, "From 0, black, to 1, white")
        ->check(number_within(0, 1));
    command.add_option("--greys", options.reading.greys, "How many depths (default 4)")
        ->check(CLI::Range(2, 16));
}

void add_method(CLI::App& command, Method& method) {
    add_choice(command, "--pattern", method.pattern,
               {{"contour", Pattern::contour}, {"zigzag", Pattern::zigzag}, {"zig", Pattern::zig}},
               "For pockets (default contour)");
    add_choice(command, "--entry", method.entry,
               {{"ramp", Entry::ramp}, {"helix", Entry::helix}, {"plunge", Entry::plunge}},
               "The way into the stock (default ramp)");
    command.add_flag_callback(
        "--conventional", [&method] { method.climb = false; }, "Do not climb");
    add_length(command, "--allowance", method.allowance, "Left on the walls for a last pass", 0,
               10);
    command.add_option("--tabs", method.tabs.count, "To a loop of a profile (default 4)")
        ->check(CLI::Range(0, 100));
    add_length(command, "--tab-width", method.tabs.width, "Default 4", 0.5, 100);
    add_length(command, "--tab-height", method.tabs.height, "Default 1.5, or half the depth", 0.1,
               100);
    add_length(command, "--margin", method.margin, "Cleared round a relief (default 10)", 0.1,
               1000);
    add_length(command, "--thickness", method.thickness, "The stock's, so that tabs are left in it",
               0.01, deepest);
    for (const auto& [name, wish, help] :
         {std::tuple{"--use", Wish::always, "Tools that must be used"},
          {"--without", Wish::never, "Tools that must not"}}) {
        const auto note = [&method, wanted = wish](const std::vector<int>& numbers) {
            for (const int number : numbers) method.wishes[number] = wanted;
        };
        command.add_option_function<std::vector<int>>(name, note, help)
            ->delimiter(',')
            ->allow_extra_args(false)
            ->type_name("N,N");
    }
}

}  // namespace

void add_mill(CLI::App& app, Request& request) {
    const auto options = std::make_shared<MillOptions>();
    CLI::App& command = add_command(
        app, request, "mill", "Make a program from a picture, drawing or STL",
        "reticle mill logo.png -o logo.nc --tools tools.toml --op pocket --depth 3 --width 120",
        [options, &request] {
            if (request.rack_path.empty() && request.profile_path.empty())
                throw CLI::RequiredError("--tools");
            return mill(*options, request);
        });
    Task& task = options->recipe.whole;
    command.add_option("ARTWORK", options->artwork, "PNG, JPEG, BMP, TIFF, DXF, SVG or STL")
        ->required();
    command.add_option("-o,--output", options->output, "The program to write")->required();
    command
        .add_option("--tools", request.rack_path,
                    "The rack to choose from, unless the profile has one")
        ->type_name("FILE");
    command.add_option("--depth", task.depth, "Below the top, which is Z0")
        ->type_name("MM")
        ->check(number_within(0.001, deepest))
        ->required();
    add_choice(command, "--op", task.operation, operations(), "A relief leaves the shapes standing")
        ->required();
    command.add_option("--width", options->reading.width, "Scales the drawn shapes to this")
        ->type_name("MM")
        ->check(number_within(0.01, widest));
    command.add_option("--picture", options->picture, "Draw each tool's area")->type_name("PNG");
    command
        .add_option("--layer", options->layers, "Cut by layers, and this one so; may be repeated")
        ->allow_extra_args(false)
        ->type_name("NAME=OP[:DEPTH]");
    command.add_option("--print", options->print, "Add marks, and save the sheet to print")
        ->type_name("PDF");
    add_length(command, "--chamfer", task.chamfer, "Its width, on the top edge", 0, 50);
    command
        .add_option("--safe-height", options->safe_height,
                    "Above the stock (default the profile's, or 5)")
        ->type_name("MM")
        ->check(number_within(1, 1000));
    add_tracing(command, *options);
    add_method(command, options->recipe.method);
}

}  // namespace reticle::cli
