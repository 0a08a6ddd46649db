#include "app/cli/command_line.hpp"

#include <fmt/core.h>

#include "app/cli/calibrate.hpp"
#include "app/cli/flags.hpp"
#include "app/cli/mill.hpp"
#include "app/cli/sheet.hpp"
#include "app/cli/turn.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::cli {
namespace {

constexpr int exit_refused = 1;
constexpr int exit_usage = 2;

void add_check(CLI::App& app, Request& request) {
    const auto options = std::make_shared<CheckOptions>();
    CLI::App& command =
        add_command(app, request, "check", "Read a program and sum it up",
                    "reticle check sign.nc --picture sign.png", [options, &request] {
                        options->limits = request.profile().limits;
                        options->reading = request.reading();
                        return check(*options);
                    });
    add_program(command, request, options->program)->required();
    command.add_option("--picture", options->picture, "Draw the toolpath")->type_name("PNG");
}

void add_convert(CLI::App& app, Request& request) {
    const auto options = std::make_shared<ConvertOptions>();
    CLI::App& command = add_command(
        app, request, "convert", "Scale, rotate, then shift a program, and write it out",
        "reticle convert sign.nc -o placed.nc --rotate 12.5 --shift 100,50", [options, &request] {
            options->dialect = request.dialect;
            options->reading = request.reading();
            options->abilities.laser = request.profile().laser;
            return convert(*options);
        });
    add_program(command, request, options->program)->required();
    command.add_option("-o,--output", options->output, "The file to write")->required();
    add_numbers(command, "--scale", "SX,SY", "Scale about the origin; a negative factor mirrors",
                [options](Vec3 scale) { options->scale = scale.xy(); });
    add_numbers(command, "--rotate", "DEG", "Turn counter-clockwise about the origin",
                [options](Vec3 turn) { options->rotate = turn.x; });
    add_numbers(command, "--shift", "X,Y", "Move, in mm",
                [options](Vec3 shift) { options->shift = shift.xy(); });
    command
        .add_option("--from-line", options->from_line,
                    "Lift, cross, come down, and go on from this line of the file")
        ->type_name("N")
        ->check(CLI::Range(1U, 4'000'000'000U));
}

void add_run(CLI::App& app, Request& request) {
    const auto options = std::make_shared<RunOptions>();
    const auto given = std::make_shared<Profile>(Profile{.baud = 0});
    const auto stream = [options, given, &request] {
        options->profile = request.profile();
        if (!given->port.empty()) options->profile.port = given->port;
        if (given->baud != 0) options->profile.baud = given->baud;
        if (request.dialect == gcode::Dialect::marlin) options->profile.driver = "marlin";
        if (request.dialect == gcode::Dialect::linuxcnc ||
            request.dialect == gcode::Dialect::nk105) {
            throw CLI::ValidationError("--dialect", "run can stream only grbl and marlin");
        }
        if (options->profile.port.empty()) throw CLI::RequiredError("--port");
        options->reading = request.reading();
        return run(*options);
    };
    CLI::App& command =
        add_command(app, request, "run", "Stream a program to a controller, from work zero",
                    "reticle run sign.nc --port /dev/ttyUSB0 --home", stream);
    add_program(command, request, options->program)->required();
    command.add_option("--port", given->port, "Where the controller is, unless the profile says")
        ->type_name("DEVICE|HOST:PORT");
    command.add_option("--baud", given->baud, "A serial port's speed (default 115200)")
        ->check(CLI::Range(300, 4'000'000));
    command.add_flag("-y,--yes", options->yes, "Do not ask before moving");
    command.add_flag("--home", options->home, "Home the machine first");
    command.add_flag("--unlock", options->unlock, "Leave an alarm without homing")
        ->excludes("--home");
}

void add_finding(CLI::App& command, const std::shared_ptr<SimulateOptions>& options) {
    using enum SimulateOptions::Find;
    using enum SimulateOptions::Part;
    using enum SimulateOptions::Refine;
    add_choice(command, "--find", options->find,
               {{"marks", marks}, {"corner", corner}, {"outline", outline}},
               "What the camera goes by (default marks)");
    add_choice(command, "--part", options->part, {{"cam", cam}, {"disc", disc}, {"plate", plate}},
               "The piece, for a corner (default plate) or an outline (default cam)");
    add_numbers(
        command, "--thickness", "MM", "The piece's, if not its usual",
        [options](Vec3 mm) { options->thickness = mm.x; }, number_within(0.1, 50));
    add_choice(command, "--refine", options->refine,
               {{"none", none}, {"camera", camera}, {"probe", probe}},
               "What follows the overhead camera (default the head's)");
    command.add_flag("--overhead", options->overhead, "Find the marks from above, with no jogging");
    add_numbers(
        command, "--bow", "MM", "How far the print truly sags",
        [options](Vec3 mm) { options->bow = mm.x; }, number_within(-20, 20));
}

CLI::Option* add_driver(CLI::App& command, sim::Firmware& firmware) {
    using enum sim::Firmware;
    return add_choice(command, "--driver", firmware,
                      {{"grbl", grbl}, {"marlin", marlin}, {"parport", parport}, {"nk105", nk105}},
                      "The simulated controller, and so the driver (default grbl)");
}

SimulateOptions::Slip slip_from(const std::string& text) {
    const std::vector<std::string_view> parts = split(text, ',');
    if (parts.size() == 3 && parts[0].size() == 1) {
        const std::size_t axis = std::string_view("xyz").find(lower_case(parts[0]));
        const double by = to_number(parts[1]).value_or(infinity);
        const double line = to_number(parts[2]).value_or(0);
        if (axis < 3 && std::abs(by) <= 50 && line >= 1 && line < 4e9 && line == std::floor(line))
            return {axis, by, static_cast<std::uint32_t>(line)};
    }
    throw CLI::ValidationError("--slip", "takes X, Y or Z, up to 50 mm, and a line: X,0.2,14");
}

void add_supervising(CLI::App& command, const std::shared_ptr<SimulateOptions>& options) {
    CLI::Option* supervise =
        command.add_option("--supervise", options->supervise, "Watch for lost steps, and do this")
            ->transform(CLI::IsMember({"stop", "correct", "redo"}, CLI::ignore_case));
    const auto read_slips = [options](const std::vector<std::string>& texts) {
        std::ranges::transform(texts, std::back_inserter(options->slips), slip_from);
    };
    command
        .add_option_function<std::vector<std::string>>(
            "--slip", read_slips, "Displace that axis midway through that line; may be repeated")
        ->allow_extra_args(false)
        ->type_name("AXIS,MM,LINE");
    command.add_flag("--moving-table", options->moving_table, "The table carries the XY target")
        ->needs(supervise);
    command.add_option("--watch-log", options->watch_log, "Write the watch's log")
        ->type_name("CSV")
        ->needs(supervise);
}

void add_simulate(CLI::App& app, Request& request) {
    const auto options = std::make_shared<SimulateOptions>();
    CLI::App& command = add_command(
        app, request, "simulate", "Calibrate, align and cut on the simulator",
        "reticle simulate sign.nc --place 100,100,15 --picture cut.png", [options, &request] {
            options->reading = request.reading();
            options->laser = request.profile().laser;
            return simulate(*options);
        });
    add_program(command, request, options->program, "A G-code file (default: the sample)");
    add_numbers(command, "--place", "X,Y,DEG", "Where the print truly lies",
                [options](Vec3 place) { options->place = place; });
    add_numbers(
        command, "--stretch", "SX,SY", "The print's true scale",
        [options](Vec3 scale) { options->stretch = scale.xy(); }, number_within(0.1, 10));
    command.add_option("--trace", options->trace, "Write the tool's true path")->type_name("CSV");
    command.add_option("--picture", options->picture, "Draw print and cut")->type_name("PNG");
    add_driver(command, options->firmware);
    command.add_option("--seed", options->seed, "Vary the noise and the camera's mounting");
    add_choice(command, "--material", options->material,
               {{"print", align::Material::print}, {"rigid", align::Material::rigid}},
               "Allow a stretch of 15 % (the default) or 0.5 %");
    add_finding(command, options);
    add_supervising(command, options);
}

void add_panel(CLI::App& app, Request& request, const PanelRunner& run_panel) {
    const auto options = std::make_shared<PanelOptions>();
    request.command = [options, &request, run_panel] {
        options->profile = request.profile_path;
        run_panel(*options);
        return Report{Json::object(), ""};
    };
    const auto read_size = [options](const std::string& text) {
        const std::vector<std::string> sides = CLI::detail::split(CLI::detail::to_lower(text), 'x');
        if (sides.size() != 2 || !number_within(800, 8192)(sides[0]).empty() ||
            !number_within(480, 8192)(sides[1]).empty()) {
            throw CLI::ValidationError("--window", "takes WxH, from 800x480 to 8192x8192");
        }
        options->width = static_cast<int>(std::stod(sides[0]));
        options->height = static_cast<int>(std::stod(sides[1]));
    };
    app.footer(
        "With no command, opens the panel. Example:\n  reticle --simulate --window 1280x800");
    app.add_option("PROGRAM", options->program, "A G-code file to open on the panel");
    CLI::Option* simulated =
        app.add_flag("--simulate", options->simulate, "Work the built-in simulator");
    add_driver(app, options->firmware)->needs(simulated);
    app.add_option_function<std::string>("--window", read_size,
                                         "A window, instead of the whole screen")
        ->type_name("WxH");
    add_common_options(app, request);
    app.callback([&app, options] {
        if (!app.get_subcommands().empty() && !options->program.empty()) {
            throw CLI::ExtrasError({options->program.string()});
        }
        // A bare word that names no file is far likelier a misspelt command.
        const std::string word = options->program.string();
        if (!word.empty() && word.find_first_of("./") == std::string::npos &&
            !std::filesystem::exists(word)) {
            throw CLI::ValidationError("'" + word + "' is neither a command nor a file");
        }
    });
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

Report attempt(const std::function<Report()>& command) {
    try {
        return command();
    } catch (const CLI::ParseError&) {
        throw;
    } catch (const Refusal& refusal) {
        return report_of(refusal);
    } catch (const std::bad_alloc&) {
        return report_of(Refusal("There is not enough memory for this."));
    } catch (const std::exception& error) {
        return report_of(Refusal(error.what()));
    }
}

}  // namespace

Report report_of(const Refusal& refusal) {
    Json json{{"error", refusal.what()}};
    if (refusal.line() != 0) json["line"] = refusal.line();
    return {json, refusal.told() + "\n"};
}

int run_command_line(int argc, const char* const* argv, const PanelRunner& run_panel) {
    Request request;
    CLI::App app("A touchscreen panel for CNC machines that sees the work.", "reticle");
    app.set_version_flag("--version", "reticle " RETICLE_VERSION);
    app.require_subcommand(0, 1);
    add_panel(app, request, run_panel);
    add_check(app, request);
    add_convert(app, request);
    add_run(app, request);
    add_simulate(app, request);
    add_find(app, request);
    add_calibrate(app, request);
    add_sheet(app, request);
    add_mill(app, request);
    add_turn(app, request);

    try {
        app.parse(argc, argv);
        return print(attempt(request.command), request.json) ? 0 : exit_refused;
    } catch (const CLI::Success& help_or_version) {
        return app.exit(help_or_version);
    } catch (const CLI::ParseError& error) {
        // Parsing may have stopped before it reached the flag.
        const bool json = std::find(argv, argv + argc, std::string_view("--json")) != argv + argc;
        print(report_of(Refusal(fmt::format("{}. See --help.", error.what()))), json);
        return exit_usage;
    }
}

}  // namespace reticle::cli
