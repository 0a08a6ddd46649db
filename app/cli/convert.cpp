// reticle convert: places a program and writes it in a controller's dialect.
#include <fmt/core.h>

#include "app/cli/commands.hpp"
#include "app/cli/warnings.hpp"
#include "core/base/files.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/mark_comment.hpp"
#include "core/gcode/placement.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"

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

void write(const std::shared_ptr<const gcode::Program>& program, const ConvertOptions& options) {
    const gcode::Grammar& grammar = gcode::grammar_of(options.dialect);
    FileReplacement file(options.output);
    for (const Mark& mark : program->marks)
        file.write(grammar.comment(gcode::mark_comment(mark)) + "\n");

    gcode::Writer writer(program, options.dialect, 0, program->steps.size());
    while (auto line = writer.next()) {
        // A bare M0 would not tell the operator which tool to fit.
        if (line->text == "M0") {
            const auto* change = std::get_if<gcode::ToolChange>(&program->steps[line->step].action);
            if (change != nullptr) {
                file.write(grammar.comment(fmt::format("Change to tool {}", change->tool)) + "\n");
            }
        }
        file.write(line->text += '\n');
    }
    file.write(fmt::format("{}\n", grammar.ending));
    file.commit();
}

}  // namespace

Report convert(const ConvertOptions& options) {
    const auto program = std::make_shared<const gcode::Program>(
        gcode::adapt(read_and_place(options), options.dialect));
    write(program, options);

    const std::size_t moves = gcode::summarize(*program).moves;
    Report report{{{"moves", moves}},
                  fmt::format("Wrote {} move{} to {}.\n", moves, moves == 1 ? "" : "s",
                              options.output.string())};
    add_warnings(report, *program);
    return report;
}

}  // namespace reticle::cli
