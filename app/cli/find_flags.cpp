// The flags of `reticle find`.
#include "app/cli/find_piece.hpp"
#include "app/cli/flags.hpp"

namespace reticle::cli {
namespace {

constexpr const char* marks_example =
    "reticle find marks photo.jpg --shape circle --size 4 --mm-per-px 0.04";

void add_marks(CLI::App& find, Request& request) {
    const auto options = std::make_shared<FindMarksOptions>();
    CLI::App& command = add_command(find, request, "marks", "Find registration marks",
                                    marks_example, [options] { return find_marks(*options); });
    command.add_option("IMAGE", options->image, "A picture")->required();
    add_choice(command, "--shape", options->shape,
               {{"circle", MarkShape::circle}, {"square", MarkShape::square}}, "The marks' shape")
        ->required();
    add_numbers(
        command, "--size", "MM", "Diameter or side",
        [options](Vec3 size) { options->size = size.x; }, positive_number())
        ->required();
    add_numbers(
        command, "--mm-per-px", "S", "The picture's scale",
        [options](Vec3 scale) { options->mm_per_px = scale.x; }, positive_number())
        ->required();
}

void add_pieces(CLI::App& find, Request& request) {
    const auto options = std::make_shared<FindPieceOptions>();
    const auto add_piece = [&](const std::string& name, const std::string& help,
                               const std::string& flags,
                               Report (*run)(const FindPieceOptions&)) -> CLI::App& {
        const std::string example =
            "reticle find " + name + " table.jpg --camera overhead.yml --height 18 " + flags;
        CLI::App& command = add_command(find, request, name, help, example,
                                        [options, run] { return run(*options); });
        command.add_option("IMAGE", options->image, "A picture from a fixed camera")->required();
        command.add_option("--camera", options->camera, "That camera's file, with rvec and tvec")
            ->type_name("FILE")
            ->required();
        add_numbers(
            command, "--height", "MM", "Of the top face, above the table",
            [options](Vec3 height) { options->height = height.x; }, number_within(0, 1e4))
            ->required();
        return command;
    };
    const auto add_near = [options](CLI::App& command, const std::string& help) {
        return add_numbers(command, "--near", "X,Y", help,
                           [options](Vec3 near) { options->near.push_back(near.xy()); })
            ->required();
    };
    const auto add_size = [](CLI::App& command, const std::string& name, const std::string& help,
                             auto& size) {
        add_numbers(
            command, name, "MM", help, [&size](Vec3 given) { size = given.x; }, positive_number());
    };

    add_near(add_piece("corner", "Find a corner of a piece", "--near 40,25", find_corner),
             "Within 15 mm of the corner");
    add_near(add_piece("edge", "Find a straight edge of a piece", "--near 90,25", find_edge),
             "Within 15 mm of the edge");
    add_near(add_piece("rectangle", "Find a rectangle's centre and size", "--near 90,70",
                       find_rectangle),
             "On the piece");

    CLI::App& hole = add_piece("hole", "Find the centre of a hole or boss",
                               "--near 60,50 --near 140,50", find_hole);
    add_near(hole, "In the hole; give a second for the angle between two")
        ->trigger_on_parse()
        ->each([options](const std::string&) {
            if (options->near.size() == 2) throw CLI::ValidationError("give one place, or two");
        });
    add_size(hole, "--diameter", "Take only one within 20 % of this", options->diameter);

    CLI::App& outline = add_piece("outline", "Find every piece that matches a drawing",
                                  "--outline cam.dxf", find_outline);
    outline.add_option("--outline", options->outline, "A DXF, an SVG, a CAM picture or a program")
        ->type_name("DRAWING")
        ->required();
    add_size(outline, "--width", "Scale the drawing to this size in X", options->width);
    add_size(outline, "--tool-diameter", "Of the cutter, if the drawing is a program",
             options->tool_diameter);
}

}  // namespace

void add_find(CLI::App& app, Request& request) {
    CLI::App& find = *app.add_subcommand("find", "Measure something in a picture");
    find.require_subcommand(1)->footer(std::string("Example:\n  ") + marks_example);
    add_marks(find, request);
    add_pieces(find, request);
}

}  // namespace reticle::cli
