#include "app/screens/device_dialogs.hpp"

#include "app/screens/dialogs.hpp"
#include "app/screens/wiring.hpp"
#include "app/wiring/finder.hpp"
#include "drivers/link/ports.hpp"

namespace reticle::screens {
namespace {

Dialog speed_dialog(const Profile& profile) {
    std::vector<Option> rows;
    for (const int baud : {115200, 250000, 9600, 57600, 230400, 921600}) {
        rows.push_back({std::to_string(baud), baud == 115200 ? tr("The usual speed") : "",
                        [baud, profile](Context& context) {
                            context.host.use_port(profile.port, baud, profile.driver);
                        }});
    }
    return options(tr("Serial speed"), std::move(rows));
}

Dialog driver_dialog(const Profile& profile) {
    const auto row = [&](const std::string& label, const char* driver) {
        return Option{label, "", [profile, driver](Context& context) {
                          context.host.use_port(profile.port, profile.baud, driver);
                      }};
    };
    return options(tr("Firmware"),
                   {row("GRBL, grblHAL, FluidNC", "grbl"), row("Marlin", "marlin")});
}

/// For a controller that speaks G-code, whatever the machine had before.
void use_port(Context& context, const std::string& port) {
    context.host.use_port(port, {}, has_own_page(context.host.machine_profile()) ? "grbl" : "");
}

Dialog simulators_dialog() {
    const auto row = [](const std::string& label, sim::Firmware firmware) {
        return Option{label, "",
                      [firmware](Context& context) { context.host.use_simulator(firmware); }};
    };
    return options(tr("Simulator"),
                   {row("GRBL", sim::Firmware::grbl), row("Marlin", sim::Firmware::marlin),
                    row(tr("Parallel port"), sim::Firmware::parport),
                    row("Weihong NK105", sim::Firmware::nk105)});
}

Option address_row(const std::string& start) {
    return {tr("Type an address…"), tr("By network, or another device"), [=](Context& context) {
                context.state.dialog = typing(tr("HOST:PORT, or a device"), start, use_port);
            }};
}

/// Closing the dialog ends the search, and so lets go of the ports.
struct Search {
    Search()
        : found(in_background([stop = ending.get_token()] {
              return find_controllers(list_serial_ports(), stop);
          })) {}
    ~Search() { ending.request_stop(); }
    Search(const Search&) = delete;
    Search& operator=(const Search&) = delete;

    std::stop_source ending;
    std::shared_future<std::vector<FoundController>> found;
};

std::vector<Option> found_rows(const Context& context, const Search& search) {
    if (!is_ready(search.found)) return {{tr("Asking each USB port…")}};
    std::vector<Option> rows;
    for (const FoundController& found : search.found.get()) {
        rows.push_back({found.firmware, found.port, [found](Context& later) {
                            later.host.use_port(found.port, found.baud, found.driver);
                        }});
    }
    if (rows.empty())
        rows.push_back({tr("No other controller answers. Check its cable and power.")});
    rows.push_back(
        {tr("Search again"), "", [](Context& later) { later.state.dialog = search_dialog(); }});
    rows.push_back(address_row(context.now.profile.port));
    return rows;
}

Action edit_setting(const FirmwareSetting& setting) {
    return [setting](Context& context) {
        context.state.dialog =
            typing(setting.key + "  " + setting.meaning, setting.value,
                   [setting](Context& typed, const std::string& value) {
                       typed.state.dialog =
                           question(tr("Change the firmware's setting?"),
                                    tr("{} {}\n\nFrom {} to {}. A wrong setting can make the "
                                       "machine move too far or too fast.",
                                       setting.key, setting.meaning, setting.value, value),
                                    tr("Hold to change it"), [=](Context& later) {
                                        later.machine().change_setting(setting.key, value);
                                        later.state.dialog = firmware_dialog();
                                    });
                   });
    };
}

std::vector<Option> setting_rows(const Context& context) {
    const auto& settings = context.controller().settings;
    if (!settings || settings->empty()) return {{tr("The controller has not given its settings.")}};
    std::vector<Option> rows;
    rows.reserve(settings->size());
    for (const FirmwareSetting& setting : *settings)
        rows.push_back(
            {setting.key + "   " + setting.meaning, setting.value, edit_setting(setting)});
    return rows;
}

}  // namespace

Dialog controller_dialog(const Context& context) {
    const Profile& profile = context.now.profile;
    std::vector<Option> rows;
    for (const std::string& port : list_serial_ports()) {
        rows.push_back({port, "USB", [port](Context& later) { use_port(later, port); }});
    }
    rows.push_back(address_row(profile.port));
    rows.push_back({tr("Search the USB ports…"), tr("Finds the firmware and its speed"),
                    [](Context& later) { later.state.dialog = search_dialog(); }});
    rows.push_back({tr("Simulator"), tr("Nothing real moves"),
                    [](Context& later) { later.host.use_simulator(); }});
    rows.push_back({tr("No controller"), tr("Only save placed programs"),
                    [](Context& later) { later.host.use_port(std::string(no_port)); }});
    rows.push_back({tr("Parallel port…"), tr("Reticle steps the motors itself"),
                    [](Context& later) { open_wiring(later, Page::parport); }});
    rows.push_back({"Weihong NK105…", tr("Through its pendant"),
                    [](Context& later) { open_wiring(later, Page::nk105); }});
    rows.push_back({tr("Simulate another controller…"), "",
                    [](Context& later) { later.state.dialog = simulators_dialog(); }});
    if (has_own_page(profile)) return options(tr("Controller"), std::move(rows));
    if (!profile.port.empty()) {
        rows.push_back(
            {tr("Firmware…"), profile.driver == "marlin" ? "Marlin" : "GRBL",
             [profile](Context& later) { later.state.dialog = driver_dialog(profile); }});
    }
    if (profile.port.starts_with('/')) {
        rows.push_back({tr("Serial speed…"), std::to_string(profile.baud),
                        [profile](Context& later) { later.state.dialog = speed_dialog(profile); }});
    }
    return options(tr("Controller"), std::move(rows));
}

Dialog search_dialog() {
    return live_options(tr("Controllers found"),
                        [search = std::make_shared<Search>()](const Context& context) {
                            return found_rows(context, *search);
                        });
}

Dialog firmware_dialog() {
    return live_options(tr("Firmware settings"), setting_rows);
}

}  // namespace reticle::screens
