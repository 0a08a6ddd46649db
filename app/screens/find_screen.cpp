// Within Align: showing the camera what to find, or dragging the job into place by eye.
#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/work_view.hpp"
#include "core/artwork/outline.hpp"

namespace reticle::screens {
namespace {

Blueprint blueprint_from(Station& station, const std::string& name, artwork::Outline outline) {
    if (!outline.warnings.empty()) station.tell(outline.warnings.front(), true);
    return {name, std::move(outline.contours), outline.has_scale};
}

void use_drawing(Context& context, const std::filesystem::path& path) {
    context.station.use_blueprint([path, &station = context.station] {
        return blueprint_from(station, path.filename().string(), artwork::read_outline(path));
    });
}

void use_own_contour(Context& context) {
    const auto use = [](Context& later, const std::vector<double>& typed) {
        if (!later.now.program) return;
        later.station.use_blueprint([open = later.now.program, tool = typed[0],
                                     &station = later.station] {
            return blueprint_from(station, open->name, artwork::outline_of(*open->source, tool));
        });
    };
    context.state.dialog = numbers(tr("The cutter that goes round it; 0 if on the line"),
                                   {length_field(context, tr("Diameter"), {}, 0, 100)}, use);
}

Dialog drawing_dialog(const Context& context) {
    std::vector<Option> rows{
        {tr("A drawing or a CAM picture…"), "DXF, SVG, PNG, JPEG", [](Context& later) {
             later.state.dialog =
                 file_picker(later.state.folder,
                             tr("Tap the drawing. Its zero must be the program's."), use_drawing);
         }}};
    if (context.now.program)
        rows.push_back({tr("The program's own outer contour…"), "", use_own_contour});
    if (const auto& drawn = context.now.blueprint; drawn && drawn->contours.size() > 1) {
        const Blueprint blank{drawn->name, {drawn->contours.front()}, drawn->has_scale};
        rows.push_back(
            {tr("Only its outside"), tr("The holes are still to be cut"), [blank](Context& later) {
                 later.station.use_blueprint([blank] { return Blueprint(blank); });
             }});
    }
    return options(tr("The piece's outline"), std::move(rows));
}

std::string instruction(Method method) {
    switch (method) {
        case Method::corner: return tr("Tap near the corner that is the program's zero.");
        case Method::edge: return tr("Tap near the edge along the program's X, where its zero is.");
        case Method::rectangle:
            return tr("Tap inside the piece. The program's zero goes on its centre.");
        case Method::hole: return tr("Tap the hole or boss that is the program's zero.");
        case Method::two_holes:
            return tr("Tap the hole at the program's zero, then one along its X.");
        default: return tr("Lay the pieces face up, where the camera sees all of them.");
    }
}

void leave(Context& context, Row& row) {
    if (row.tapped(tr("Other ways…"), context.why_busy())) context.state.dialog = ways_dialog();
}

void thickness_key(Context& context, Row& row) {
    if (row.tapped(tr("Stock…"), context.why_busy())) context.state.dialog = stock_dialog(context);
}

/// Until there is a picture of the table to work on.
void picture_step(Context& context, const Areas& areas) {
    const bool above = context.now.sees_from_above();
    std::optional<Box2>& area = context.state.find.scan_area;
    context.hint = above ? tr("The head parks, and the overhead camera takes a picture.")
                         : tr("Drag a box round the piece, or scan the whole table.");
    if (above) {
        work_view(context, areas.main);
    } else {
        whole_table(context, areas.main, [&](const PlanView& view) {
            if (const std::optional<Drag> drag = view.follow_drag(context.state.drag))
                area = {lowest(drag->from, drag->to), highest(drag->from, drag->to)};
            if (area) view.rectangle(Affine::onto(*area), colour::accent);
        });
    }
    props_button(context, areas.main);
    Card card(context, areas.facts, name_of(context.state.find.method));
    thickness_fact(context, card);
    if (!above)
        card.text(tr("The head camera takes pictures row by row, and they are stitched into one."));
    Row row(context, areas.actions, 2);
    thickness_key(context, row);
    leave(context, row);
    if (machine_first(context, areas.next) || thickness_first(context, areas.next)) return;

    const std::optional<Travel>& travel = context.controller().travel;
    const std::optional<Box2> wanted = area || !travel ? area : footprint(travel->clear);
    const std::string why_not = above    ? context.why_not_look()
                                : wanted ? why_not_measure(context)
                                         : tr("Drag a box round the piece first.");
    if (!next_tapped(context, areas.next, above ? tr("Take the picture") : tr("Scan the table"),
                     why_not))
        return;
    const auto start = [box = wanted.value_or(Box2{})](Station& station, Press press) {
        station.picture_table(press, box);
    };
    above ? start_moving(context, start) : start_measuring(context, start);
}

void drag_keys(Context& context, const Rect& area, const Affine& placement) {
    const Vec2 middle = placement(context.now.job().centre());
    Row row(context, area, 6);
    for (const double turn : {90.0, 5.0, 0.5, -0.5, -5.0, -90.0}) {
        if (!row.tapped(with_sign(turn, std::abs(turn) < 1 ? 1 : 0) + "°")) continue;
        context.station.place_by_eye(Affine::shifting(middle) * Affine::turning(radians(turn)) *
                                     Affine::shifting(-middle) * placement);
    }
}

}  // namespace

void find_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    FindState& find = context.state.find;
    const bool above = now.sees_from_above();
    const bool by_scan =
        !above && (find.method == Method::rectangle || find.method == Method::outline);
    if (by_scan && now.backdrops.empty()) return picture_step(context, areas);
    if (by_scan && now.activity.empty()) context.state.view = ViewMode::table;

    if (now.machine.setup.placed() && now.activity.empty())
        context.station.seek_piece();  // a new program
    const std::size_t taps = taps_for(find.method);
    context.hint = instruction(find.method);
    if (!above && !by_scan) jog_pad(context, areas.main);
    const auto add_tap = [&](Vec2 table) {
        if (find.taps.size() >= taps) find.taps.clear();
        if (taps > 0) find.taps.push_back(table);
    };
    work_view(context, areas.main, {.on_tap = add_tap, .pins = find.taps});
    props_button(context, areas.main);

    const bool by_outline = find.method == Method::outline;
    Card card(context, areas.facts, name_of(find.method));
    thickness_fact(context, card);
    if (by_outline)
        card.line(now.blueprint ? now.blueprint->name : tr("No drawing yet"),
                  now.blueprint ? colour::text : colour::amber);
    card.text(above ? tr("The head parks first, out of the picture.")
                    : tr("The head camera goes along the edges. The spindle stays off."));
    Row row(context, areas.actions, by_outline || above ? 3 : 2);
    thickness_key(context, row);
    if (by_outline && row.tapped(tr("Drawing…"), context.why_busy()))
        context.state.dialog = drawing_dialog(context);
    if (!by_outline && above && row.tapped(tr("Park"), context.why_not_ready()))
        start_moving(context, &Station::park);
    leave(context, row);

    if (machine_first(context, areas.next) || thickness_first(context, areas.next)) return;
    if (by_outline && !now.blueprint) {
        if (next_tapped(context, areas.next, tr("Choose the drawing"), context.why_busy()))
            context.state.dialog = drawing_dialog(context);
        return;
    }
    const std::string why_not = above ? context.why_not_look() : why_not_measure(context);
    if (!next_tapped(
            context, areas.next, tr("Find it"),
            why_not.empty() && find.taps.size() < taps ? instruction(find.method) : why_not))
        return;
    const auto start = [find](Station& station, Press press) {
        station.find_piece(press, find.method, find.taps);
    };
    above ? start_moving(context, start) : start_measuring(context, start);
}

void drag_screen(Context& context, Areas areas) {
    const StationSnapshot& now = context.now;
    context.state.find.method = Method::by_eye;
    if (!now.program) context.state.page() = Page::usual;
    if (!now.program || now.backdrops.empty()) return picture_step(context, areas);

    const Box2 job = now.job();
    const Affine placement = now.alignment.fit
                                 ? now.alignment.fit->placement
                                 : Affine::shifting(now.backdrops.front().centre - job.centre());
    if (!now.alignment.fit && now.activity.empty()) context.station.place_by_eye(placement);
    context.hint = or_refusal(context, tr("Drag the job onto the piece. Zoom in to be exact."));
    drag_keys(context, areas.main.cut_bottom(ui::big_target_size), placement);
    const auto follow = [&](const PlanView& view) {
        const std::optional<Drag> drag = view.follow_drag(context.state.drag);
        const Affine moved = Affine::shifting(drag ? drag->to - drag->from : Vec2{}) * placement;
        if (drag && drag->finished) context.station.place_by_eye(moved);
        if (drag) view.rectangle(moved * Affine::onto(job), colour::text);
        view.axes(moved, colour::text);
    };
    whole_table(context, areas.main, follow, placement.shift);

    Card card(context, areas.facts, name_of(Method::by_eye));
    card.fact(tr("Turned"), with_sign(degrees(heading(placement.x_axis)), 2) + "°");
    card.fact(tr("Zero"),
              context.units().point(placement.shift - context.controller().offsets.origin.xy(), 1));
    card.travel_fact();
    Row row(context, areas.actions, 2);
    if (row.tapped(tr("New picture"), context.why_busy())) context.station.forget_alignment();
    leave(context, row);
    if (next_tapped(context, areas.next, tr("Done"))) context.state.page() = Page::usual;
}

}  // namespace reticle::screens
