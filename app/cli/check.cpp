// reticle check: reads a program and sums it up.
#include <fmt/format.h>

#include "app/cli/commands.hpp"
#include "app/cli/top_view.hpp"
#include "app/cli/warnings.hpp"
#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/gcode/decimal.hpp"
#include "core/gcode/reader.hpp"
#include "core/gcode/summary.hpp"

namespace reticle::cli {
namespace {

using gcode::rounded;

Json to_json(Vec3 point) {
    return {rounded(point.x), rounded(point.y), rounded(point.z)};
}

const char* shape_name(const Mark& mark) {
    return mark.shape == MarkShape::circle ? "circle" : "square";
}

Json to_json(const gcode::Summary& summary, double seconds, const std::vector<Mark>& marks) {
    const Box3 bounds = summary.bounds.empty() ? Box3{{}, {}} : summary.bounds;
    Json json{{"moves", summary.moves},
              {"cut_length", rounded(summary.cut_length)},
              {"rapid_length", rounded(summary.rapid_length)},
              {"bounds", {{"min", to_json(bounds.min)}, {"max", to_json(bounds.max)}}},
              {"seconds", rounded(seconds)},
              {"tools", summary.tools},
              {"marks", Json::array()}};
    for (const Mark& mark : marks) {
        json["marks"].push_back({{"x", mark.centre.x},
                                 {"y", mark.centre.y},
                                 {"shape", shape_name(mark)},
                                 {"size", mark.size}});
    }
    return json;
}

std::string duration(double seconds) {
    const long long whole = std::llround(seconds);
    if (whole < 60) return fmt::format("{} s", whole);
    if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
    return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

std::string to_text(const gcode::Summary& summary, double seconds, const std::vector<Mark>& marks) {
    std::string text =
        fmt::format("Moves    {}\nCutting  {:.1f} mm\nRapids   {:.1f} mm\nTime     about {}\n",
                    summary.moves, summary.cut_length, summary.rapid_length, duration(seconds));
    for (std::size_t axis = 0; axis < 3 && !summary.bounds.empty(); ++axis) {
        text += fmt::format("{:<9}{:.3f} to {:.3f} mm\n", "XYZ"[axis],
                            rounded(summary.bounds.min[axis]), rounded(summary.bounds.max[axis]));
    }
    if (!summary.tools.empty())
        text += fmt::format("Tools    {}\n", fmt::join(summary.tools, ", "));
    for (const Mark& mark : marks) {
        text += fmt::format("Mark     {} mm {} at X{} Y{}\n", mark.size, shape_name(mark),
                            mark.centre.x, mark.centre.y);
    }
    return text;
}

}  // namespace

Report check(const CheckOptions& options) {
    const gcode::Program program = gcode::read_program_file(options.program, options.reading);
    const gcode::Summary summary = gcode::summarize(program);
    const std::vector<float> elapsed = gcode::elapsed_seconds(program, options.limits);
    const double seconds = elapsed.empty() ? 0 : elapsed.back();

    if (!options.picture.empty()) {
        std::error_code absent;
        if (std::filesystem::equivalent(options.picture, options.program, absent)) {
            throw Refusal("The picture would replace the program. Give it another name.");
        }
        replace_file(options.picture, top_view_png(program, summary.bounds));
    }
    Report report{to_json(summary, seconds, program.marks),
                  to_text(summary, seconds, program.marks)};
    add_warnings(report, program);
    return report;
}

}  // namespace reticle::cli
