// What a screen is given for one frame. Screens show the snapshot and post commands; that is all.
#pragma once

#include <functional>

#include "app/views/renderer.hpp"
#include "app/widgets/widgets.hpp"
#include "app/wiring/host.hpp"

namespace reticle::screens {

using ui::Button;
using ui::Font;
using ui::Icon;
using ui::Look;
using ui::Rect;
namespace colour = ui::colour;

enum class Screen : std::uint8_t { job, jog, align, cut, setup };
enum class ViewMode : std::uint8_t { camera, table, machine };

/// How the operator has moved a view from its natural framing.
struct Framing {
    double zoom = 1;
    Vec2 pan;  ///< mm
    double yaw = radians(-24);
    double pitch = radians(30);
};

struct Context;
/// Fills the area below the header, so Stop and Pause are never covered. Returns false to close.
using Dialog = std::function<bool(Context& context, Rect area)>;

/// What the panel remembers from frame to frame.
struct PanelState {
    Screen screen = Screen::job;
    Dialog dialog;
    bool choosing_marks = false;
    bool calibrating = false;
    std::uint64_t calibration_before = 0;  ///< the station's count when that began
    bool quit = false;

    ViewMode view = ViewMode::camera;
    std::array<Framing, 3> framings;  ///< one for each mode
    Framing preview;
    std::optional<Vec2> pin;       ///< a table point that was tapped
    std::optional<View> close_up;  ///< the table view shows this, rather than the whole job
    double tile_scroll = 0;

    std::size_t jog_mode = 0;
    std::size_t jog_speed = 1;
    std::optional<std::uint64_t> accepted_unhomed;  ///< in that epoch
    std::optional<double> vouched_z_zero;
    std::filesystem::path folder;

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
    bool is_changing = false;  ///< shows something that moves by itself

    Machine& machine() const { return station.machine(); }
    const ControllerStatus& controller() const { return now.machine.controller; }
    const JobProgress& job() const { return now.machine.job; }

    /// Why the machine cannot be given something new to do; empty if it can.
    std::string why_busy() const {
        if (!now.activity.empty())
            return tr("The camera is at work. Let it finish, or press Stop.");
        if (job().under_way()) return tr("A job is being cut. Let it finish, or press Stop.");
        return "";
    }
    std::string why_not_ready() const {
        return why_busy().empty() ? why_not_idle(controller()) : why_busy();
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
void marks_screen(Context& context, Areas areas);
void jog_screen(Context& context, Areas areas);
void align_screen(Context& context, Areas areas);
void cut_screen(Context& context, Areas areas);
void setup_screen(Context& context, Areas areas);
void calibrate_screen(Context& context, Areas areas);

}  // namespace reticle::screens
