// Setting up an overhead camera, within Setup: its lens, its tie to the axes, its reference marks.

#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/overhead_steps.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

using Step = OverheadState::Step;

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

std::optional<Frame> show_picture(Context& context, const Rect& rect,
                                  const LensProgress* progress) {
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
