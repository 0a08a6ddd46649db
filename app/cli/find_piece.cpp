#include "app/cli/find_piece.hpp"

#include <chrono>

#include <fmt/core.h>

#include "app/cli/four_places.hpp"
#include "core/artwork/outline.hpp"
#include "core/vision/camera_file.hpp"
#include "core/vision/picture_file.hpp"
#include "core/vision/piece.hpp"

namespace reticle::cli {
namespace {

using vision::SeenPiece;

/// The picture and its camera, and the time since they were read.
class Search {
public:
    explicit Search(const FindPieceOptions& options)
        : shot{vision::read_picture(options.image, vision::Hues::kept),
               viewpoint_in(options.camera), options.height} {}

    Report finished(Report report) const {
        const std::chrono::duration<double, std::milli> taken =
            std::chrono::steady_clock::now() - start_;
        report.json["milliseconds"] = four_places(taken.count());
        return report;
    }

    vision::Shot shot;

private:
    static Viewpoint viewpoint_in(const std::filesystem::path& path) {
        if (const auto viewpoint = vision::read_camera_file(path).viewpoint) return *viewpoint;
        throw Refusal(fmt::format(
            "{} has no rvec and tvec, so it does not say where the camera hangs.", path.string()));
    }

    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

double angle_of(const Affine& placement) {
    return degrees(heading(placement.x_axis));
}

Json json_of(const Affine& placement) {
    return {{"x", four_places(placement.shift.x)},
            {"y", four_places(placement.shift.y)},
            {"angle", four_places(angle_of(placement))}};
}

std::string text_of(const Affine& placement) {
    return fmt::format("X{:.3f} Y{:.3f}, turned {:.3f} degrees", placement.shift.x,
                       placement.shift.y, angle_of(placement));
}

/// `arm` is how far the origin lies from the point whose doubt the piece gives.
Report report_of(const std::string& name, const SeenPiece& piece, double arm = 0) {
    const double doubt = std::hypot(piece.doubt, arm * piece.turn_doubt);
    Report report{json_of(piece.placement),
                  fmt::format("{} at {}; uncertain by {:.3f} mm and {:.3f} degrees\n", name,
                              text_of(piece.placement), doubt, degrees(piece.turn_doubt))};
    report.json["residual"] = four_places(piece.residual);
    report.json["uncertainty"] = four_places(doubt);
    report.json["angle_uncertainty"] = four_places(degrees(piece.turn_doubt));
    return report;
}

void add_alternatives(Report& report, const SeenPiece& piece) {
    report.json["symmetry"] = piece.symmetry;
    Json& list = report.json["alternatives"] = Json::array();
    for (const Affine& placement : piece.alternatives) {
        list.push_back(json_of(placement));
        report.text += "  or " + text_of(placement) + "\n";
    }
    if (piece.symmetry == 0) report.text += "  or at any other angle\n";
}

bool is_hole(const SeenPiece& circle) {
    return area_of(circle.edges[0]) < 0;
}

}  // namespace

Report find_corner(const FindPieceOptions& options) {
    const Search search(options);
    return search.finished(
        report_of("Corner", vision::find_corner(search.shot, options.near.at(0))));
}

Report find_edge(const FindPieceOptions& options) {
    const Search search(options);
    return search.finished(report_of("Edge", vision::find_edge(search.shot, options.near.at(0))));
}

Report find_rectangle(const FindPieceOptions& options) {
    const Search search(options);
    const SeenPiece piece = vision::find_rectangle(search.shot, options.near.at(0));
    Report report =
        report_of(fmt::format("{:.2f} x {:.2f} mm rectangle", piece.size.x, piece.size.y), piece);
    report.json["size"] = {four_places(piece.size.x), four_places(piece.size.y)};
    add_alternatives(report, piece);
    return search.finished(std::move(report));
}

Report find_hole(const FindPieceOptions& options) {
    const Search search(options);
    SeenPiece first = vision::find_circle(search.shot, options.near.at(0), options.diameter);
    std::string name = fmt::format("{:.2f} mm {}", first.size.x, is_hole(first) ? "hole" : "boss");
    Json more = {{"diameter", four_places(first.size.x)},
                 {"kind", is_hole(first) ? "hole" : "boss"}};
    if (options.near.size() > 1) {
        const SeenPiece second =
            vision::find_circle(search.shot, options.near[1], options.diameter);
        const Vec2 across = second.placement.shift - first.placement.shift;
        if (length(across) < first.size.x / 2) throw Refusal("Both places are at the same hole.");
        first.placement = first.placement * Affine::turning(heading(across));
        first.turn_doubt = std::hypot(first.doubt, second.doubt) / length(across);
        name += fmt::format(", {:.3f} mm from the second,", length(across));
        more["distance"] = four_places(length(across));
    }
    Report report = report_of(name, first);
    report.json.update(more);
    return search.finished(std::move(report));
}

Report find_outline(const FindPieceOptions& options) {
    const artwork::Outline outline =
        artwork::read_outline(options.outline, {options.width, options.tool_diameter});
    const Search search(options);
    Report report;
    Json pieces = Json::array();
    for (const SeenPiece& piece :
         vision::find_outlines(search.shot, outline.contours, outline.has_scale)) {
        Report own = report_of("Origin", piece, length(bounds_of(piece.edges).centre()));
        own.json["size"] = {four_places(piece.size.x), four_places(piece.size.y)};
        add_alternatives(own, piece);
        pieces.push_back(std::move(own.json));
        report.text += own.text;
    }
    report.json = pieces[0];
    report.json["pieces"] = std::move(pieces);
    report.json["warnings"] = outline.warnings;
    for (const std::string& warning : outline.warnings) report.text += "Warning: " + warning + "\n";
    return search.finished(std::move(report));
}

}  // namespace reticle::cli
