// Shifting, turning, scaling and mirroring a job by hand, within Job.
#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/preview.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

void shift_by(Context& context, Vec2 by) {
    context.station.arrange([by](Arrangement& job) { job.shift = job.shift + by; });
}

void drag_job(Context& context, const PlanView& view) {
    const std::optional<Drag> drag = view.follow_drag(context.state.drag);
    const Vec2 by = drag ? drag->to - drag->from : Vec2{};
    // To a tenth of a millimetre, since a finger means no more.
    if (drag && drag->finished)
        shift_by(context, Vec2{std::round(by.x * 10), std::round(by.y * 10)} / 10);
    view.rectangle(
        Affine::shifting(by) * context.now.placement() * Affine::onto(context.now.program->extent),
        drag ? colour::text : colour::quiet);
}

Dialog numbers_dialog(const Context& context, bool by_camera) {
    const Arrangement now = context.now.program->arrangement;
    std::vector<Field> fields{{tr("Size, %"), now.scale, 0.01, 100, false, 0.01}};
    if (!by_camera) {
        fields.push_back({tr("Turn, degrees"), now.turn, -360, 360});
        fields.push_back(length_field(context, tr("Shift X"), now.shift.x, -9999, 9999));
        fields.push_back(length_field(context, tr("Shift Y"), now.shift.y, -9999, 9999));
    }
    return numbers(tr("About the middle of the job"), fields,
                   [](Context& later, const std::vector<double>& typed) {
                       later.station.arrange([typed](Arrangement& job) {
                           job.scale = typed[0];
                           if (typed.size() > 1)
                               job = {{typed[2], typed[3]}, typed[1], typed[0], job.mirrored};
                       });
                   });
}

void keys(Context& context, const Rect& area, bool by_camera) {
    const std::string placed = by_camera ? tr("The camera decides where this job lies.") : "";
    Row row(context, area, 6);
    for (const double turn : {90, 5, -5, -90}) {
        if (row.tapped(with_sign(turn, 0) + "°", placed))
            context.station.arrange([turn](Arrangement& job) { job.turn += turn; });
    }
    if (row.tapped(tr("Mirror"))) {
        context.station.arrange([](Arrangement& job) {
            job.mirrored = !job.mirrored;
            job.turn = -job.turn;  // so that it is left for right as it lies now
        });
    }
    if (row.tapped(tr("Centre on tool"), placed)) {
        shift_by(context, context.controller().position.xy() -
                              context.now.placement()(context.now.program->extent.centre()));
    }
}

}  // namespace

void arrange_screen(Context& context, Areas areas) {
    const Arrangement& job = context.now.program->arrangement;
    const bool by_camera =
        context.now.is_sought() ||
        (!context.now.program->program->marks.empty() && !context.now.machine.setup.ignore_marks);
    context.hint = by_camera ? tr("The camera decides where this job lies.")
                             : or_refusal(context, tr("Drag the job to where the stock is."));
    keys(context, areas.main.cut_bottom(ui::big_target_size), by_camera);
    if (by_camera) {
        program_preview(context, areas.main);
    } else {
        whole_table(context, areas.main, [&](const PlanView& view) { drag_job(context, view); });
    }

    Card card(context, areas.facts, tr("Arranged"));
    card.fact(tr("Shifted"), context.units().point(job.shift, 1));
    card.fact(tr("Turned"), with_sign(job.turn, 1) + "°");
    card.fact(tr("Size"), fmt::format("{:g} %", job.scale * 100),
              job.scale == 1 ? colour::text : colour::amber);
    card.fact(tr("Mirrored"), job.mirrored ? tr("Yes") : tr("No"),
              job.mirrored ? colour::amber : colour::text);
    card.travel_fact();

    Row row(context, areas.actions, 3);
    if (row.tapped(tr("Type…"))) context.state.dialog = numbers_dialog(context, by_camera);
    if (row.tapped(tr("As drawn")))
        context.station.arrange([](Arrangement& arranged) { arranged = {}; });
    if (row.tapped(tr("Clamps…"))) context.state.page() = Page::clamps;
    if (next_tapped(context, areas.next, tr("Done"))) context.state.page() = Page::usual;
}

}  // namespace reticle::screens
