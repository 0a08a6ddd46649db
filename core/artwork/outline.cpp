#include "core/artwork/outline.hpp"

#include "core/artwork/outline/sources.hpp"
#include "core/base/text.hpp"
#include "core/gcode/reader.hpp"
#include "core/vision/picture_file.hpp"

namespace reticle::artwork {
namespace {

enum class Source : std::uint8_t { drawing, picture, program, unknown };

Source source_of(const std::filesystem::path& path) {
    const std::string extension = lower_case(path.extension().string());
    const auto is = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::count(names, extension) > 0;
    };
    if (is({".dxf", ".svg"})) return Source::drawing;
    if (is({".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff"})) return Source::picture;
    return is({".nc", ".ngc", ".gcode", ".gc", ".tap", ".cnc"}) ? Source::program : Source::unknown;
}

Outline read_as_drawn(const std::filesystem::path& path, double tool_diameter, double tolerance) {
    switch (source_of(path)) {
        case Source::drawing: return outline_of(read_drawing(path, tolerance), tolerance);
        case Source::picture:
            return outline_in_picture(vision::read_picture(path, vision::Hues::kept));
        default: return outline_of(gcode::read_program_file(path), tool_diameter);
    }
}

}  // namespace

Outline read_outline(const std::filesystem::path& path, const OutlineOptions& options) {
    Outline outline = read_as_drawn(path, options.tool_diameter, curve_tolerance);
    if (!options.width) return outline;
    const bool sensible = *options.width > 0 && *options.width < 1e6;
    if (!sensible) throw Refusal(tr("The width must be more than zero."));
    const auto scale = [&] { return *options.width / bounds_of(outline.contours).size().x; };
    // Enlarging a drawing would enlarge the error of its chords.
    if (source_of(path) == Source::drawing && scale() > 1)
        outline = read_as_drawn(path, 0, curve_tolerance / scale());
    outline.contours = mapped(outline.contours, Affine::scaling(Vec2::all(scale())));
    outline.has_scale = true;
    return outline;
}

bool is_outline_file(const std::filesystem::path& path) {
    return source_of(path) != Source::unknown;
}

}  // namespace reticle::artwork
