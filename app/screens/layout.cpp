#include "app/screens/layout.hpp"

namespace reticle::screens {

Layout::Layout(Vec2 window) {
    // A small screen reflows into 1200x700 units before anything is made smaller.
    const auto fitting = [&](double width, double height) {
        return std::min(window.x / width, window.y / height);
    };
    scale = std::max(fitting(1280, 800), std::min(1.0, fitting(1200, 700)));
    body = Rect{0, 0, window.x / scale, window.y / scale}.inset(ui::gap, ui::gap);
    const bool short_screen = body.height < 760;

    header = body.cut_top(ui::big_target_size);
    stop = header.cut_right(184);
    pause = header.cut_right(152);

    areas.main = body;
    tabs = areas.main.cut_left(104);
    areas.facts = areas.main.cut_right(344);
    position = areas.facts.cut_top(short_screen ? 152 : 196);
    areas.next = areas.facts.cut_bottom(ui::big_target_size);
    areas.actions = areas.facts.cut_bottom(short_screen ? ui::target_size : 80);
}

}  // namespace reticle::screens
