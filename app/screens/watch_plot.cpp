#include "app/screens/watch_plot.hpp"

namespace reticle::screens {
namespace {

constexpr Seconds span = 30;
constexpr Seconds longest_gap = 0.3;
/// After this long the last figure no longer says how things are.
constexpr Seconds figure_lasts = 1;

/// `reach` is the error at the lane's top.
void draw_lane(Context& context, Rect lane, std::size_t axis, double reach) {
    const watch::Report& report = *context.now.watch;
    ui::Canvas& canvas = context.ui.canvas;
    const Seconds now = context.machine().loop().now();
    canvas.fill(lane, colour::backdrop);
    lane = lane.inset(10, 4);
    const Rect heading = lane.cut_top(26, 0);
    const auto place = [&](Seconds time, double error) {
        return Vec2{lane.max().x - lane.width * std::clamp((now - time) / span, 0.0, 1.0),
                    lane.centre().y - lane.height / 2 * error / reach};
    };
    for (const double level : {-report.threshold, 0.0, report.threshold}) {
        canvas.line(place(now - span, level), place(now, level),
                    level == 0 ? colour::key : colour::amber.faded(0.7), 1);
    }

    const watch::Sample* last = nullptr;
    for (const watch::Sample& sample : report.recent) {
        if (!sample.seen[axis]) continue;
        const Vec2 at = place(sample.time, sample.error[axis]);
        const ui::Colour tone =
            std::abs(sample.error[axis]) > report.threshold ? colour::amber : colour::accent;
        if (last != nullptr && sample.time - last->time <= longest_gap) {
            canvas.line(place(last->time, last->error[axis]), at, tone, 2);
        } else {
            canvas.disc(at, 1.5, tone);
        }
        last = &sample;
    }

    canvas.text(heading, std::string(1, "XYZ"[axis]), {Font::strong, colour::quiet});
    const bool fresh = last != nullptr && now - last->time < figure_lasts;
    const bool well = fresh && std::abs(last->error[axis]) <= report.threshold;
    canvas.text(heading,
                fresh ? context.units().signed_length(last->error[axis], 3) : tr("Not seen"),
                {Font::small, well ? colour::text : colour::amber, ui::Align::right});
}

}  // namespace

void error_plot(Context& context, Rect area) {
    const watch::Report& report = *context.now.watch;
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(area, colour::card);
    if (!report.axes.any()) {
        return canvas.text(area, tr("Not watching"),
                           {Font::body, colour::amber, ui::Align::centre});
    }
    area = area.inset(ui::gap, ui::gap);
    const Rect key = area.cut_bottom(24, 4).inset(4, 0);
    canvas.text(key, tr("Last {:g} s", span), {Font::small, colour::quiet});
    canvas.text(key, "±" + context.units().length(report.threshold, 2),
                {Font::small, colour::amber, ui::Align::right});

    const std::size_t lanes = report.axes.z ? 3 : 2;
    double reach = 1.4 * report.threshold;
    for (const watch::Sample& sample : report.recent) {
        for (std::size_t axis = 0; axis < lanes; ++axis) {
            if (sample.seen[axis]) reach = std::max(reach, 1.1 * std::abs(sample.error[axis]));
        }
    }
    for (std::size_t axis = 0; axis < lanes; ++axis)
        draw_lane(context, area.row(axis, lanes), axis, reach);
}

}  // namespace reticle::screens
