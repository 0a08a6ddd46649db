#include "app/cli/command_line.hpp"

#include <functional>
#include <map>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "core/base/refusal.hpp"

namespace reticle::cli {
namespace {

constexpr int exit_refused = 1;
constexpr int exit_usage = 2;

/// What the arguments asked for.
struct Request {
    std::function<Report()> command;
    std::filesystem::path profile;
    gcode::Dialect dialect = gcode::Dialect::grbl;
    bool json = false;
};

/// CLI11 reads "nan" and "1e999" as numbers; a machine must not.
CLI::Validator number_within(double least, double most) {
    const auto complaint = [=](const std::string& text) -> std::string {
        char* end = nullptr;
        const double value = std::strtod(text.c_str(), &end);
        if (!text.empty() && *end == '\0' && value >= least && value <= most) return "";
        return fmt::format("'{}' is not a number from {} to {}", text, least, most);
    };
    return {complaint, ""};
}

const CLI::Validator any_number = number_within(-1e6, 1e6);
const CLI::Validator positive_number = number_within(1e-6, 1e6);

/// An option such as `--shift 3,4`, whose numbers are named in `form`.
CLI::Option* add_numbers(CLI::App& command, const std::string& name, const std::string& form,
                         const std::vector<double*>& targets, const std::string& help,
                         const CLI::Validator& each = any_number) {
    const auto read = [=](const std::string& text) {
        const std::vector<std::string> parts = CLI::detail::split(text, ',');
        if (parts.size() != targets.size()) throw CLI::ValidationError(name, "takes " + form);
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const std::string complaint = each(parts[i]);
            if (!complaint.empty()) throw CLI::ValidationError(name, complaint);
            *targets[i] = std::stod(parts[i]);
        }
    };
    return command.add_option_function<std::string>(name, read, help)->type_name(form);
}

template <class Value>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Value& target,
                        const std::map<std::string, Value>& choices, const std::string& help) {
    const auto read = [&target, choices](const std::string& word) { target = choices.at(word); };
    return command.add_option_function<std::string>(name, read, help)
        ->transform(CLI::IsMember(choices, CLI::ignore_case));
}

void add_common_options(CLI::App& command, Request& request) {
    command.add_flag("--json", request.json, "Print one JSON object instead of text");
    command.add_option("--profile", request.profile, "The machine's profile")->type_name("FILE");
    add_choice(command, "--dialect", request.dialect,
               {{"grbl", gcode::Dialect::grbl}, {"linuxcnc", gcode::Dialect::linuxcnc}},
               "The G-code that convert writes (default grbl)");
}

CLI::App& add_command(CLI::App& parent, Request& request, const std::string& name,
                      const std::string& help, const std::string& example,
                      const std::function<Report()>& run) {
    CLI::App& command = *parent.add_subcommand(name, help);
    command.footer("Example:\n  " + example);
    command.callback([&request, run] { request.command = run; });
    add_common_options(command, request);
    return command;
}

void add_check(CLI::App& app, Request& request) {
    const auto options = std::make_shared<CheckOptions>();
    CLI::App& command = add_command(app, request, "check", "Read a program and sum it up",
                                    "reticle check sign.nc --picture sign.png",
                                    [options] { return check(*options); });
    command.add_option("PROGRAM", options->program, "A G-code file")->required();
    command.add_option("--picture", options->picture, "Draw the toolpath")->type_name("PNG");
}

void add_convert(CLI::App& app, Request& request) {
    const auto options = std::make_shared<ConvertOptions>();
    CLI::App& command = add_command(
        app, request, "convert", "Scale, rotate, then shift a program, and write it out",
        "reticle convert sign.nc -o placed.nc --rotate 12.5 --shift 100,50", [options, &request] {
            options->dialect = request.dialect;
            return convert(*options);
        });
    command.add_option("PROGRAM", options->program, "A G-code file")->required();
    command.add_option("-o,--output", options->output, "The file to write")->required();
    add_numbers(command, "--scale", "SX,SY", {&options->scale.x, &options->scale.y},
                "Scale about the origin; a negative factor mirrors");
    add_numbers(command, "--rotate", "DEG", {&options->rotate},
                "Turn counter-clockwise about the origin");
    add_numbers(command, "--shift", "X,Y", {&options->shift.x, &options->shift.y}, "Move, in mm");
}

void add_find(CLI::App& app, Request& request) {
    const std::string example =
        "reticle find marks photo.jpg --shape circle --size 4 --mm-per-px 0.04";
    CLI::App& find = *app.add_subcommand("find", "Measure something in a picture");
    find.require_subcommand(1)->footer("Example:\n  " + example);

    const auto options = std::make_shared<FindMarksOptions>();
    CLI::App& command = add_command(find, request, "marks", "Find registration marks", example,
                                    [options] { return find_marks(*options); });
    command.add_option("IMAGE", options->image, "A picture")->required();
    add_choice(command, "--shape", options->shape,
               {{"circle", MarkShape::circle}, {"square", MarkShape::square}}, "The marks' shape")
        ->required();
    add_numbers(command, "--size", "MM", {&options->size}, "Diameter or side", positive_number)
        ->required();
    add_numbers(command, "--mm-per-px", "S", {&options->mm_per_px}, "The picture's scale",
                positive_number)
        ->required();
}

/// Prints the report, and a failure's text on stderr. Returns whether it was a success.
bool print(const Report& report, bool as_json) {
    const bool failed = report.json.contains("error");
    if (as_json) {
        // A file's name or contents may be quoted, and need not be valid UTF-8.
        fmt::print("{}\n", report.json.dump(-1, ' ', false, Json::error_handler_t::replace));
    } else {
        fmt::print(failed ? stderr : stdout, "{}", report.text);
    }
    return !failed;
}

Report failure(const Refusal& refusal) {
    Json json{{"error", refusal.what()}};
    if (refusal.line() != 0) json["line"] = refusal.line();
    return {json, refusal.told() + "\n"};
}

Report attempt(const std::function<Report()>& command) {
    try {
        return command();
    } catch (const Refusal& refusal) {
        return failure(refusal);
    } catch (const std::exception& error) {
        return failure(Refusal(error.what()));
    }
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
    Request request;
    CLI::App app("A touchscreen panel for CNC machines that sees the work.", "reticle");
    app.set_version_flag("--version", "reticle " RETICLE_VERSION);
    app.require_subcommand(1);
    add_check(app, request);
    add_convert(app, request);
    add_find(app, request);

    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& help_or_version) {
        return app.exit(help_or_version);
    } catch (const CLI::ParseError& error) {
        // Parsing may have stopped before it reached the flag.
        const bool json = std::find(argv, argv + argc, std::string_view("--json")) != argv + argc;
        print(failure(Refusal(fmt::format("{}. See --help.", error.what()))), json);
        return exit_usage;
    }
    return print(attempt(request.command), request.json) ? 0 : exit_refused;
}

}  // namespace reticle::cli
