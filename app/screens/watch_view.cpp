#include "app/screens/watch_view.hpp"

#include <utility>

#include "app/screens/dialogs.hpp"
#include "app/screens/finding.hpp"
#include "app/screens/watch_picture.hpp"
#include "app/screens/watch_plot.hpp"
#include "app/screens/work_view.hpp"
#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/geometry/bounds.hpp"

namespace reticle::screens {
namespace {

namespace fs = std::filesystem;
using Stretches = std::vector<std::vector<Vec3>>;

constexpr std::size_t most_log_bytes = 500'000'000;
constexpr ui::Colour seen_colour = colour::text.on_view();

void draw_seen(const Context& context, const PlanView& view, const Rect& rect,
               const Stretches& seen) {
    constexpr std::size_t most_lines = 4000;
    constexpr double least_side = 3;
    const Rect near = rect.inset(-rect.width, -rect.height);
    std::size_t in_sight = 0;
    for (const std::vector<Vec3>& stretch : seen) {
        for (const Vec3 point : stretch)
            in_sight += near.contains(view.on_panel(point.xy())) ? 1 : 0;
    }
    const std::size_t stride = 1 + in_sight / most_lines;
    for (const std::vector<Vec3>& stretch : seen) {
        Vec2 from;
        for (std::size_t i = 0; i < stretch.size(); i += stride) {
            const Vec2 to = view.on_panel(stretch[i].xy());
            if (i > 0 && length(to - from) < least_side) continue;
            if (i > 0 && near.contains(to)) context.ui.canvas.line(from, to, seen_colour, 1.2);
            from = to;
        }
    }
}

void draw_key(Context& context, Rect rect) {
    ui::Canvas& canvas = context.ui.canvas;
    rect = rect.inset(ui::gap, ui::gap).cut_top(32);
    for (const auto& [name, tone] : {std::pair{tr("Planned"), colour::accent.on_view()},
                                     {tr("Seen"), seen_colour},
                                     {tr("Field"), colour::quiet.on_view()}}) {
        const Rect plate = rect.cut_left(canvas.width_of(name, Font::small) + 16, 4);
        canvas.fill(plate, colour::backdrop.on_view().faded(0.82));
        canvas.text(plate, name, {Font::small, tone, ui::Align::centre});
    }
}

void draw_paths(Context& context, const Rect& rect) {
    const views::Scene job = job_scene(context);
    const Box2 field = footprint(context.now.profile.watch->field);
    Box2 subject = job.stock ? bounds_of(*job.stock) : field;
    subject.max.x += subject.size().x * ui::target_size /
                     (rect.width - ui::target_size);  // for the zoom buttons
    Framing& framing = context.state.watch.path_framing;
    const PlanView view(context, rect, subject.grown(length(subject.size()) * 0.03), framing);
    context.ui.canvas.push_clip(rect);
    view.show("work", {.path = job.path});
    view.rectangle(Affine::onto(field), colour::quiet.faded(0.6));
    // Once a job has been put away, what was seen of it is no longer of the path that is shown.
    if (context.job().plan && context.now.watch->seen)
        draw_seen(context, view, rect, *context.now.watch->seen);
    view.dot(context.controller().position.xy(), 4, colour::text);
    context.ui.canvas.pop_clip();
    view.follow_finger(framing);
    draw_key(context, rect);
    zoom_buttons(context, rect, framing);
}

std::string name_of(watch::Slip::Outcome outcome) {
    using enum watch::Slip::Outcome;
    switch (outcome) {
        case waiting: return tr("Waiting for your answer");
        case corrected: return tr("Corrected");
        case redone: return tr("Corrected, and cut again");
        case accepted: return tr("Went on as it was");
        default: return tr("Not corrected");
    }
}

void copy_log(Context& context) {
    context.state.dialog =
        folder_dialog([log = context.now.watch->log](Context& later, const fs::path& folder) {
            later.station.save_as(folder / log.filename(), [log](const fs::path& copy) {
                replace_file(copy, read_file(log, most_log_bytes));
            });
        });
}

std::vector<Option> record_rows(const Context& context) {
    const watch::Report& report = *context.now.watch;
    std::vector<Option> rows;
    if (!report.log.empty())
        rows.push_back({tr("Copy the log…"), report.log.filename().string(), copy_log});
    for (const watch::Slip& slip : report.slips) {
        std::string error;
        for (std::size_t axis = 0; axis < (report.axes.z ? 3 : 2); ++axis) {
            error += fmt::format("   {} {}", "XYZ"[axis],
                                 context.units().signed_length(slip.error[axis], 2));
        }
        rows.push_back({tr("Line {}", slip.line) + ":" + error, name_of(slip.outcome)});
    }
    if (report.slips.empty()) rows.push_back({tr("No slip was seen.")});
    rows.push_back({tr("Time cut without being watched"), clock_time(report.unwatched)});
    if (report.needless_holds > 0)
        rows.push_back({tr("Holds that found no slip"), std::to_string(report.needless_holds)});
    return rows;
}

}  // namespace

void watch_view(Context& context, Rect area) {
    const bool has_props = !context.station.props.empty();
    Row row(context, area.cut_bottom(ui::target_size), has_props ? 3 : 2);
    error_plot(context, area.cut_right(area.width * 0.46));
    draw_paths(context, area);

    if (row.tapped(tr("Slips and log…")))
        context.state.dialog = live_options(tr("Slips and log"), record_rows);
    if (has_props && row.tapped(tr("Simulate…"))) context.state.dialog = watch_props(context);
    if (row.tapped(tr("Back"))) context.state.page() = Page::usual;
}

}  // namespace reticle::screens
