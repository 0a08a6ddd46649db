// Keep-out zones, drawn round the clamps. They are kept in machine coordinates: a clamp stays where
// it is when the zero moves.
#include "app/screens/dialogs.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/work_view.hpp"

namespace reticle::screens {
namespace {

Box2 box_between(Vec2 corner, Vec2 opposite) {
    return {lowest(corner, opposite), highest(corner, opposite)};
}

void replace_zone(Context& context, const std::optional<KeepOut>& old,
                  const std::optional<KeepOut>& fresh) {
    context.station.change_profile([&](Profile& profile) {
        if (old) std::erase(profile.keep_outs, *old);
        if (fresh) profile.keep_outs.push_back(*fresh);
    });
}

/// With no zone, a new one round the tool.
Dialog corners_dialog(const Context& context, const std::optional<KeepOut>& zone) {
    const Vec2 zero = context.controller().offsets.origin.xy();
    const Vec2 tool = context.controller().position.xy();
    const Box2 area = zone ? zone->area : Box2{tool, tool}.grown(20);
    const auto field = [&](const std::string& name, double start) {
        return length_field(context, name, std::round(start * 10) / 10, -9999, 9999);
    };
    const std::vector<Field> fields{
        field(tr("From X"), area.min.x - zero.x), field(tr("From Y"), area.min.y - zero.y),
        field(tr("To X"), area.max.x - zero.x), field(tr("To Y"), area.max.y - zero.y)};
    return numbers(tr("Two corners, in work coordinates"), fields,
                   [zone, zero](Context& later, const std::vector<double>& typed) {
                       KeepOut changed = zone.value_or(KeepOut{});
                       changed.area = box_between(zero + Vec2{typed[0], typed[1]},
                                                  zero + Vec2{typed[2], typed[3]});
                       replace_zone(later, zone, changed);
                   });
}

Dialog zone_dialog(const KeepOut& zone, std::size_t index) {
    const auto with_top = [zone](Context& context, double top) {
        replace_zone(context, zone, KeepOut{zone.area, top});
    };
    return key_grid(tr("Keep-out zone {}", index + 1), [=](const Context&) {
        return std::vector<GridKey>{
            {tr("Corners…"), "",
             [zone](Context& context) { context.state.dialog = corners_dialog(context, zone); }},
            std::isfinite(zone.top)
                ? GridKey{tr("Never pass over it"), "",
                          [=](Context& context) { with_top(context, infinity); }}
                : GridKey{tr("Hold: may be passed over at the tool's present height"), "",
                          [=](Context& context) {
                              with_top(context, context.controller().position.z - 0.01);
                          },
                          true},
            {tr("Hold to remove"), "",
             [zone](Context& context) { replace_zone(context, zone, {}); }, true}};
    });
}

void draw_zones(Context& context, const PlanView& view) {
    const std::vector<KeepOut>& zones = context.now.profile.keep_outs;
    for (std::size_t i = 0; i < zones.size(); ++i) {
        const Vec2 at = view.on_panel(zones[i].area.centre());
        view.dot(zones[i].area.centre(), 14, colour::backdrop);
        context.ui.canvas.text({at.x - 15, at.y - 15, 30, 30}, std::to_string(i + 1),
                               {Font::small, colour::amber.on_view(), ui::Align::centre});
    }
    const std::optional<Drag> drag = view.follow_drag(context.state.drag);
    if (!drag) return;
    const Box2 area = box_between(drag->from, drag->to);
    view.rectangle(Affine::onto(area), colour::amber);
    if (drag->finished) replace_zone(context, {}, KeepOut{area});
}

Dialog zones_dialog(const Context& context) {
    std::vector<Option> rows;
    rows.reserve(context.now.profile.keep_outs.size());
    const Vec2 zero = context.controller().offsets.origin.xy();
    for (const KeepOut& zone : context.now.profile.keep_outs) {
        rows.push_back({tr("Keep-out zone {}", rows.size() + 1),
                        tr("{} to {}", context.units().point(zone.area.min - zero, 0),
                           context.units().point(zone.area.max - zero, 0)),
                        [zone, index = rows.size()](Context& later) {
                            later.state.dialog = zone_dialog(zone, index);
                        }});
    }
    return options(tr("Keep-out zones"), std::move(rows));
}

}  // namespace

void clamps_screen(Context& context, Areas areas) {
    const std::size_t count = context.now.profile.keep_outs.size();
    context.hint = or_refusal(context, tr("Drag from corner to corner of each clamp."));
    whole_table(context, areas.main, [&](const PlanView& view) { draw_zones(context, view); });
    Card card(context, areas.facts, tr("Keep-out zones"));
    card.fact(tr("Zones"), std::to_string(count));
    if (context.now.program) card.travel_fact();
    card.text(context.controller().homed
                  ? tr("The white dot is the tool. Allow for the collet and the camera.")
                  : tr("The machine is not homed, so the zones will not stay put."),
              context.controller().homed ? colour::quiet : colour::amber);

    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Type one"))) context.state.dialog = corners_dialog(context, {});
    if (row.tapped(tr("Change one…"), count == 0 ? tr("There are none yet.") : ""))
        context.state.dialog = zones_dialog(context);
    if (next_tapped(context, areas.next, tr("Done"))) context.state.page() = Page::usual;
}

}  // namespace reticle::screens
