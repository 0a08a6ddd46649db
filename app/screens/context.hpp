// What a screen is given for one frame. Screens show the snapshot and post commands; that is all.
#pragma once

#include <functional>

#include "app/screens/units.hpp"
#include "app/views/renderer.hpp"
#include "app/widgets/widgets.hpp"
#include "app/wiring/host.hpp"
#include "core/watch/report.hpp"

namespace reticle::screens {

using ui::Button;
using ui::Font;
using ui::Icon;
using ui::Look;
using ui::Rect;
namespace colour = ui::colour;

enum class Screen : std::uint8_t { job, make, jog, probe, align, cut, console, setup };
/// What a screen shows in place of its usual self.
enum class Page : std::uint8_t {
    usual,
    marks,
    arrange,
    clamps,
    start,
    calibrate,
    guide,
    find,
    drag,
    overhead,
    parport,
    nk105,
    photo,
    watch
};
enum class ViewMode : std::uint8_t { camera, table, machine, above };

/// How the operator has moved a view from its natural framing.
struct Framing {
    double zoom = 1;
    Vec2 pan;  ///< mm
    double yaw = radians(-24);
    double pitch = radians(30);
};

/// On the table.
struct Drag {
    Vec2 from;
    Vec2 to;
    bool finished = false;
};

struct GuideState {
    std::size_t step = 0;
    std::size_t axis = 0;
    bool has_moved = false;  ///< that axis
};

struct FindState {
    Method method = Method::corner;
    std::vector<Vec2> taps;
    std::optional<Box2> scan_area;
    bool jogs_to_marks = false;  ///< although an overhead camera could find them
};

struct OverheadState {
    enum class Step : std::uint8_t { overview, lens, rings };
    std::size_t camera = 0;
    Step step = Step::overview;
    std::vector<Vec2> corners;  ///< of the scrap
    std::optional<Stock> scrap;
    unsigned seed = 0;
    bool rings_made = false;
    std::optional<Tie> tie_before;
};

/// A set-up that is being edited. Nothing is saved until the operator holds Save.
struct WiringState {
    Profile draft;
    Page from = Page::usual;
};

class MaskedPicture;

struct WatchState {
    enum class Step : std::uint8_t { overview, target, landmark, field, settings, check_up };
    Step step = Step::overview;
    std::size_t camera = 0;
    Framing framing;  ///< of its picture
    std::shared_ptr<MaskedPicture> picture;
    Vec3 field_size{80, 80, 10};
    double gauge = 0;
    double advice_scroll = 0;
    // From before the operator set about making new ones.
    std::shared_ptr<const WatchSetup> old_setup;
    std::shared_ptr<const watch::CheckUp> old_check_up;

    Framing path_framing;
    /// Whether that plan stays in that set-up's field: too slow to ask in every frame.
    std::pair<std::shared_ptr<const JobPlan>, std::shared_ptr<const WatchSetup>> judged;
    bool covered = true;
};

class MakePicture;

struct MakeState {
    Framing framing;
    bool shows_paths = false;
    std::optional<Box2> photo_area;
    std::shared_ptr<MakePicture> picture;
};

struct Context;
/// Fills the area below the header, so Stop and Pause are never covered. Returns false to close.
using Dialog = std::function<bool(Context& context, Rect area)>;

/// What the panel remembers from frame to frame.
struct PanelState {
    Screen screen = Screen::job;
    std::array<Page, 8> pages{};  ///< one for each screen
    Dialog dialog;
    GuideState guide;
    FindState find;
    OverheadState overhead;
    WiringState wiring;
    MakeState make;
    WatchState watch;
    std::uint64_t calibration_before = 0;  ///< the station's count when calibrating began
    bool locked = false;                   ///< for wiping
    bool quit = false;

    ViewMode view = ViewMode::camera;
    std::array<Framing, 4> framings;  ///< one for each mode
    Framing preview;
    Framing table;                 ///< for arranging, and for clamps
    std::optional<Vec2> pin;       ///< a table point that was tapped
    std::optional<View> close_up;  ///< the table view shows this, rather than the whole job
    std::optional<Drag> drag;
    double tile_scroll = 0;

    std::size_t jog_mode = 0;
    std::size_t jog_speed = 1;
    std::optional<std::uint64_t> accepted_unhomed;  ///< in that epoch
    std::optional<double> vouched_z_zero;
    std::filesystem::path folder;

    Probed probed = Probed::plate;
    bool zeroes_by_plate = false;  ///< as it was last done, so as it is offered for a new tool
    Corner corner;
    double map_spacing = 10;

    std::string typed_line;  ///< in the console, waiting to be sent
    double console_scroll = 0;
    bool shifted = false;  ///< the pendant's next key

    Page& page() { return pages.at(static_cast<std::size_t>(screen)); }
    void show(Screen to, Page page_there = Page::usual) {
        screen = to;
        page() = page_there;
    }

    Framing& framing() { return framings.at(static_cast<std::size_t>(view)); }
};

struct Context {
    ui::Ui& ui;
    views::Renderer& renderer;
    Host& host;
    Station& station;
    const StationSnapshot& now;
    const Preferences& preferences;
    PanelState& state;
    bool simulated = false;
    Press press;  ///< the time of what the finger is doing in this frame

    // Left by the screen.
    std::string hint;  ///< what to do next, for the header
    bool jog_held = false;
    bool is_typing = false;
    bool is_changing = false;  ///< shows something that moves by itself

    Machine& machine() const { return station.machine(); }
    const ControllerStatus& controller() const { return now.machine.controller; }
    const JobProgress& job() const { return now.machine.job; }
    Units units() const { return {preferences.inches}; }

    /// The watch has held the job, and is measuring or correcting.
    bool watch_at_work() const {
        using enum watch::Report::State;
        return now.watch->state == measuring || now.watch->state == correcting;
    }
    /// Why the machine cannot be given something new to do; empty if it can.
    std::string why_busy() const {
        if (!now.activity.empty() || watch_at_work())
            return tr("The machine is at work. Let it finish, or press Stop.");
        if (job().under_way()) return tr("A job is being cut. Let it finish, or press Stop.");
        return "";
    }
    std::string why_not_ready() const {
        return why_busy().empty() ? why_not_idle(controller()) : why_busy();
    }
    /// The same, for what needs no controller on a machine that Reticle does not drive.
    std::string why_not_look() const { return now.profile.drives() ? why_not_ready() : why_busy(); }
    /// The same as why_not_ready(), for what may also be done while a job waits.
    std::string why_not_free() const {
        return job().on_break() && now.activity.empty() && !watch_at_work()
                   ? why_not_idle(controller())
                   : why_not_ready();
    }
};

/// The places that a screen fills.
struct Areas {
    Rect main;
    Rect facts;    ///< a card, under the position
    Rect actions;  ///< a row of lesser buttons
    Rect next;     ///< the one obvious next step
};

void job_screen(Context& context, Areas areas);
void make_screen(Context& context, Areas areas);
void photo_screen(Context& context, Areas areas);
void marks_screen(Context& context, Areas areas);
void arrange_screen(Context& context, Areas areas);
void clamps_screen(Context& context, Areas areas);
void start_screen(Context& context, Areas areas);
void probe_screen(Context& context, Areas areas);
void console_screen(Context& context, Areas areas);
void pendant_screen(Context& context, Areas areas);
void parport_screen(Context& context, Areas areas);
void nk105_screen(Context& context, Areas areas);
void guide_screen(Context& context, Areas areas);
void jog_screen(Context& context, Areas areas);
void align_screen(Context& context, Areas areas);
void review_screen(Context& context, Areas areas);
void find_screen(Context& context, Areas areas);
void drag_screen(Context& context, Areas areas);
void overhead_screen(Context& context, Areas areas);
void watch_screen(Context& context, Areas areas);
void cut_screen(Context& context, Areas areas);
void setup_screen(Context& context, Areas areas);
void calibrate_screen(Context& context, Areas areas);
void begin_calibrating(Context& context);

}  // namespace reticle::screens
