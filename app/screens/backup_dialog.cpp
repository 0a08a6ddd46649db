// Backing up to a USB stick, and restoring from one.
#include "app/screens/dialogs.hpp"
#include "app/screens/shop_dialogs.hpp"
#include "core/shop/backup.hpp"
#include "core/shop/sticks.hpp"

namespace reticle::screens {
namespace {

namespace fs = std::filesystem;

struct Found {
    std::vector<fs::path> sticks;
    std::vector<fs::path> backups;
    std::vector<fs::path> replaced;
};

Found look() {
    Found found{.sticks = mounted_sticks(), .replaced = backups_in(Host::replaced_settings())};
    for (const fs::path& stick : found.sticks) {
        const std::vector<fs::path> more = backups_in(stick);
        found.backups.insert(found.backups.end(), more.begin(), more.end());
    }
    return found;
}

Option backup_row(const fs::path& stick) {
    return {tr("Back up to {}", stick.filename().string()), tr("Machines, tools, settings, marks"),
            [stick](Context& context) {
                context.host.back_up(stick);
                context.state.dialog = backup_dialog();
            }};
}

Option restore_row(const fs::path& backup, const std::string& where) {
    const Action restore = [backup](Context& context) {
        context.host.restore(backup);
        context.state.dialog = backup_dialog();
    };
    return {tr("Restore {}…", backup.stem().string()), where, [restore](Context& context) {
                context.state.dialog = question(
                    tr("Restore this backup?"),
                    tr("Its machines, tool racks and settings take the place of those on this "
                       "panel, which are kept in this list. The panel then connects afresh. If a "
                       "camera has been moved since the backup, calibrate it again."),
                    tr("Hold to restore"), restore);
            }};
}

std::vector<Option> rows_of(const Found& found) {
    std::vector<Option> rows;
    if (found.sticks.empty())
        rows.push_back({tr("No USB stick is in. Put one in, and wait a moment.")});
    for (const fs::path& stick : found.sticks) rows.push_back(backup_row(stick));
    for (const fs::path& backup : found.backups) {
        rows.push_back(restore_row(backup, backup.parent_path().filename()));
    }
    for (const fs::path& backup : found.replaced) {
        rows.push_back(restore_row(backup, tr("What a restore replaced")));
    }
    return rows;
}

}  // namespace

Dialog backup_dialog() {
    return live_options(tr("Backup"), [found = Polled<Found>(look)](const Context& context) {
        if (context.host.is_copying())
            return std::vector<Option>{{tr("Copying. Leave the stick in…")}};
        const auto latest = found.latest();
        return latest ? rows_of(*latest) : std::vector<Option>{};
    });
}

}  // namespace reticle::screens
