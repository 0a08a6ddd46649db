#include "app/screens/panel.hpp"

#include <utility>

#include "app/screens/header.hpp"
#include "app/screens/watch_status.hpp"

namespace reticle::screens {
namespace {

constexpr Seconds remark_lasts = 6;

struct Tab {
    Screen screen;
    const char* label;
    Icon icon;
    void (*draw)(Context&, Areas);
};

constexpr std::array<Tab, 8> tabs{
    {{Screen::job, for_tr("Job"), Icon::folder, job_screen},
     {Screen::make, for_tr("Make"), Icon::make, make_screen},
     {Screen::jog, for_tr("Jog"), Icon::jog, jog_screen},
     {Screen::probe, for_tr("Probe"), Icon::probe, probe_screen},
     {Screen::align, for_tr("Align"), Icon::align, align_screen},
     {Screen::cut, for_tr("Cut"), Icon::play, cut_screen},
     {Screen::console, for_tr("Console"), Icon::console, console_screen},
     {Screen::setup, for_tr("Setup"), Icon::settings, setup_screen}}};

/// A controller that is worked through its pendant has no console.
const Tab& tab_at(std::size_t index, const Context& context) {
    static constexpr Tab pendant{Screen::console, for_tr("Pendant"), Icon::console, pendant_screen};
    const Tab& tab = tabs.at(index);
    return tab.screen == pendant.screen && context.controller().pendant_view ? pendant : tab;
}

/// On a short screen they close up, rather than be too small for a glove.
Rect place_of_tab(const Rect& column, std::size_t index) {
    const Rect place = column.row(index, tabs.size());
    if (place.height >= ui::target_size) return place;
    const double pitch = (column.height - ui::target_size) / (tabs.size() - 1);
    return {column.x, column.y + pitch * static_cast<double>(index), column.width, ui::target_size};
}

/// A cloth may rest on one spot for as long as an ordinary hold.
constexpr Seconds unlocking_hold = 2;

void draw_lock(Context& context, Rect area) {
    context.hint = tr("The screen is locked. STOP and Pause still work.");
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(area, colour::card);
    canvas.icon(area.centre() - Vec2{0, 120}, Icon::lock, colour::quiet);
    canvas.text({area.x, area.centre().y - 90, area.width, 50}, tr("Locked for wiping"),
                {Font::title, colour::quiet, ui::Align::centre});
    if (context.now.watch->question) {
        canvas.text(Rect(area).cut_top(120), tr("The job is held. Unlock the screen to see why."),
                    {Font::title, colour::amber, ui::Align::centre});
    }
    const Rect key{area.centre().x - 172, area.centre().y, 344, ui::big_target_size};
    if (context.ui.hold_button(key, {tr("Hold to unlock"), {}, Look::primary}, unlocking_hold))
        context.state.locked = false;
}

}  // namespace

void Panel::draw(const Layout& layout, Seconds age) {
    const std::shared_ptr<Session> session = host_.session();
    const std::shared_ptr<const Preferences> preferences = host_.preferences();
    ui_.canvas.light = preferences->light;
    draw_stop_and_pause(ui_, layout);
    if (!session) {
        ui_.canvas.fill(layout.header, colour::card);
        ui_.canvas.text(layout.header.inset(24, 0), "Reticle", {Font::title});
        ui_.canvas.text(layout.body, tr("Getting ready…"),
                        {Font::title, colour::quiet, ui::Align::centre});
        return;
    }
    if (before_.session.lock() != session) {
        const bool guiding = state_.page() == Page::guide;
        before_ = {session};
        state_ = {.screen = state_.screen, .guide = state_.guide, .folder = state_.folder};
        if (guiding) state_.show(Screen::setup, Page::guide);
    }

    Station& station = session->station();
    const StationSnapshot now = station.snapshot();
    const Press press{station.machine().loop().now() - age};
    Context context{
        ui_, renderer_, host_, station, now, *preferences, state_, session->simulated(), press};
    follow_events(now);
    draw_body(context, layout);
    // Searching each frame for a board is heavy work, so it ends with its page.
    if (state_.screen != Screen::setup && state_.overhead.step == OverheadState::Step::lens)
        state_.overhead.step = {};
    if (now.lens_session && state_.overhead.step != OverheadState::Step::lens) station.end_lens();
    collect_messages(now);
    draw_header(context, layout.header, message_);

    // Whatever takes a jog key from under the finger ends the jog: a slide, a dialog, a new screen.
    if (context.jog_held) station.machine().renew_jog();
    if (std::exchange(before_.jog_held, context.jog_held) && !context.jog_held)
        station.machine().end_jog();
    typing_ = context.is_typing;
    lively_ = context.is_changing || now.machine.controller.state == State::running ||
              now.machine.controller.state == State::jogging;
}

void Panel::draw_body(Context& context, const Layout& layout) {
    if (state_.locked) return draw_lock(context, layout.body);
    if (context.now.watch->question) return watch_question(context, layout.body);
    if (state_.dialog) {
        ui_.canvas.fill(layout.body, colour::card);
        // Taken out while it runs, since it may open another in its own place.
        Dialog dialog = std::exchange(state_.dialog, nullptr);
        if (dialog(context, layout.body.inset(16, 16)) && !state_.dialog)
            state_.dialog = std::move(dialog);
        return;
    }
    draw_position(context, layout.position);
    ui_.canvas.fill(layout.areas.facts, colour::card);
    tab_at(static_cast<std::size_t>(state_.screen), context).draw(context, layout.areas);
    for (std::size_t i = 0; i < tabs.size(); ++i) {
        const Tab& tab = tab_at(i, context);
        const Look look = tab.screen == state_.screen ? Look::chosen : Look::flat;
        if (ui_.button(place_of_tab(layout.tabs, i), {translated(tab.label), tab.icon, look}))
            state_.screen = tab.screen;
    }
}

/// Turns to the view that shows best what has just begun.
void Panel::follow_events(const StationSnapshot& now) {
    const bool working = now.looking;
    const bool under_way = now.machine.job.under_way();
    const bool placed = now.alignment.fit && (before_.placed || !working);
    const auto show = [this](ViewMode mode) {
        state_.view = mode;
        state_.framing() = {};
        state_.pin.reset();
        state_.close_up.reset();
    };
    if (working && !before_.working && state_.view != ViewMode::camera && !now.alignment.fit)
        show(ViewMode::camera);
    if (placed && !before_.placed) show(ViewMode::table);
    if (under_way && !before_.under_way) show(ViewMode::machine);
    // Whoever has just zeroed Z here need not be asked whether it is right.
    const ControllerStatus& controller = now.machine.controller;
    if (controller.state == State::idle &&
        std::exchange(before_.z_zeroings, now.machine.z_zeroings) != now.machine.z_zeroings) {
        state_.vouched_z_zero = controller.offsets.origin.z;
    }
    if (std::exchange(before_.epoch, controller.epoch) != controller.epoch) {
        // These are places in a frame that is gone.
        state_.find = {state_.find.method};
        state_.overhead = {state_.overhead.camera};
    }
    if (now.machine.job.on_break()) state_.corner.tool_diameter = 0;  // it may be another tool now
    before_.working = working;
    before_.under_way = under_way;
    before_.placed = placed;
}

/// Trouble stays in the header until the next touch, for an operator who was not looking.
void Panel::collect_messages(const StationSnapshot& now) {
    const ui::Pointer& finger = ui_.touch.pointer();
    const bool touched = !std::exchange(before_.finger_down, finger.down) && finger.down;
    if (touched || finger.time > message_ends_) message_ = {};

    const auto post = [&](const std::string& text, bool is_trouble, Seconds lasts) {
        message_ = {text, is_trouble};
        message_ends_ = finger.time + lasts;
    };
    if (std::exchange(before_.notices, now.machine.notices) != now.machine.notices) {
        post(now.machine.notice, true, infinity);
    }
    if (std::exchange(before_.messages, now.message.number) != now.message.number) {
        post(now.message.text, now.message.is_trouble,
             now.message.is_trouble ? infinity : 2 * remark_lasts);
    }
    if (!ui_.remark.empty()) post(ui_.remark, true, remark_lasts);
    if (message_.text.empty()) post(host_.inbox().take_news(), false, 10 * remark_lasts);
}

}  // namespace reticle::screens
