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
            {std::to_string(baud), baud == 115200 ? tr("GRBL's usual speed") : "",
             [baud, port = profile.port](Context& context) { context.host.use_port(port, baud); }});
    }
    return options(tr("Serial speed"), std::move(rows));
}

Dialog controller_dialog(const Profile& profile) {
    std::vector<Option> rows;
    for (const std::string& port : list_serial_ports()) {
        rows.push_back(
            {port, tr("GRBL by USB"), [port](Context& context) { context.host.use_port(port); }});
    }
    const auto typed = [](Context& context, const std::string& port) {
        context.host.use_port(port);
    };
    rows.push_back({tr("Type an address…"), tr("GRBL by network, or another device"),
                    [=, port = profile.port](Context& context) {
                        context.state.dialog = typing(tr("HOST:PORT, or a device"), port, typed);
                    }});
    rows.push_back({tr("Simulator"), tr("Nothing real moves"),
                    [](Context& context) { context.host.use_simulator(); }});
    if (profile.port.starts_with('/')) {
        rows.push_back(
            {tr("Serial speed…"), std::to_string(profile.baud),
             [profile](Context& context) { context.state.dialog = speed_dialog(profile); }});
    }
    return options(tr("Controller"), std::move(rows));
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
        options(tr("Is it the camera that was calibrated?"),
                {{tr("Yes, and it has not been moved"), tr("Keep the calibration"), use(true)},
                 {tr("No"), tr("Calibrate it afresh"), use(false)}});
}

Dialog camera_dialog(const Profile& profile) {
    std::vector<Option> rows;
    for (const CameraChoice& camera : list_cameras()) {
        rows.push_back({camera.name, camera.address,
                        [camera](Context& context) { use_camera(context, camera.address); }});
    }
    const std::string start = profile.camera.starts_with("http") ? profile.camera : "http://";
    rows.push_back(
        {tr("Type an address…"), tr("A phone app's MJPEG stream"), [start](Context& context) {
             context.state.dialog = typing(tr("The camera's address"), start, use_camera);
         }});
    return options(tr("Camera"), std::move(rows));
}

Dialog material_dialog(const Profile& /*unused*/) {
    const auto row = [](const std::string& label, align::Material material) {
        return Option{label,
                      tr("May be stretched by {:g} %", align::tolerance_of(material).stretch * 100),
                      [material](Context& context) {
                          context.station.change_profile(
                              [&](Profile& profile) { profile.material = material; });
                      }};
    };
    return options(tr("Material"),
                   {row(tr("Print: paper, vinyl, cloth"), align::Material::print),
                    row(tr("Rigid: board, metal, plastic"), align::Material::rigid)});
}

Dialog tool_dialog(const Profile& /*unused*/) {
    const auto row = [](const std::string& label, const std::string& detail, bool laser) {
        return Option{
            label, detail, [laser](Context& context) {
                context.station.change_profile([&](Profile& profile) { profile.laser = laser; });
                if (context.simulated) context.host.use_simulator();  // which is built to match
            }};
    };
    return options(tr("What the head carries"),
                   {row(tr("Spindle"), tr("The controller must have $32=0"), false),
                    row(tr("Laser"), tr("The controller must have $32=1"), true)});
}

/// A password in the address is not for everyone who passes the panel.
std::string shown_address(const std::string& address) {
    const std::size_t at = address.rfind('@');
    return address.empty()           ? tr("None")
           : at == std::string::npos ? address
                                     : "http://" + address.substr(at + 1);
}

void settings(Context& context, Rect area) {
    const Profile& profile = context.now.profile;
    constexpr std::size_t rows = 7;
    std::size_t index = 0;
    const auto row = [&](const std::string& name, const std::string& value,
                         const std::string& why_not, Dialog (*open)(const Profile&)) {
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
        simulated ? tr("The simulator has its own. Choose a real controller first.") : "";
    const std::string& firmware = context.controller().firmware;
    row(tr("Controller"),
        (simulated ? tr("Simulator") : profile.port) + (firmware.empty() ? "" : " · " + firmware),
        "", controller_dialog);
    row(tr("Camera"), simulated ? tr("Simulated") : shown_address(profile.camera), fixed,
        camera_dialog);
    row(tr("Material"), profile.material == align::Material::rigid ? tr("Rigid") : tr("Print"), "",
        material_dialog);
    const bool laser = profile.laser.value_or(context.controller().abilities.laser == true);
    row(tr("Head"), laser ? tr("Laser") : tr("Spindle"), "", tool_dialog);
    row(tr("Keep-out zones"), std::to_string(profile.keep_outs.size()), "",
        [](const Profile&) { return keep_out_dialog(); });
    row(tr("Tool rack"),
        context.now.rack.size() == 1 ? tr("1 tool") : tr("{} tools", context.now.rack.size()), "",
        [](const Profile&) { return rack_dialog(); });
    row(tr("Programs"), tr("Dwells, block delete, M codes"), "",
        [](const Profile&) { return conventions_dialog(); });
}

void calibration_card(Context& context, const Rect& rect) {
    const std::optional<Calibration>& calibration = context.now.profile.calibration;
    Card card(context, rect, tr("Head camera"));
    if (!calibration)
        return card.text(
            tr("Not calibrated. It takes one printed mark, a scrap of stock and a minute."),
            colour::amber);
    const Optics& optics = calibration->optics;
    card.fact(tr("A pixel"), fmt::format("{:.4f} mm", optics.mm_per_px()));
    card.fact(optics.mirrored() ? tr("Mirrored, turned") : tr("Turned"),
              with_sign(degrees(heading(optics.mm_per_column)), 1) + "°");
    card.fact(tr("Offset"), fmt::format("{}, {}", with_sign(calibration->offset.x, 2),
                                        with_sign(calibration->offset.y, 2)));
    card.fact(tr("Looks from Z"), fmt::format("{:.2f} mm", calibration->height));
    card.fact(tr("Lag"), fmt::format("{:.0f} ms", calibration->lag * 1000));
}

}  // namespace

void setup_screen(Context& context, Areas areas) {
    if (context.state.calibrating) return calibrate_screen(context, areas);
    context.hint = tr("Choose the controller and the camera, then calibrate.");
    settings(context, areas.main);
    calibration_card(context, areas.facts);
    if (context.ui.hold_button(areas.actions,
                               {tr("Hold: quit Reticle"), {}, Look::plain, context.why_busy()})) {
        context.state.quit = true;
    }
    if (machine_first(context, areas.next)) return;
    const std::string why_not =
        context.now.camera ? context.why_busy() : tr("Choose a camera first.");
    if (context.ui.button(areas.next, {tr("Calibrate the camera"), {}, Look::primary, why_not})) {
        context.state.calibrating = true;
        context.state.view = ViewMode::camera;
        context.state.calibration_before = context.now.calibrations;
    }
}

}  // namespace reticle::screens
