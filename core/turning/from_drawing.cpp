// Finds the axis of a DXF or SVG, and the half section that its lines enclose.
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "core/geometry/region.hpp"
#include "core/turning/sources.hpp"

namespace reticle::turning {
namespace {

constexpr double slip = 0.02;

bool is_named(const artwork::Path& path, std::initializer_list<std::string_view> starts) {
    const std::string layer = lower_case(path.style.layer);
    return std::ranges::any_of(starts,
                               [&](std::string_view start) { return layer.starts_with(start); });
}

bool is_level(const Contour& line) {
    const Vec2 size = bounds_of({line}).size();
    return size.y < 1e-3 && size.x > 1e-3;
}

/// Takes out a solid line that stands out beyond all the others at both ends.
std::optional<double> take_centre_line(Contours& lines) {
    const auto width = [](const Contour& line) {
        return is_level(line) ? bounds_of({line}).size().x : 0;
    };
    const auto longest = std::ranges::max_element(lines, {}, width);
    if (lines.size() < 2 || !is_level(*longest)) return std::nullopt;
    Contours rest = lines;
    rest.erase(rest.begin() + (longest - lines.begin()));
    const Box2 line = bounds_of({*longest});
    const Box2 others = bounds_of(rest);
    if (line.min.x > others.min.x - slip || line.max.x < others.max.x + slip) return std::nullopt;
    lines = std::move(rest);
    return line.min.y;
}

/// Of the dashed lines. A hidden bore is dashed too, but is neither midway nor beyond the outline.
std::optional<double> dashed_axis(const Contours& dashed, const Box2& box) {
    std::optional<double> axis;
    for (const Contour& line : dashed) {
        if (!is_level(line) || bounds_of({line}).size().x < box.size().x / 2) continue;
        const double y = line.points.front().y;
        if (std::abs(y - box.centre().y) < slip) return y;
        if (y < box.min.y + slip && (!axis || y < *axis)) axis = y;
        if (y > box.max.y - slip && !axis) axis = y;
    }
    return axis;
}

double axis_by_coordinates(const Contours& lines, std::vector<std::string>& warnings) {
    const Box2 box = bounds_of(lines);
    if (box.min.y < -slip && box.max.y > slip) return box.centre().y;
    if (std::abs(box.min.y) > slip && std::abs(box.max.y) > slip && box.size().y > slip &&
        is_mirrored_in(lines, box.centre().y, slip)) {
        warnings.push_back(
            tr("Y0 is taken as the axis, so the part has a bore. If the drawing shows both halves, "
               "give it a centre line."));
    }
    return 0;
}

double axis_by_shape(const Contours& lines, std::vector<std::string>& warnings) {
    const Box2 box = bounds_of(lines);
    if (box.size().y > slip && is_mirrored_in(lines, box.centre().y, slip)) return box.centre().y;
    if (std::abs(box.min.y) < slip) return 0;
    const std::optional<double> side = straight_side(lines, slip);
    const bool is_closed = std::ranges::any_of(lines, &Contour::closed);
    const double rise =
        lines.front().points.front().y + lines.front().points.back().y - 2 * box.min.y;
    if (box.size().y > slip && (is_closed || side || rise < slip)) {
        warnings.push_back(
            tr("The drawing has no centre line, so its straight side is taken as the axis."));
        return side.value_or(box.min.y);
    }
    warnings.push_back(
        tr("The drawing has no centre line, so the page's bottom edge is taken as the axis."));
    return 0;
}

}  // namespace

Section section_of_drawing(const artwork::Drawing& drawing, bool keeps_coordinates) {
    Section section{.warnings = drawing.warnings};
    Contours lines;
    Contours dashed;
    for (const artwork::Path& path : drawing.paths) {
        if (is_named(path, {"dim", "hatch", "text", "defpoints", "border", "title"})) continue;
        const bool is_guide =
            (path.style.dashed && !path.style.fill) || is_named(path, {"cent", "axis"});
        Contour line = artwork::flattened(path);
        // An SVG's background is a rectangle as large as its page.
        const Box2 box = bounds_of({line});
        if (drawing.paths.size() > 1 && line.points.size() == 4 && !drawing.page.empty() &&
            path.style.fill && length(box.size() - drawing.page.size()) < slip)
            continue;
        (is_guide ? dashed : lines).push_back(std::move(line));
    }
    if (lines.empty()) throw Refusal(tr("The drawing has no solid lines to make a profile of."));
    if (is_tangled(lines)) throw Refusal(tr("The drawing is too tangled to be a part's profile."));

    std::optional<double> axis = take_centre_line(lines);
    const Box2 box = bounds_of(lines);
    if (!axis) axis = dashed_axis(dashed, box);
    if (!axis) {
        axis = keeps_coordinates ? axis_by_coordinates(lines, section.warnings)
                                 : axis_by_shape(lines, section.warnings);
    }
    if (box.min.y < *axis - slip && box.max.y > *axis + slip &&
        !is_mirrored_in(lines, *axis, slip)) {
        throw Refusal(
            tr("The drawing crosses the axis, but its halves differ. Draw the part along X, and "
               "leave out all but its profile."));
    }
    const auto is_off_axis = [&](const Contour& line) {
        return std::abs(line.points.front().y - *axis) > slip;
    };
    if (std::ranges::any_of(dashed, is_off_axis))
        section.warnings.push_back(
            tr("Dashed lines are left out. Draw a bore in solid lines, as a section."));
    section.region = enclosed_with_axis(about_axis(lines, *axis));
    return section;
}

}  // namespace reticle::turning
