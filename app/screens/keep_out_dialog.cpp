#include "app/screens/keep_out_dialog.hpp"

#include <fmt/core.h>

#include "app/screens/dialogs.hpp"

namespace reticle::screens {
namespace {

/// Corners are typed as the panel shows positions, and kept in machine coordinates: a clamp stays
/// where it is when the zero moves.
void add_zone(Context& context) {
    const Vec2 tool = context.controller().work_position().xy();
    const auto field = [](const std::string& name, double start) {
        return Field{name, std::round(start), -9999, 9999};
    };
    const std::vector<Field> fields{field(tr("From X"), tool.x - 20),
                                    field(tr("From Y"), tool.y - 20), field("To X", tool.x + 20),
                                    field("To Y", tool.y + 20)};
    context.state.dialog =
        numbers(tr("Two corners, in work coordinates"), fields,
                [](Context& later, const std::vector<double>& typed) {
                    KeepOut zone;
                    for (const Vec2 corner : {Vec2{typed[0], typed[1]}, Vec2{typed[2], typed[3]}}) {
                        zone.area.add(corner + later.controller().offsets.origin.xy());
                    }
                    later.station.change_profile(
                        [&](Profile& profile) { profile.keep_outs.push_back(zone); });
                    later.state.dialog = keep_out_dialog();
                });
}

Action ask_to_remove(const std::string& name, const KeepOut& zone) {
    return [=](Context& context) {
        context.state.dialog =
            question(tr("Remove ") + name + "?", tr("Jobs will be free to go there."),
                     tr("Hold to remove"), [zone](Context& later) {
                         later.station.change_profile(
                             [&](Profile& profile) { std::erase(profile.keep_outs, zone); });
                         later.state.dialog = keep_out_dialog();
                     });
    };
}

std::vector<Option> zone_rows(const Context& context) {
    std::vector<Option> rows{
        {tr("Add a zone…"), tr("It starts as 40 mm round where the tool is"), add_zone}};
    const Vec2 origin = context.controller().offsets.origin.xy();
    for (const KeepOut& zone : context.now.profile.keep_outs) {
        const Vec2 from = zone.area.min - origin;
        const Vec2 to = zone.area.max - origin;
        const std::string name = fmt::format("zone {}", rows.size());
        rows.push_back({tr("Keep-out ") + name,
                        tr("X{:.0f} Y{:.0f} to X{:.0f} Y{:.0f}", from.x, from.y, to.x, to.y),
                        ask_to_remove(name, zone)});
    }
    return rows;
}

}  // namespace

Dialog keep_out_dialog() {
    return live_options(tr("Keep-out zones"), zone_rows);
}

}  // namespace reticle::screens
