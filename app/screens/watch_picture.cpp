#include "app/screens/watch_picture.hpp"

#include "app/screens/device_dialogs.hpp"
#include "app/screens/dialogs.hpp"
#include "app/screens/work_view.hpp"
#include "app/wiring/simulated_overhead.hpp"
#include "core/base/worker.hpp"
#include "core/vision/target.hpp"

namespace reticle::screens {

/// Paints the target's colour over a camera's frames, off the drawing thread.
class MaskedPicture {
public:
    /// The newest that is ready, which is a frame or so behind `picture`.
    cv::Mat of(const cv::Mat& picture, const Target& target) {
        if (next_.valid() && is_ready(next_)) ready_ = std::exchange(next_, {}).get();
        if (!next_.valid() && picture.data != source_.data) {
            source_ = picture;
            next_ = in_background([picture, target] {
                cv::Mat painted = picture.clone();
                painted.setTo(cv::Scalar(0, 255, 255), vision::target_mask(picture, target));
                return painted;
            });
        }
        return ready_.size() == picture.size() ? ready_ : picture;
    }

private:
    cv::Mat source_;
    std::shared_future<cv::Mat> next_;
    cv::Mat ready_;
};

namespace {

using Step = WatchState::Step;

constexpr double key_width = 132;

std::optional<Vec2> draw_frame(Context& context, const Rect& rect, cv::Mat picture) {
    WatchState& state = context.state.watch;
    const WatchCamera& camera = watch_setup(context).cameras.at(state.camera);
    if (!state.picture) state.picture = std::make_shared<MaskedPicture>();
    if (camera.target) picture = state.picture->of(picture, *camera.target);

    const View flat{picture, {picture.cols, picture.rows, {1, 0}, {0, -1}}};
    const Vec2 middle = flat.optics.centre_px();
    const auto place = [&](Vec2 pixel) { return Vec2{pixel.x - middle.x, middle.y - pixel.y}; };
    const PlanView view(context, rect, flat.covers(), state.framing);
    context.ui.canvas.push_clip(rect);
    view.show("work", {.pictures = {{flat}}});
    if (const auto& found = context.now.watch->targets.at(state.camera); found && camera.target) {
        context.ui.canvas.ring(view.on_panel(place(*found)),
                               camera.target->radius / view.mm_per_unit() + 7,
                               colour::green.on_view(), 3);
    }
    if (camera.landmark) {
        const Vec2 at = place(camera.landmark->pixel);
        view.rectangle(Affine::onto(Box2{at, at}.grown(camera.landmark->side / 2.0)),
                       colour::accent);
    }
    context.ui.canvas.pop_clip();

    const std::optional<Vec2> tapped = view.follow_finger(state.framing);
    zoom_buttons(context, rect, state.framing);
    if (!tapped || !flat.covers().contains(*tapped)) return std::nullopt;
    return Vec2{middle.x + tapped->x, middle.y - tapped->y};
}

void camera_keys(Context& context, Rect area) {
    const WatchState& state = context.state.watch;
    for (const std::size_t which : {xy_camera, z_camera}) {
        const bool absent = watch_setup(context).cameras.at(which).address.empty();
        const std::string label = which == xy_camera ? tr("XY camera")
                                  : absent           ? tr("Add a Z camera…")
                                                     : tr("Z camera");
        const Look look = which == state.camera ? Look::chosen : Look::glass;
        if (!context.ui.button(area.column(which, 2),
                               {label, {}, look, absent ? context.why_busy() : ""}))
            continue;
        absent ? choose_watcher(context, which) : show_watcher(context, which, state.step);
    }
}

}  // namespace

const WatchSetup& watch_setup(const Context& context) {
    static const WatchSetup blank;
    return context.now.profile.watch ? *context.now.profile.watch : blank;
}

void show_watcher(Context& context, std::size_t which, Step step) {
    WatchState& state = context.state.watch;
    if (std::exchange(state.camera, which) != which) state.picture.reset();
    state.step = step;
    state.framing = {};
    state.old_setup = context.now.profile.watch;
}

void choose_watcher(Context& context, std::size_t which) {
    const auto use = [which](Context& later, const std::string& address) {
        later.station.change_watch([&](WatchSetup& setup) {
            // What was learned from one camera says nothing of another.
            if (setup.cameras.at(which).address != address) setup.cameras.at(which) = {address};
        });
        show_watcher(later, which, Step::target);
    };
    if (context.simulated) return use(context, std::string(simulated_address));
    context.state.dialog =
        address_dialog(watch_setup(context).cameras.at(which).address, cv::Size(1024, 768), use);
}

std::optional<Vec2> watch_picture(Context& context, const Rect& rect) {
    const std::shared_ptr<Camera>& camera = context.now.watchers.at(context.state.watch.camera);
    std::optional<Vec2> tapped;
    if (!camera) {
        context.ui.canvas.fill(rect, colour::card);
        context.ui.canvas.icon(rect.centre(), Icon::no_camera, colour::quiet);
    } else if (const std::optional<Frame> frame = live_frame(context, rect, camera)) {
        tapped = draw_frame(context, rect, frame->picture);
    }
    Rect top = rect.inset(ui::gap, ui::gap).cut_top(ui::target_size);
    camera_keys(context, top.cut_left(2 * key_width + ui::gap));
    top.cut_right(ui::target_size);  // a low picture has its zoom buttons there
    if (!context.station.props.empty() &&
        context.ui.button(top.cut_right(key_width), {tr("Simulate…"), {}, Look::glass}))
        context.state.dialog = watch_props(context);
    return tapped;
}

Dialog watch_props(const Context& context) {
    // The rest are for the table, and are not to be set out during a job.
    constexpr std::array<std::string_view, 5> wanted{"Set up the watch for me", "Lose 0.3 mm in X",
                                                     "Hide the target", "Knock the watching camera",
                                                     "Stick on the gauge dots"};
    std::vector<Option> rows;
    for (const Prop& prop : context.station.props) {
        if (std::ranges::find(wanted, prop.name) == wanted.end()) continue;
        rows.push_back(
            {translated(prop.name), "", [prop](Context& later) { later.station.set_out(prop); }});
    }
    return options(tr("On the simulated machine"), std::move(rows));
}

}  // namespace reticle::screens
