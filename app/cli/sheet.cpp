#include "app/cli/sheet.hpp"

#include <fmt/core.h>

#include "app/cli/calibrate.hpp"
#include "core/base/files.hpp"
#include "core/gcode/reader.hpp"
#include "core/sheets/sheets.hpp"

namespace reticle::cli {
namespace {

struct SheetOptions {
    std::filesystem::path output;
    std::filesystem::path program;
    sheets::Paper paper = sheets::Paper::a4;
    sheets::Grid grid;
    double mark_size = sheets::usual_label_mark;
};

using Options = std::shared_ptr<SheetOptions>;

CLI::App& add_kind(CLI::App& sheet, Request& request, const Options& options,
                   const std::string& name, const std::string& help,
                   const std::function<std::string()>& draw) {
    const auto write = [options, draw] {
        replace_file(options->output, draw());
        const std::string file = options->output.string();
        return Report{{{"file", file}},
                      fmt::format("Wrote {}. Print it at 100 %, and measure its ruler.\n", file)};
    };
    CLI::App& command =
        add_command(sheet, request, name, help,
                    fmt::format("reticle sheet {0} -o {0}.pdf --paper letter", name), write);
    command.add_option("-o,--output", options->output, "The PDF to write")->required();
    add_choice(
        command, "--paper", options->paper,
        {{"a4", sheets::Paper::a4}, {"letter", sheets::Paper::letter}, {"a3", sheets::Paper::a3}},
        "The paper's size (default a4)");
    return command;
}

void add_grid(CLI::App& command, const Options& options, const std::string& points) {
    add_board_size(command, options->grid.columns, options->grid.rows,
                   "How many " + points + " (default 9x6)");
    add_numbers(
        command, "--square", "MM", "From one to the next (default 25)",
        [options](Vec3 pitch) { options->grid.pitch = pitch.x; }, positive_number());
}

void add_marks(CLI::App& sheet, Request& request, const Options& options) {
    const auto draw = [options, &request] {
        if (options->program.empty()) return sheets::labels_pdf(options->mark_size, options->paper);
        return sheets::marks_pdf(
            gcode::read_program_file(options->program, request.reading()).marks, options->paper);
    };
    CLI::App& command =
        add_kind(sheet, request, options, "marks",
                 "Labels for the table and the head camera, or a program's marks", draw);
    CLI::Option* program =
        add_program(command, request, options->program, "A G-code file with marks");
    add_numbers(
        command, "--size", "MM",
        fmt::format("Of the marks for the table (default {})", sheets::usual_label_mark),
        [options](Vec3 size) { options->mark_size = size.x; }, positive_number())
        ->excludes(program);
}

}  // namespace

void add_sheet(CLI::App& app, Request& request) {
    CLI::App& sheet = *app.add_subcommand("sheet", "Make a board or marks to print at true size");
    sheet.require_subcommand(1);
    sheet.footer("Example:\n  reticle sheet chessboard -o board.pdf");
    const auto options = std::make_shared<SheetOptions>();
    add_grid(add_kind(sheet, request, options, "chessboard", "A chessboard, to calibrate a lens",
                      [options] { return sheets::chessboard_pdf(options->grid, options->paper); }),
             options, "inner corners");
    add_grid(add_kind(sheet, request, options, "circles", "A grid of circles, to calibrate a lens",
                      [options] { return sheets::circles_pdf(options->grid, options->paper); }),
             options, "circles");
    add_marks(sheet, request, options);
}

}  // namespace reticle::cli
