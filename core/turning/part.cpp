#include "core/turning/part.hpp"

#include "core/artwork/file_kind.hpp"
#include "core/artwork/limits.hpp"
#include "core/artwork/sources.hpp"
#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/geometry/region.hpp"
#include "core/geometry/simplify.hpp"
#include "core/turning/skyline.hpp"
#include "core/turning/sources.hpp"
#include "core/vision/picture_file.hpp"

namespace reticle::turning {
namespace {

constexpr double hair = 0.001;
constexpr double largest = 1000;
constexpr std::size_t most_corners = 20'000;

Stretch::Kind kind_of(const Span& span, Vec2 from) {
    if (span.sweep != 0) return Stretch::Kind::curve;
    if (std::abs(span.to.y - from.y) < hair) return Stretch::Kind::cylinder;
    return std::abs(span.to.x - from.x) < hair ? Stretch::Kind::face : Stretch::Kind::taper;
}

void add_stretches(Part& part, Side side) {
    const Box2 box = part.extent();
    const Affine frame = Affine::scaling({1, side == Side::inside ? -1.0 : 1.0});
    std::vector<Vec2> line =
        Skyline::over(mapped(part.section, frame)).within({box.min.x, box.max.x});
    std::ranges::reverse(line);
    for (Vec2& point : line) point.y = std::abs(point.y);
    for (auto from = line.begin(); from + 1 < line.end();) {
        // A cylinder is not to take in the start of a radius that leaves it smoothly.
        const auto is_cylinder = [](Vec2 a, Vec2 b) {
            return std::abs(a.y - b.y) < 1e-4 && a.x - b.x > 0.5;
        };
        const auto end =
            is_cylinder(from[0], from[1])
                ? from + 1
                : std::min(std::adjacent_find(from, line.end(), is_cylinder), line.end() - 1);
        for (const Span& span : spans_through({from, end + 1}, 2 * hair)) {
            const auto to = std::find(from + 1, end, span.to);
            Stretch stretch{kind_of(span, *from), side, {*from, *to}};
            if (span.sweep != 0) stretch.points.assign(from, to + 1);
            if (stretch.extent().max.y > hair) part.stretches.push_back(std::move(stretch));
            from = to;
        }
    }
}

void check_section(const Contours& section) {
    if (section.empty())
        throw Refusal(tr("The profile encloses nothing. Draw it above the axis, along X."));
    const Box2 box = bounds_of(section);
    if (box.size().x > largest || box.max.y > largest || std::min(box.size().x, box.max.y) < 0.05) {
        throw Refusal(
            tr("The part comes out {:.4g} mm long and {:.4g} mm across. Check its units, or give "
               "its length.",
               box.size().x, 2 * box.max.y));
    }
    if (box.min.y < -hair) throw Refusal(tr("The profile crosses the axis."));
    const Skyline inside = Skyline::over(mapped(section, Affine::scaling({1, -1})));
    const std::vector<Range> solid = ranges_above(inside, Skyline(-hair), {box.min.x, box.max.x});
    if (section.size() > 1 || solid.size() > 1) {
        throw Refusal(
            tr("The profile is in several pieces, or has a closed hollow. Close its gaps, and "
               "leave out "
               "all but the part."));
    }
    if (section.front().points.size() > most_corners)
        throw Refusal(tr("The profile has more than {} corners.", most_corners));
}

Part finished(Section section, const PartOptions& options, bool keeps_z, bool has_scale) {
    if (!keeps_z && !section.region.empty())
        section.region =
            mapped(section.region, Affine::shifting({-bounds_of(section.region).max.x, 0}));
    Part part = part_of(section.region, options);
    part.has_scale = has_scale || options.length;
    part.warnings = std::move(section.warnings);
    return part;
}

}  // namespace

Part part_of(const Contours& section, const PartOptions& options) {
    Part part{united(section)};
    // Lines that nearly meet leave crumbs.
    std::erase_if(part.section, [](const Contour& piece) {
        return std::abs(area_of(piece)) < hair * length_of(piece);
    });
    if (options.length && !part.section.empty()) {
        if (*options.length <= 0 || *options.length > largest || std::isnan(*options.length))
            throw Refusal(tr("The length must be above 0, and at most {:g} mm.", largest));
        part.section = mapped(part.section,
                              Affine::scaling(Vec2::all(*options.length / part.extent().size().x)));
    }
    check_section(part.section);
    if (options.reversed)
        part.section =
            mapped(part.section, Affine{{-1, 0}, {0, 1}, {2 * part.extent().centre().x, 0}});
    add_stretches(part, Side::outside);
    add_stretches(part, Side::inside);
    return part;
}

Part read_part(std::string_view bytes, const std::string& name, const PartOptions& options,
               const Progress& progress) {
    using artwork::FileKind;
    const artwork::Stage stage(progress);
    stage.report(0);
    const FileKind kind = artwork::kind_of(name);
    if (kind == FileKind::program || kind == FileKind::unknown)
        throw Refusal(tr("{} is not a DXF, SVG, STL, PNG, JPEG, BMP or TIFF file.", name));
    if (bytes.empty()) throw Refusal(tr("{} is empty.", name));
    if (kind == FileKind::solid)
        return finished(section_of_solid(artwork::stl::read_mesh(bytes, stage)), options, false,
                        true);
    if (kind == FileKind::picture) {
        const artwork::Artwork traced =
            artwork::artwork_of(vision::decode_scan(std::string(bytes), name), {}, stage);
        Section section = section_of_picture(traced, false);
        if (options.length && !traced.has_scale)
            section.warnings.erase(section.warnings.begin(),
                                   section.warnings.begin() + std::ssize(traced.warnings));
        return finished(std::move(section), options, false, traced.has_scale);
    }
    const bool is_dxf = lower_case(name).ends_with(".dxf");
    const auto read = is_dxf ? artwork::read_dxf : artwork::read_svg;
    return finished(section_of_drawing(read(bytes, artwork::curve_tolerance, stage), is_dxf),
                    options, is_dxf, true);
}

Part read_part(const std::filesystem::path& path, const PartOptions& options,
               const Progress& progress) {
    const bool is_drawing = artwork::kind_of(path) == artwork::FileKind::drawing;
    const std::string bytes =
        read_file(path, is_drawing ? artwork::most_file_bytes : artwork::most_solid_bytes);
    return read_part(bytes, path.filename().string(), options, progress);
}

Part trace_part(const cv::Mat& picture, std::optional<double> mm_per_px, const PartOptions& options,
                const Progress& progress) {
    const artwork::Artwork traced =
        artwork::trace_artwork(picture, mm_per_px.value_or(0.1), {}, progress);
    return finished(section_of_picture(traced, true), options, false, mm_per_px.has_value());
}

std::optional<std::size_t> stretch_near(const Part& part, Vec2 point, double within) {
    point.y = std::abs(point.y);
    std::optional<std::size_t> nearest;
    for (std::size_t i = 0; i < part.stretches.size(); ++i) {
        const std::vector<Vec2>& points = part.stretches[i].points;
        for (std::size_t k = 1; k < points.size(); ++k) {
            const double distance = distance_to_segment(point, points[k - 1], points[k]);
            if (distance > within) continue;
            within = distance;
            nearest = i;
        }
    }
    return nearest;
}

}  // namespace reticle::turning
