// reticle convert: places a program and writes it in a controller's dialect.
#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "app/cli/warnings.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/resume.hpp"
#include "core/gcode/save.hpp"
#include "core/gcode/summary.hpp"
#include "core/gcode/tool_signs.hpp"

namespace reticle::cli {
namespace {

gcode::Program read_and_place(const ConvertOptions& options) {
    const Affine placement = Affine::shifting(options.shift) *
                             Affine::turning(radians(options.rotate)) *
                             Affine::scaling(options.scale);
    const gcode::Program program = gcode::read_program_file(options.program, options.reading);
    gcode::Abilities abilities = gcode::abilities_of(options.dialect);
    if (options.abilities.laser) abilities.laser = options.abilities.laser;
    gcode::require_abilities(program, abilities);
    return gcode::place(program, placement);
}

/// A program as it will be written.
struct Output {
    std::shared_ptr<const gcode::Program> program;
    std::optional<bool> laser;
    std::optional<std::uint32_t> first_line;
    std::optional<int> tool;  ///< that must be in the spindle at the start
};

Output prepare(const ConvertOptions& options) {
    gcode::Program program = gcode::adapt(read_and_place(options), options.dialect);
    Output output{.laser = options.abilities.laser};
    if (options.from_line) {
        // The whole program shows what it is for; its last lines may not.
        const gcode::ToolSigns signs = gcode::find_tool_signs(program);
        if (!output.laser && (signs.beam || signs.cutter)) output.laser = signs.beam.has_value();
        const std::size_t step = gcode::step_at(program, {*options.from_line});
        output.first_line = program.steps[step].line;
        gcode::Resumed resumed = gcode::resume(program, {.step = step, .laser = output.laser});
        output.tool = resumed.tool;
        program = std::move(resumed.program);
    }
    output.program = std::make_shared<const gcode::Program>(std::move(program));
    return output;
}

}  // namespace

Report convert(const ConvertOptions& options) {
    const Output output = prepare(options);
    gcode::save(options.output, output.program, options.dialect, output.laser, output.tool);

    const std::size_t moves = gcode::summarize(*output.program).moves;
    Report report{{{"moves", moves}},
                  fmt::format("Wrote {} move{} to {}.\n", moves, moves == 1 ? "" : "s",
                              options.output.string())};
    if (output.first_line) {
        report.json["first_line"] = *output.first_line;
        report.text += fmt::format("It starts at line {}.\n", *output.first_line);
    }
    if (output.tool) {
        report.json["tool"] = *output.tool;
        report.text +=
            fmt::format("Tool {} must be in the spindle, with Z zeroed for it.\n", *output.tool);
    }
    add_warnings(report, *output.program);
    return report;
}

}  // namespace reticle::cli
