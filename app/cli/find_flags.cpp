// The flags of `reticle find`.
#include "app/cli/flags.hpp"

namespace reticle::cli {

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
    add_numbers(
        command, "--size", "MM", "Diameter or side",
        [options](Vec3 size) { options->size = size.x; }, positive_number())
        ->required();
    add_numbers(
        command, "--mm-per-px", "S", "The picture's scale",
        [options](Vec3 scale) { options->mm_per_px = scale.x; }, positive_number())
        ->required();
}

}  // namespace reticle::cli
