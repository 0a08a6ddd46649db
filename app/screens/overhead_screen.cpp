// Setting up an overhead camera, within Setup: its lens, its tie to the axes, its reference marks.
#include <random>

#include "app/screens/device_dialogs.hpp"
#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/work_view.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/save.hpp"
#include "core/procedures/lens_session.hpp"
#include "core/procedures/tie.hpp"

namespace reticle::screens {
namespace {

using Step = OverheadState::Step;
using Typed = const std::vector<double>&;

const Overhead& settings(const Context& context) {
    return context.now.profile.overheads[context.state.overhead.camera];
}

const std::shared_ptr<Camera>& camera_of(const Context& context) {
    return context.now.overheads[context.state.overhead.camera];
}

bool suits(const Lens& lens, const Frame& frame) {
    return lens.width == frame.picture.cols && lens.height == frame.picture.rows;
}

void draw_coverage(Context& context, const PlanView& view, const LensProgress& progress,
                   Vec2 size) {
    const auto place = [&](Vec2 pixel) { return Vec2{pixel.x - size.x / 2, size.y / 2 - pixel.y}; };
    const Vec2 cell{size.x / vision::BoardCollector::coverage_columns,
                    size.y / vision::BoardCollector::coverage_rows};
    for (std::size_t row = 0; row < progress.coverage.size(); ++row) {
        for (std::size_t column = 0; column < progress.coverage[row].size(); ++column) {
            const Vec2 from = view.on_panel(
                place({cell.x * static_cast<double>(column), cell.y * static_cast<double>(row)}));
            const Rect part =
                Rect{from.x, from.y, cell.x / view.mm_per_unit(), cell.y / view.mm_per_unit()}
                    .inset(2, 2);
            const int views = progress.coverage[row][column];
            context.ui.canvas.fill(
                part, (views == 0 ? colour::amber : colour::green).on_view().faded(0.22), 4);
            context.ui.canvas.text(Rect(part).cut_top(32).inset(8, 0), std::to_string(views),
                                   {Font::strong, colour::text.on_view()});
        }
    }
    for (const Vec2 point : progress.board) view.dot(place(point), 3.5, colour::accent);
}

/// As true as it is known: raw, with the lens taken out, or laid on the table. Returns the frame.
std::optional<Frame> show_picture(Context& context, const Rect& rect,
                                  const LensProgress* progress = nullptr) {
    std::optional<Frame> frame = live_frame(context, rect, camera_of(context));
    if (!frame) return frame;
    const Overhead& camera = settings(context);
    const Vec2 size{1.0 * frame->picture.cols, 1.0 * frame->picture.rows};
    views::Picture picture{
        {frame->picture, {frame->picture.cols, frame->picture.rows, {1, 0}, {0, -1}}}};
    if (progress == nullptr && camera.lens && suits(camera.lens->lens, *frame)) {
        const Lens& lens = camera.lens->lens;
        picture.through =
            camera.tie ? camera.tie->viewpoint : Viewpoint{lens, {0, 0, lens.focal.x}};
    }
    const PlanView view(
        context, rect, picture.through ? ground_under(*picture.through, 0) : picture.view.covers());
    context.ui.canvas.push_clip(rect);
    view.show("work", {.pictures = {picture}});
    if (progress != nullptr) draw_coverage(context, view, *progress, size);
    for (std::size_t i = 0; picture.through && camera.tie && i < camera.tie->references.size();
         ++i) {
        view.badge(camera.tie->references[i].centre, camera.tie->references[i], i, colour::green);
    }
    context.ui.canvas.pop_clip();
    props_button(context, rect);
    return frame;
}

void begin_lens(Context& context, const vision::Board& board) {
    context.state.overhead.step = Step::lens;
    context.station.begin_lens(context.state.overhead.camera, board);
}

Dialog board_dialog() {
    const auto row = [](const std::string& label, vision::Pattern pattern) {
        const auto begin = [pattern](Context& context, Typed typed) {
            begin_lens(context, {pattern, static_cast<int>(typed[0]), static_cast<int>(typed[1])});
        };
        return Option{
            label, "", [begin](Context& context) {
                context.state.dialog =
                    numbers(tr("Count inner corners, or circles"),
                            {{tr("Across"), 9, 3, 40, true}, {tr("Down"), 6, 3, 40, true}}, begin);
            }};
    };
    return options(tr("The board"), {row(tr("Chessboard"), vision::Pattern::chessboard),
                                     row(tr("Circle grid"), vision::Pattern::circles),
                                     {tr("Sheets to print…"), "PDF", [](Context& context) {
                                          context.state.dialog = sheets_dialog(context);
                                      }}});
}

void lens_step(Context& context, const Areas& areas) {
    const LensProgress progress =
        context.now.lens_session ? context.now.lens_session->progress() : LensProgress{};
    context.hint =
        progress.result ? tr("That is enough. More views make it truer still.") : progress.advice;
    show_picture(context, areas.main, &progress);
    Card card(context, areas.facts, tr("Step 1 of 3: the lens"));
    card.fact(tr("Views"), std::to_string(progress.views));
    if (progress.result) {
        card.fact(tr("Left out"), std::to_string(progress.rejected));
        card.fact(tr("Error"), fmt::format("{:.2f} px", progress.result->rms),
                  progress.result->rms > 0.5 ? colour::amber : colour::text);
        card.fact(tr("Focal length"),
                  fmt::format("{:.0f} px ±{:.2f} %", progress.result->lens.focal.x,
                              200 * progress.result->focal_doubt));
    } else {
        card.text(
            tr("Park the head. Glue the board to something flat, and hold it still in each part of "
               "the picture, "
               "tilted in different ways."));
    }
    Row row(context, areas.actions, 3);
    if (row.tapped(tr("Park"), context.why_not_ready())) start_moving(context, &Station::park);
    if (row.tapped(tr("Board…"))) context.state.dialog = board_dialog();
    const bool cancelled = row.tapped(tr("Cancel"));
    const bool saved = next_tapped(context, areas.next, tr("Save the lens"),
                                   progress.result ? "" : tr("More views are needed."));
    if (saved) {
        context.station.change_profile([&](Profile& profile) {
            Overhead& camera = profile.overheads.at(context.state.overhead.camera);
            camera = {camera.address, progress.result};
        });
    }
    if (saved || cancelled) context.state.overhead.step = Step::overview;
}

void begin_rings(Context& context) {
    context.state.overhead = {.camera = context.state.overhead.camera,
                              .step = Step::rings,
                              .seed = std::random_device()(),
                              .tie_before = settings(context).tie};
}

/// Typed in work coordinates.
Dialog area_dialog(const Context& context) {
    const auto field = [&](const std::string& name) {
        return length_field(context, name, {}, -9999, 9999);
    };
    return numbers(tr("The part of the scrap that may be cut"),
                   {field("X1"), field("Y1"), field("X2"), field("Y2")},
                   [](Context& later, Typed typed) {
                       const Vec2 zero = later.controller().offsets.origin.xy();
                       later.state.overhead.corners = {zero + Vec2{typed[0], typed[1]},
                                                       zero + Vec2{typed[2], typed[3]}};
                   });
}

void save_rings(Context& context, const Rings& rings) {
    context.state.overhead.rings_made = true;
    context.state.dialog = program_saver(
        [rings, height = context.now.profile.safe_height](
            Station& station, const std::filesystem::path& folder, gcode::Dialect dialect) {
            station.save_as(folder / "rings.nc", [=](const std::filesystem::path& path) {
                gcode::save(path,
                            std::make_shared<const gcode::Program>(
                                gcode::adapt(ring_program(rings, height), dialect)),
                            dialect);
            });
        });
}

void mark_out_scrap(Context& context, const Areas& areas, Card& card) {
    OverheadState& state = context.state.overhead;
    const bool drives = context.now.profile.drives();
    card.text(tr("Clamp down scrap that fills the picture, with a face that shows a cut: painted, "
                 "or with paper glued on."),
              colour::text);
    if (state.corners.size() == 2) {
        context.hint = tr("Measure the scrap's thickness.");
        if (!next_tapped(context, areas.next, tr("Give the thickness"))) return;
        context.state.dialog = numbers(
            tr("From the table to the top face, spacers included"),
            {length_field(context, tr("Thickness"), {}, 0, 300)},
            [](Context& later, Typed typed) { later.state.overhead.scrap = Stock{typed[0]}; });
    } else if (!drives) {
        context.hint = tr("Say where it lies, in the machine's work coordinates.");
        if (next_tapped(context, areas.next, tr("Type…")))
            context.state.dialog = area_dialog(context);
    } else {
        context.hint = state.corners.empty() ? tr("Jog the tool over one corner of the scrap.")
                                             : tr("Jog the tool over the opposite corner.");
        if (next_tapped(context, areas.next, tr("Corner {} is here", state.corners.size() + 1),
                        context.why_not_ready()))
            state.corners.push_back(context.controller().position.xy());
    }
}

void rings_step(Context& context, Areas areas) {
    OverheadState& state = context.state.overhead;
    const bool drives = context.now.profile.drives();
    if (drives && !state.scrap) jog_pad(context, areas.main);
    show_picture(context, areas.main);
    Card card(context, areas.facts, tr("Step 2 of 3: the axes"));
    Row row(context, areas.actions, 2);
    if (!state.scrap &&
        row.tapped(tr("Type…"),
                   drives && !context.controller().homed ? tr("Home the machine first.") : ""))
        context.state.dialog = area_dialog(context);
    if (state.scrap &&
        row.tapped(state.rings_made ? tr("Cut again") : tr("Start over"), context.why_busy())) {
        if (!std::exchange(state.rings_made, false)) return begin_rings(context);
    }
    if (row.tapped(tr("Cancel"), context.why_busy()) || settings(context).tie != state.tie_before)
        state.step = Step::overview;
    if (machine_first(context, areas.next)) return;
    if (drives && !context.controller().homed) {
        if (next_held(context, areas.next, tr("Hold to home"), context.why_not_ready()))
            context.machine().home(context.press);
        return;
    }
    if (!state.scrap) return mark_out_scrap(context, areas, card);

    const Rings rings{
        {lowest(state.corners[0], state.corners[1]), highest(state.corners[0], state.corners[1])},
        *state.scrap,
        state.seed};
    card.fact(tr("Scrap"), context.units().area(rings.area.size()));
    if (state.rings_made) {
        context.hint = tr("Brush the rings clean, and do not move the scrap.");
        card.text(drives ? tr("The head parks first, out of the picture.")
                         : tr("Run the program, then move the head out of the picture."));
        if (!next_tapped(context, areas.next, tr("Find the rings"), context.why_not_look())) return;
        start_moving(context, [rings, camera = state.camera](Station& station, Press press) {
            station.tie_to_rings(press, camera, rings);
        });
        return;
    }
    context.hint = tr("Fit a small cutter, and zero Z on top of the scrap.");
    card.text(
        context.controller().abilities.laser == true
            ? tr("The laser will come down to Z zero, and fire at {:g} %.", dot_power * 100)
            : tr("The spindle will start, and cut 15 rings {:g} mm below Z zero.", ring_depth),
        colour::amber);
    const std::string unknown_power =
        context.now.profile.laser == true
            ? tr("A laser's rings need a controller, to know its power.")
            : "";
    if (!drives && next_tapped(context, areas.next, tr("Save the program"), unknown_power))
        save_rings(context, rings);
    if (drives &&
        next_held(context, areas.next, tr("Hold to cut the rings"), context.why_not_ready())) {
        context.state.vouched_z_zero.reset();  // it may have been for other stock
        vouch_for_zero(context,
                       tr("The rings are cut from Z zero, which must be on top of the scrap."),
                       [rings](Context& later) {
                           later.station.cut_rings(later.press, rings);
                           later.state.overhead.rings_made = true;
                       });
    }
}

Action with_camera(void (Station::*procedure)(Press, std::size_t)) {
    return [procedure](Context& context) {
        start_moving(context,
                     [procedure, camera = context.state.overhead.camera](
                         Station& station, Press press) { (station.*procedure)(press, camera); });
    };
}

std::vector<GridKey> more(const Context& context) {
    const std::size_t index = context.state.overhead.camera;
    const Overhead& camera = settings(context);
    const std::string untied =
        camera.tie ? context.why_not_look() : tr("Tie it to the axes first.");
    const auto remove = [index](Context& later) {
        later.station.change_profile([&](Profile& profile) {
            profile.overheads.erase(profile.overheads.begin() + static_cast<std::ptrdiff_t>(index));
        });
        later.state.page() = Page::usual;
    };
    return {
        {tr("Calibrate the lens"), "", [](Context& later) { begin_lens(later, {}); }},
        {tr("Tie it to the axes"), camera.lens ? "" : tr("Calibrate the lens first."), begin_rings},
        {tr("Learn the marks"), untied, with_camera(&Station::learn_references)},
        {tr("Hold: put a knock right, by the reference marks"), untied,
         with_camera(&Station::tie_to_references), true},
        {tr("Lock the exposure afresh"), "",
         [index](Context& later) { later.station.relock(index); }},
        {tr("Hold to remove"), "", remove, true}};
}

void overview(Context& context, const Areas& areas) {
    const Overhead& camera = settings(context);
    const std::optional<Frame> frame = show_picture(context, areas.main);
    const bool resized = frame && camera.lens && !suits(camera.lens->lens, *frame);
    const bool has_lens = camera.lens && !resized;
    const bool tied = has_lens && camera.tie;
    const std::size_t references = tied ? camera.tie->references.size() : 0;
    Card card(context, areas.facts, tr("Overhead camera {}", context.state.overhead.camera + 1));
    const auto fact = [&](const std::string& name, bool done, const std::string& value) {
        card.fact(name, done ? value : tr("Not yet"), done ? colour::text : colour::amber);
    };
    fact(tr("Lens"), has_lens, has_lens ? fmt::format("{:.2f} px", camera.lens->rms) : "");
    fact(tr("Axes"), tied, tied ? context.units().length(camera.tie->miss, 3) : "");
    fact(tr("Reference marks"), references > 0, std::to_string(references));
    const Locks locks = camera_of(context) ? camera_of(context)->locks() : Locks{};
    card.fact(tr("Exposure"), locks.exposure ? tr("Locked") : tr("Not locked"));
    card.fact(tr("Focus"), locks.focus ? tr("Locked") : tr("Not locked"));

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("More…"), context.why_busy()))
        context.state.dialog =
            key_grid(tr("Overhead camera {}", context.state.overhead.camera + 1), more);
    if (row.tapped(tr("Back"))) context.state.page() = Page::usual;
    if (!has_lens) {
        context.hint =
            resized ? tr("The picture's size has changed, so the calibration no longer holds.")
                    : tr("Print the chessboard, and fix the camera and its focus for good.");
        if (next_tapped(context, areas.next, tr("Calibrate the lens"), context.why_busy()))
            begin_lens(context, {});
    } else if (!tied) {
        context.hint = tr("The machine cuts rings in scrap, to show the camera its axes.");
        if (next_tapped(context, areas.next, tr("Tie it to the axes"), context.why_busy()))
            begin_rings(context);
    } else if (references == 0) {
        context.hint =
            tr("Clear the table, and stick four reference marks round the edge of the picture.");
        if (!machine_first(context, areas.next) &&
            next_tapped(context, areas.next, tr("Learn the marks"), context.why_not_look()))
            with_camera (&Station::learn_references)(context);
    } else {
        context.hint = tr("The camera is ready. Its reference marks are checked before each use.");
        if (next_tapped(context, areas.next, tr("Done"))) context.state.page() = Page::usual;
    }
}

}  // namespace

void overhead_screen(Context& context, Areas areas) {
    const OverheadState& state = context.state.overhead;
    if (state.camera >= context.now.overheads.size()) {
        context.state.page() = Page::usual;
        return;
    }
    switch (state.step) {
        case Step::overview: return overview(context, areas);
        case Step::lens: return lens_step(context, areas);
        case Step::rings: return rings_step(context, areas);
    }
}

}  // namespace reticle::screens
