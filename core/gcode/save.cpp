#include "core/gcode/save.hpp"

#include "core/base/files.hpp"
#include "core/gcode/change_comment.hpp"
#include "core/gcode/lathe_comment.hpp"
#include "core/gcode/mark_comment.hpp"

namespace reticle::gcode {

void save(const std::filesystem::path& path, const std::shared_ptr<const Program>& program,
          Dialect dialect, std::optional<bool> laser, std::optional<int> tool) {
    const Grammar& grammar = grammar_of(dialect);
    FileReplacement file(path);
    if (program->is_turning) file.write(grammar.comment(lathe_comment) + "\n");
    for (const Mark& mark : program->marks) file.write(grammar.comment(mark_comment(mark)) + "\n");

    if (tool) file.write(grammar.comment(fmt::format("Start with tool {}", *tool)) + "\n");

    Writer writer(program, dialect, 0, program->steps.size(), laser);
    while (auto line = writer.next()) {
        // A bare M0 would not tell the operator which tool to fit.
        if (line->text == "M0") {
            const auto* change = std::get_if<ToolChange>(&program->steps[line->step].action);
            if (change != nullptr) {
                file.write(grammar.comment(change_comment(change->tool)) + "\n");
            }
        }
        file.write(line->text += '\n');
    }
    file.write(fmt::format("{}\n", grammar.ending));
    file.commit();
}

}  // namespace reticle::gcode
