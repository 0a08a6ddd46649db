// Setup: the machine, its camera, and the panel itself.
#include "app/screens/device_dialogs.hpp"
#include "app/screens/panel_settings.hpp"
#include "app/screens/parts.hpp"
#include "app/screens/program_settings.hpp"
#include "app/screens/rack_dialog.hpp"
#include "app/screens/sheet.hpp"
#include "app/screens/shop_dialogs.hpp"
#include "app/screens/wiring.hpp"

namespace reticle::screens {
namespace {

Dialog material_dialog() {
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

Dialog tool_dialog() {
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

Dialog safe_height_dialog(const Context& context) {
    const Field height =
        length_field(context, tr("Above Z zero"), context.now.profile.safe_height, 1, 1000);
    return numbers(
        tr("The height for going from place to place"), {height},
        [](Context& later, const std::vector<double>& typed) {
            later.station.change_profile([&](Profile& profile) { profile.safe_height = typed[0]; });
        });
}

void machine_settings(Context& context, Sheet& sheet) {
    const Profile& profile = context.now.profile;
    Dialog& dialog = context.state.dialog;
    const std::string busy = context.why_busy();
    const bool simulated = context.simulated;
    if (sheet.tapped(tr("Guided set-up"), tr("From the cable to the camera"), busy)) {
        context.state.guide = {};
        context.state.page() = Page::guide;
    }
    if (sheet.tapped(tr("Controller"), simulated ? tr("Simulator") : profile.port, busy))
        dialog = controller_dialog(context);
    if (sheet.tapped(
            tr("Firmware settings"),
            context.controller().firmware.substr(0, context.controller().firmware.find(" [")),
            busy))
        open_controller_settings(context);
    if (sheet.tapped(tr("Cameras"), tr("Head, overhead, lost steps"), busy))
        dialog = cameras_dialog();
    const bool laser = profile.laser.value_or(context.controller().abilities.laser == true);
    if (sheet.tapped(tr("Head"), laser ? tr("Laser") : tr("Spindle"), busy)) dialog = tool_dialog();
    if (sheet.tapped(tr("Keep-out zones"), std::to_string(profile.keep_outs.size()), busy))
        context.state.page() = Page::clamps;
    if (sheet.tapped(tr("Safe height"), context.units().length(profile.safe_height, 1), busy))
        dialog = safe_height_dialog(context);
}

void shop_settings(Context& context, Sheet& sheet) {
    Dialog& dialog = context.state.dialog;
    const std::string busy = context.why_busy();
    if (sheet.tapped(
            tr("Material"),
            context.now.profile.material == align::Material::rigid ? tr("Rigid") : tr("Print"),
            busy))
        dialog = material_dialog();
    const std::size_t tools = context.now.rack.size();
    if (sheet.tapped(tr("Tool rack"), tools == 1 ? tr("1 tool") : tr("{} tools", tools), busy))
        dialog = rack_dialog();
    if (sheet.tapped(tr("Programs"), tr("Dwells, block delete, M codes"), busy))
        dialog = conventions_dialog();
    if (sheet.tapped(tr("Language, units, theme"),
                     language_name(context.preferences) + ", " + context.units().name(), ""))
        dialog = appearance_dialog();
    if (sheet.tapped(tr("Keys"), tr("Keyboard or keypad"), busy)) dialog = keys_dialog();
    if (sheet.tapped(tr("Machines"), context.host.machine_name(), busy)) dialog = machines_dialog();
    if (sheet.tapped(tr("Backup"), tr("To and from a USB stick"), busy)) dialog = backup_dialog();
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
    card.fact(tr("Offset"), context.units().point(calibration->offset, 2));
    card.fact(tr("Looks from Z"), context.units().length(calibration->height, 2));
    card.fact(tr("Lag"), fmt::format("{:.0f} ms", calibration->lag * 1000));
}

}  // namespace

void setup_screen(Context& context, Areas areas) {
    Page& page = context.state.page();
    const bool needs_rest =
        page != Page::calibrate && page != Page::overhead && page != Page::watch;
    if (needs_rest && !context.why_busy().empty()) page = Page::usual;
    if (page == Page::calibrate) return calibrate_screen(context, areas);
    if (page == Page::overhead) return overhead_screen(context, areas);
    if (page == Page::watch) return watch_screen(context, areas);
    if (page == Page::parport) return parport_screen(context, areas);
    if (page == Page::nk105) return nk105_screen(context, areas);
    if (page == Page::guide) return guide_screen(context, areas);
    if (page == Page::clamps) return clamps_screen(context, areas);
    context.hint = tr("Choose the controller and the camera, then calibrate.");
    Sheet sheet(context, areas.main);
    machine_settings(context, sheet);
    shop_settings(context, sheet);
    calibration_card(context, areas.facts);
    Row row(context, areas.actions, 2);
    if (row.tapped(tr("Lock, to wipe"))) context.state.locked = true;
    if (row.held(tr("Hold: quit Reticle"), context.why_busy())) context.state.quit = true;
    if (machine_first(context, areas.next)) return;
    const std::string why_not =
        context.now.camera ? context.why_busy() : tr("Choose a camera first.");
    if (next_tapped(context, areas.next, tr("Calibrate the camera"), why_not))
        begin_calibrating(context);
}

}  // namespace reticle::screens
