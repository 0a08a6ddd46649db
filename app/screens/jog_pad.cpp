// The jog keys, with their choice of step and speed.
#include "app/screens/parts.hpp"

namespace reticle::screens {
namespace {

constexpr std::array<double, 5> step_sizes{0, 0.01, 0.1, 1, 10};  // 0: for as long as it is held
constexpr std::array<double, 5> inch_steps{0, 0.001, 0.01, 0.1, 1};
constexpr std::array<double, 3> feeds{120, 1200, 4800};  // mm/min
constexpr double fastest_z = 1200;

struct Key {
    const char* id;
    Icon icon;
    Vec3 direction;
    std::size_t row;
    std::size_t column;
};

const std::array<Key, 10> keys{{{"X−Y+", Icon::north_west, {-1, 1, 0}, 0, 0},
                                {"Y+", Icon::north, {0, 1, 0}, 0, 1},
                                {"X+Y+", Icon::north_east, {1, 1, 0}, 0, 2},
                                {"X−", Icon::west, {-1, 0, 0}, 1, 0},
                                {"X+", Icon::east, {1, 0, 0}, 1, 2},
                                {"X−Y−", Icon::south_west, {-1, -1, 0}, 2, 0},
                                {"Y−", Icon::south, {0, -1, 0}, 2, 1},
                                {"X+Y−", Icon::south_east, {1, -1, 0}, 2, 2},
                                {"Z+", Icon::north, {0, 0, 1}, 0, 3},
                                {"Z−", Icon::south, {0, 0, -1}, 2, 3}}};

std::string why_not_jog(const Context& context) {
    return context.controller().state == State::jogging ? "" : context.why_not_free();
}

/// In the operator's units.
double step_size(const Context& context, std::size_t mode) {
    return (context.units().inches ? inch_steps : step_sizes).at(mode);
}

void jog_key(Context& context, const Rect& rect, const Key& key) {
    const bool diagonal = length(key.direction) > 1;
    if (diagonal && !context.controller().features.diagonals) return;
    const ui::Contact contact = context.ui.key(
        rect, {diagonal ? "" : key.id, key.icon, Look::plain, why_not_jog(context), key.id});
    const double step = step_size(context, context.state.jog_mode) * context.units().size();
    const double feed =
        std::min(feeds.at(context.state.jog_speed), key.direction.z != 0 ? fastest_z : infinity);
    if (step > 0) {
        if (contact.began) context.machine().jog_step(context.press, key.direction * step, feed);
        return;
    }

    if (contact.began) context.machine().jog_hold(context.press, key.direction, feed);
    context.jog_held = context.jog_held || contact.held;
}

void choices(Context& context, Rect area) {
    ui::Ui& ui = context.ui;
    PanelState& state = context.state;
    ui.choice(area.row(2, 3), {tr("Slow"), tr("Medium"), tr("Fast")}, state.jog_speed);
    const Look look = state.jog_mode == 0 ? Look::chosen : Look::plain;
    if (ui.button(area.row(0, 3), {.label = tr("Move while held"), .look = look}))
        state.jog_mode = 0;
    for (std::size_t mode = 1; mode < step_sizes.size(); ++mode) {
        const Button step{
            .label = fmt::format("{:g}\n{}", step_size(context, mode), context.units().name()),
            .look = mode == state.jog_mode ? Look::chosen : Look::plain,
            .id = fmt::format("Step {}", mode)};
        if (ui.button(area.row(1, 3).column(mode - 1, 4), step)) state.jog_mode = mode;
    }
}

}  // namespace

void jog_pad(Context& context, Rect& area) {
    const double pitch = (area.height > 620 ? ui::big_target_size : 80) + ui::gap;
    Rect pad = area.cut_bottom(3 * pitch - ui::gap);
    const Rect arrows = pad.cut_left(std::max(4 * pitch - ui::gap, pad.width * 0.52));
    for (const Key& key : keys) jog_key(context, arrows.row(key.row, 3).column(key.column, 4), key);
    choices(context, pad);
}

}  // namespace reticle::screens
