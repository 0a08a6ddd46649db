#include "app/screens/program_settings.hpp"

#include <fmt/format.h>

#include "app/screens/dialogs.hpp"

namespace reticle::screens {
namespace {

/// A row that changes one convention, and comes back to the list.
template <class Change>
Option changing(const std::string& label, const std::string& detail, Change change) {
    return {label, detail, [change](Context& context) {
                context.station.change_profile([&](Profile& profile) { change(profile.programs); });
                context.state.dialog = conventions_dialog();
            }};
}

Option own_codes_row(const std::vector<int>& codes) {
    const auto toggle = [](Context& context, const std::vector<double>& typed) {
        const auto code = static_cast<int>(typed[0]);
        changing("", "", [code](Conventions& given) {
            if (std::erase(given.own_m_codes, code) == 0) given.own_m_codes.push_back(code);
        }).choose(context);
    };
    return {tr("The machine's own M codes"),
            codes.empty() ? tr("None is sent") : fmt::format("M{}", fmt::join(codes, ", M")),
            [toggle](Context& context) {
                context.state.dialog =
                    numbers(tr("Allow an M code, or one that is allowed no longer"),
                            {{"M", {}, 0, 9999, true}}, toggle);
            }};
}

std::vector<Option> convention_rows(const Context& context) {
    const Conventions& now = context.now.profile.programs;
    const std::array dwell{tr("Judged by the number"), tr("Seconds"), tr("Milliseconds")};
    return {changing(tr("The P of a dwell"), dwell.at(static_cast<std::size_t>(now.dwell)),
                     [](Conventions& given) {
                         given.dwell =
                             static_cast<gcode::DwellUnit>((static_cast<int>(given.dwell) + 1) % 3);
                     }),
            changing(tr("Lines that start with /"), now.block_delete ? tr("Left out") : tr("Run"),
                     [](Conventions& given) { given.block_delete = !given.block_delete; }),
            changing(tr("Optional stop, M1"), now.optional_stop ? tr("Waits") : tr("Runs on"),
                     [](Conventions& given) { given.optional_stop = !given.optional_stop; }),
            changing(tr("Programs are for"), now.lathe ? tr("A lathe") : tr("A mill or router"),
                     [](Conventions& given) { given.lathe = !given.lathe; }),
            own_codes_row(now.own_m_codes)};
}

}  // namespace

Dialog conventions_dialog() {
    return live_options(tr("How programs are read"), convention_rows);
}

}  // namespace reticle::screens
