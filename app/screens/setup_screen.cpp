// Setup: the controller, the camera, and the material.
#include <fmt/core.h>

#include "app/screens/dialogs.hpp"
#include "app/screens/keep_out_dialog.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/program_settings.hpp"
#include "drivers/camera/cameras.hpp"
#include "drivers/link/ports.hpp"

namespace reticle::screens {
namespace {

Dialog speed_dialog(const Profile& profile) {
    std::vector<Option> rows;
    for (const int baud : {115200, 9600, 57600, 230400, 921600}) {
        rows.push_back(
            {std::to_string(baud), baud == 115200 ? "GRBL's usual speed" : "",
             [baud, port = profile.port](Context& context) { context.host.use_port(port, baud); }});
    }
    return options("Serial speed", std::move(rows));
}

Dialog controller_dialog(const Profile& profile) {
    std::vector<Option> rows;
    for (const std::string& port : list_serial_ports()) {
        rows.push_back(
            {port, "GRBL by USB", [port](Context& context) { context.host.use_port(port); }});
    }
    const auto typed = [](Context& context, const std::string& port) {
        context.host.use_port(port);
    };
    rows.push_back({"Type an address…", "GRBL by network, or another device",
                    [=, port = profile.port](Context& context) {
                        context.state.dialog = typing("HOST:PORT, or a device", port, typed);
                    }});
    rows.push_back({"Simulator", "Nothing real moves",
                    [](Context& context) { context.host.use_simulator(); }});
    if (profile.port.starts_with('/')) {
        rows.push_back({"Serial speed…", std::to_string(profile.baud), [profile](Context& context) {
                            context.state.dialog = speed_dialog(profile);
                        }});
    }
    return options("Controller", std::move(rows));
}

void use_camera(Context& context, const std::string& address) {
    const auto use = [address](bool same_camera) {
        return [=](Context& later) {
            later.station.change_profile([&](Profile& profile) {
                profile.camera = address;
                if (!same_camera) profile.calibration.reset();
            });
            later.station.abandon_calibration();
            later.station.use_camera(
                [address, &clock = later.machine().loop()] { return open_camera(address, clock); });
        };
    };
    const Profile& profile = context.now.profile;
    if (!profile.calibration || profile.camera == address) return use(true)(context);
    context.state.dialog =
        options("Is it the camera that was calibrated?",
                {{"Yes, and it has not been moved", "Keep the calibration", use(true)},
                 {"No", "Calibrate it afresh", use(false)}});
}

Dialog camera_dialog(const Profile& profile) {
    std::vector<Option> rows;
    for (const CameraChoice& camera : list_cameras()) {
        rows.push_back({camera.name, camera.address,
                        [camera](Context& context) { use_camera(context, camera.address); }});
    }
    const std::string start = profile.camera.starts_with("http") ? profile.camera : "http://";
    rows.push_back({"Type an address…", "A phone app's MJPEG stream", [start](Context& context) {
                        context.state.dialog = typing("The camera's address", start, use_camera);
                    }});
    return options("Camera", std::move(rows));
}

Dialog material_dialog(const Profile& /*unused*/) {
    const auto row = [](const char* label, align::Material material) {
        return Option{
            label,
            fmt::format("May be stretched by {:g} %", align::tolerance_of(material).stretch * 100),
            [material](Context& context) {
                context.station.change_profile(
                    [&](Profile& profile) { profile.material = material; });
            }};
    };
    return options("Material", {row("Print: paper, vinyl, cloth", align::Material::print),
                                row("Rigid: board, metal, plastic", align::Material::rigid)});
}

Dialog tool_dialog(const Profile& /*unused*/) {
    const auto row = [](const char* label, const char* detail, bool laser) {
        return Option{
            label, detail, [laser](Context& context) {
                context.station.change_profile([&](Profile& profile) { profile.laser = laser; });
                if (context.simulated) context.host.use_simulator();  // which is built to match
            }};
    };
    return options("What the head carries",
                   {row("Spindle", "The controller must have $32=0", false),
                    row("Laser", "The controller must have $32=1", true)});
}

/// A password in the address is not for everyone who passes the panel.
std::string shown_address(const std::string& address) {
    const std::size_t at = address.rfind('@');
    return address.empty()           ? "None"
           : at == std::string::npos ? address
                                     : "http://" + address.substr(at + 1);
}

void settings(Context& context, Rect area) {
    const Profile& profile = context.now.profile;
    constexpr std::size_t rows = 7;
    std::size_t index = 0;
    const auto row = [&](const char* name, const std::string& value, const std::string& why_not,
                         Dialog (*open)(const Profile&)) {
        Rect rect = area.row(index++, rows);
        const std::string why = context.why_busy().empty() ? why_not : context.why_busy();
        if (context.ui.button(rect, {"", {}, Look::flat, why, name}))
            context.state.dialog = open(profile);
        const ui::Colour tone = why.empty() ? colour::text : colour::disabled;
        context.ui.canvas.icon(rect.cut_right(64, 0).centre(), Icon::chevron, tone, 36);
        rect.cut_left(24, 0);
        context.ui.canvas.text(rect.cut_left(190), name, {Font::strong, tone});
        context.ui.canvas.text(rect, value,
                               {Font::body, why.empty() ? colour::quiet : tone, ui::Align::right});
    };
    const bool simulated = context.simulated;
    const std::string fixed =
        simulated ? "The simulator has its own. Choose a real controller first." : "";
    const std::string& firmware = context.controller().firmware;
    row("Controller",
        (simulated ? "Simulator" : profile.port) + (firmware.empty() ? "" : " · " + firmware), "",
        controller_dialog);
    row("Camera", simulated ? "Simulated" : shown_address(profile.camera), fixed, camera_dialog);
    row("Material", profile.material == align::Material::rigid ? "Rigid" : "Print", "",
        material_dialog);
    const bool laser = profile.laser.value_or(context.controller().abilities.laser == true);
    row("Head", laser ? "Laser" : "Spindle", "", tool_dialog);
    row("Keep-out zones", std::to_string(profile.keep_outs.size()), "",
        [](const Profile&) { return keep_out_dialog(); });
    row("Tool rack",
        fmt::format("{} tool{}", context.now.rack.size(), context.now.rack.size() == 1 ? "" : "s"),
        "", [](const Profile&) { return rack_dialog(); });
    row("Programs", "Dwells, block delete, M codes", "",
        [](const Profile&) { return conventions_dialog(); });
}

void calibration_card(Context& context, const Rect& rect) {
    const std::optional<Calibration>& calibration = context.now.profile.calibration;
    Card card(context, rect, "Head camera");
    if (!calibration)
        return card.text(
            "Not calibrated. It takes one printed mark, a scrap of stock and a minute.",
            colour::amber);
    const Optics& optics = calibration->optics;
    card.fact("A pixel", fmt::format("{:.4f} mm", optics.mm_per_px()));
    card.fact(optics.mirrored() ? "Mirrored, turned" : "Turned",
              with_sign(degrees(heading(optics.mm_per_column)), 1) + "°");
    card.fact("Offset", fmt::format("{}, {}", with_sign(calibration->offset.x, 2),
                                    with_sign(calibration->offset.y, 2)));
    card.fact("Looks from Z", fmt::format("{:.2f} mm", calibration->height));
    card.fact("Lag", fmt::format("{:.0f} ms", calibration->lag * 1000));
}

}  // namespace

void setup_screen(Context& context, Areas areas) {
    if (context.state.calibrating) return calibrate_screen(context, areas);
    context.hint = "Choose the controller and the camera, then calibrate.";
    settings(context, areas.main);
    calibration_card(context, areas.facts);
    if (context.ui.hold_button(areas.actions,
                               {"Hold: quit Reticle", {}, Look::plain, context.why_busy()})) {
        context.state.quit = true;
    }
    if (machine_first(context, areas.next)) return;
    const std::string why_not = context.now.camera ? context.why_busy() : "Choose a camera first.";
    if (context.ui.button(areas.next, {"Calibrate the camera", {}, Look::primary, why_not})) {
        context.state.calibrating = true;
        context.state.view = ViewMode::camera;
        context.state.calibration_before = context.now.calibrations;
    }
}

}  // namespace reticle::screens
