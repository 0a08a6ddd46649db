#include "core/procedures/scan.hpp"

#include "core/gcode/summary.hpp"
#include "core/procedures/table_map.hpp"

namespace reticle {
namespace {

constexpr double sheet_margin = 12;
constexpr int most_views = 300;
constexpr double views_wanted = 80;
constexpr double stride = 0.86;  ///< of a picture
/// Finer than this, a picture of the table shows nothing more to place a job by.
constexpr double pixels_wanted = 2e6;
constexpr double scan_doubt = 0.4;

}  // namespace

Calibration scanning_from(const Calibration& head, const Box2& area,
                          const ControllerStatus& status) {
    if (!status.homed || !status.travel) return head;
    const double each =
        std::pow(stride * head.optics.mm_per_px(), 2) * head.optics.width * head.optics.height;
    const double growth = std::sqrt(area.size().x * area.size().y / (each * views_wanted));
    const double highest = status.travel->clear.max.z - status.offsets.origin.z - 0.01;
    return head.from(
        std::max(head.height, std::min(head.height + head.distance * (growth - 1), highest)));
}

View scan(Eye& eye, const Box2& area, const Affine& to_table) {
    // A grid along the picture's own sides leaves no gaps, however the camera is mounted.
    const Optics& optics = eye.optics();
    const Affine grid{optics.mm_per_column * (stride * optics.width),
                      optics.mm_per_row * (stride * optics.height), to_table(area.centre())};
    const int reach = static_cast<int>(length(area.size()) / length(grid.y_axis)) + 1;
    std::vector<Vec2> route;
    for (int row = -reach; row <= reach; ++row) {
        for (int column = -reach; column <= reach; ++column) {
            const Vec2 place = grid({1.0 * (row % 2 == 0 ? column : -column), 1.0 * row});
            const bool wanted =
                area.grown(optics.view_radius() * 0.8).contains(to_table.inverse()(place));
            if (wanted && eye.can_see(place)) route.push_back(place);
        }
    }
    if (route.empty()) throw Refusal(tr("The camera cannot get over that place."));
    if (std::ssize(route) > most_views)
        throw Refusal(
            tr("That would take {} pictures; {} is the limit.", route.size(), most_views));

    const double pixel = std::sqrt(area.size().x * area.size().y / pixels_wanted);
    std::vector<View> views;
    views.reserve(route.size());
    for (const Vec2 place : route) {
        eye.rig().say(tr("Scanning: picture {} of {}", views.size() + 1, route.size()));
        views.push_back(shrunk(eye.look_at(place), pixel));
    }
    return stitched(views);
}

View scan_sheet(Eye& eye, const gcode::Program& program, const Affine& placement) {
    Box2 sheet = footprint(gcode::summarize(program).bounds);
    for (const Mark& mark : program.marks) sheet.add(mark.centre);
    return scan(eye, sheet.grown(sheet_margin), placement);
}

std::vector<Piece> pieces_in_scan(const View& scanned, const Search& search) {
    constexpr double far_off = 1e5;
    // Coarse enough that the slivers of wall run together with the edge.
    constexpr double pixel = 0.5;
    std::vector<Piece> pieces = pieces_in(shot_of(shrunk(scanned, pixel), 0, far_off, {}), search);
    for (Piece& piece : pieces) {
        piece.instrument = Instrument::scan;
        piece.doubt.shift = std::hypot(piece.doubt.shift, scan_doubt);
    }
    return pieces;
}

}  // namespace reticle
