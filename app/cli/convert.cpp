// reticle convert: places a program and writes it in a controller's dialect.
#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "app/cli/warnings.hpp"
#include "core/base/files.hpp"
#include "core/gcode/mark_comment.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"
#include "core/gcode/tool_change.hpp"

namespace reticle::cli {
namespace {

gcode::Program prepare(const ConvertOptions& options) {
    const Affine placement = Affine::shifting(options.shift) *
                             Affine::turning(radians(options.rotate)) *
                             Affine::scaling(options.scale);
    if (options.dialect == gcode::Dialect::marlin || options.dialect == gcode::Dialect::nk105) {
        throw Refusal("This dialect is not written yet.");
    }
    gcode::Program placed =
        gcode::place(gcode::read_program_file(options.program, options.reading), placement);
    if (options.dialect != gcode::Dialect::grbl) return placed;
    return gcode::spell_out_tool_changes(std::move(placed), std::nullopt);
}

void write(const std::shared_ptr<const gcode::Program>& program, const ConvertOptions& options) {
    FileReplacement file(options.output);
    for (const Mark& mark : program->marks) file.write(gcode::mark_comment(mark) + "\n");

    gcode::Writer writer(program, options.dialect, 0, program->steps.size());
    while (auto line = writer.next()) {
        // A bare M0 would not tell the operator which tool to fit.
        if (line->text == "M0") {
            const auto* change = std::get_if<gcode::ToolChange>(&program->steps[line->step].action);
            if (change != nullptr) file.write(fmt::format("(Change to tool {})\n", change->tool));
        }
        file.write(line->text += '\n');
    }
    file.write("M2\n");
    file.commit();
}

}  // namespace

Report convert(const ConvertOptions& options) {
    const auto program = std::make_shared<const gcode::Program>(prepare(options));
    write(program, options);

    const std::size_t moves = gcode::summarize(*program).moves;
    Report report{{{"moves", moves}},
                  fmt::format("Wrote {} move{} to {}.\n", moves, moves == 1 ? "" : "s",
                              options.output.string())};
    add_warnings(report, *program);
    return report;
}

}  // namespace reticle::cli
