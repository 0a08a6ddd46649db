// Adding, naming, switching and removing machines.
#include "app/screens/dialogs.hpp"
#include "app/screens/shop_dialogs.hpp"

namespace reticle::screens {
namespace {

void add(Context& context) {
    context.state.dialog =
        typing(tr("The new machine's name"), "",
               [](Context& later, const std::string& name) { later.host.add_machine(name); });
}

Action ask_name(const KnownMachine& machine) {
    return [machine](Context& context) {
        context.state.dialog = typing(tr("The machine's name"), machine.name,
                                      [machine](Context& later, const std::string& name) {
                                          later.host.rename_machine(machine.id, name);
                                          later.state.dialog = machines_dialog();
                                      });
    };
}

Action ask_to_remove(const KnownMachine& machine) {
    return [machine](Context& context) {
        context.state.dialog = question(
            tr("Remove this machine?"),
            tr("{} will go from the list, with its calibration, keep-out zones and tool rack.",
               machine.name),
            tr("Hold to remove"), [machine](Context& later) {
                later.host.remove_machine(machine.id);
                later.state.dialog = machines_dialog();
            });
    };
}

Action show(const KnownMachine& machine, bool is_in_use) {
    std::vector<Option> rows;
    if (!is_in_use) {
        rows.push_back({tr("Switch to this machine"), tr("The open program is closed"),
                        [machine](Context& context) { context.host.use_machine(machine.id); }});
    }
    if (machine.id != Host::given_id) rows.push_back({tr("Rename…"), "", ask_name(machine)});
    if (!is_in_use && is_machine_id(machine.id)) {
        rows.push_back({tr("Remove…"), "", ask_to_remove(machine)});
    }
    if (rows.empty()) return {};
    return [=](Context& context) { context.state.dialog = options(machine.name, rows); };
}

std::vector<Option> machine_rows(const Context& context) {
    std::vector<Option> rows;
    for (const KnownMachine& machine : context.host.machines()) {
        const bool is_in_use = machine.id == context.host.machine_id();
        rows.push_back({machine.name, is_in_use ? tr("In use") : "", show(machine, is_in_use)});
    }
    rows.push_back({tr("Add a machine…"), tr("With its own camera and tool rack"), add});
    return rows;
}

}  // namespace

Dialog machines_dialog() {
    return live_options(tr("Machines"), machine_rows);
}

}  // namespace reticle::screens
