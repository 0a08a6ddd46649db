#include "app/cli/flags.hpp"

#include <fmt/core.h>

namespace reticle::cli {

CLI::Validator number_within(double least, double most) {
    const auto complaint = [=](const std::string& text) -> std::string {
        char* end = nullptr;
        const double value = std::strtod(text.c_str(), &end);
        if (!text.empty() && *end == '\0' && value >= least && value <= most) return "";
        return fmt::format("'{}' is not a number from {} to {}", text, least, most);
    };
    return {complaint, ""};
}

CLI::Option* add_numbers(CLI::App& command, const std::string& name, const std::string& form,
                         const std::string& help, const std::function<void(Vec3)>& use,
                         const CLI::Validator& each) {
    const auto read = [=](const std::string& text) {
        const std::vector<std::string> parts = CLI::detail::split(text, ',');
        if (parts.size() != CLI::detail::split(form, ',').size()) {
            throw CLI::ValidationError(name, "takes " + form);
        }
        Vec3 numbers;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const std::string complaint = each(parts[i]);
            if (!complaint.empty()) throw CLI::ValidationError(name, complaint);
            numbers[i] = std::strtod(parts[i].c_str(), nullptr);
        }
        use(numbers);
    };
    return command.add_option_function<std::string>(name, read, help)->type_name(form);
}

void add_common_options(CLI::App& command, Request& request) {
    command.add_flag("--json", request.json, "Print one JSON object instead of text");
    command.add_option("--profile", request.profile_path, "The machine's profile")
        ->type_name("FILE");
    add_choice(command, "--dialect", request.dialect,
               {{"grbl", gcode::Dialect::grbl},
                {"marlin", gcode::Dialect::marlin},
                {"linuxcnc", gcode::Dialect::linuxcnc},
                {"nk105", gcode::Dialect::nk105}},
               "The G-code that convert, mill and turn write, or run sends (default grbl)");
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

CLI::Option* add_program(CLI::App& command, Request& request, std::filesystem::path& program,
                         const std::string& help) {
    command.add_option("--tools", request.rack_path, "A tool rack, for cutter compensation")
        ->type_name("FILE");
    return command.add_option("PROGRAM", program, help);
}

}  // namespace reticle::cli
