#include "app/screens/overrides.hpp"

namespace reticle::screens {
namespace {

struct Dial {
    std::string id;
    std::string label;
    int Overrides::* value;
};

int stepped(const Dial& dial, int percent, int way) {
    if (dial.value == &Overrides::rapid) return way > 0 ? percent * 2 : percent / 2;
    return percent + 10 * way;
}

void draw_dial(Context& context, Rect area, const Dial& dial) {
    ui::Ui& ui = context.ui;
    const Rect less = area.cut_left(ui::target_size, 4);
    const Rect more = area.cut_right(ui::target_size, 4);
    const int way = (ui.button(more, {.icon = Icon::add, .id = dial.id + "+"}) ? 1 : 0) -
                    (ui.button(less, {.icon = Icon::remove, .id = dial.id + "−"}) ? 1 : 0);
    const int percent = context.controller().overrides.*dial.value;
    const bool reset =
        ui.button(area, {.look = percent == 100 ? Look::flat : Look::chosen, .id = dial.id});
    area = area.inset(0, 8);
    ui.canvas.text(area.row(0, 2), dial.label, {Font::small, colour::quiet, ui::Align::centre});
    ui.canvas.text(area.row(1, 2), fmt::format("{} %", percent),
                   {Font::strong, colour::text, ui::Align::centre});
    if (way == 0 && !reset) return;
    context.machine().change_overrides([dial, way](Overrides& wanted) {
        wanted.*dial.value = way == 0 ? 100 : stepped(dial, wanted.*dial.value, way);
    });
}

}  // namespace

void override_keys(Context& context, Rect& area) {
    const ControllerStatus& controller = context.controller();
    std::vector<Dial> dials;
    if (controller.features.feed_override) dials.push_back({"Feed", tr("Feed"), &Overrides::feed});
    if (controller.features.rapid_override)
        dials.push_back({"Rapids", tr("Rapids"), &Overrides::rapid});
    if (controller.features.spindle_override) {
        dials.push_back({"Spindle", controller.abilities.laser == true ? tr("Beam") : tr("Spindle"),
                         &Overrides::spindle});
    }
    if (dials.empty()) return;
    const Rect strip = area.cut_bottom(ui::target_size);
    for (std::size_t i = 0; i < dials.size(); ++i)
        draw_dial(context, strip.column(i, dials.size()), dials[i]);
}

}  // namespace reticle::screens
