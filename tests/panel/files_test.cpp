// Files, machines and backups, on the real window.
#include "core/base/files.hpp"

#include <fstream>

#include <doctest/doctest.h>

#include "tests/panel/operator.hpp"

namespace reticle::test {
namespace {
namespace fs = std::filesystem;

constexpr std::string_view plate = "G21 F600 G0 X0 Y0 Z5\nG1 Z-1\nX42\nY17\nG0 Z5\nM2\n";

/// A home folder, with the panel's settings and a table of mounts hidden in it.
struct Shop {
    ScratchFolder home;
    ScratchFolder stick;
    Operator person{home,
                    {"--simulate"},
                    "1280x800",
                    {"XDG_CONFIG_HOME=" + (home / ".config").string(),
                     "RETICLE_MOUNTS=" + (home / ".mounts").string()}};

    void put_stick_in() const {
        home.write(".mounts", "/dev/sda1 " + stick.path().string() + " vfat rw 0 0\n");
    }

    void tap_row(const std::string& list, std::string_view once_it_shows, int row) const {
        person.wait_for_text(once_it_shows);
        person.tap_at(person.wait_for_target(list).min + Vec2{200, 30.0 + 80 * row});
    }

    void open_setting(const std::string& name) const {
        person.tap("Setup");
        person.tap(name);
    }
};

}  // namespace

TEST_CASE("a program on a stick is previewed, opened by one tap, and then among the recent") {
    const Shop shop;
    const Operator& person = shop.person;
    shop.stick.write("{} 100%.nc", plate);
    person.tap("Open…");
    person.tap("USB stick");
    person.wait_for_text("No USB stick is in");
    shop.put_stick_in();
    shop.tap_row("Files", shop.stick.path().filename().string(), 0);
    shop.tap_row("Files", "42.0 × 17.0 mm", 0);
    person.wait_for_text("Size 42.0 × 17.0 mm");

    person.tap("Open…");
    person.tap("Recent");
    person.wait_for_text("Recent programs");
    person.wait_for_text("42.0 × 17.0 mm {} 100%.nc");
    CHECK(person.screen()["clipped"].dump() == "[]");
}

TEST_CASE("a file is not offered while it is being copied, and is announced once it has been") {
    const Shop shop;
    const Operator& person = shop.person;
    person.tap("Open…");
    person.tap("Watch");
    person.wait_for_text("Stop watching");
    {
        std::ofstream copy(shop.home / "new.nc");
        copy << plate.substr(0, plate.find("Y17")) << std::flush;
        shop.tap_row("Files", "Not all here yet", 0);
        person.wait_for_text("still being copied");
        person.tap("Back");
        copy << plate.substr(plate.find("Y17"));
    }
    person.wait_for_text("new.nc has arrived");
    CHECK_FALSE(person.shows("42.0 × 17.0 mm"));
}

TEST_CASE(
    "a machine is added, backed up, removed, and restored; a damaged backup changes nothing") {
    const Shop shop;
    const Operator& person = shop.person;
    shop.put_stick_in();
    shop.open_setting("Machines");
    shop.tap_row("Options", "Add a machine", 1);
    person.type("co2");
    person.tap("Done");
    person.wait_for_text("co2 has no controller yet");

    shop.open_setting("Backup");
    shop.tap_row("Options", "Back up to", 0);
    person.wait_for_text("You can take it out");
    person.tap("Back");

    shop.open_setting("Machines");
    shop.tap_row("Options", "In use", 0);
    shop.tap_row("Options", "Switch to", 0);
    person.wait_for_text("Machine 1 has no controller yet");
    shop.open_setting("Machines");
    shop.tap_row("Options", "co2", 1);
    shop.tap_row("Options", "Remove", 2);
    person.hold("Hold to remove", "In use Machine 1 With its own");
    person.tap("Back");

    const fs::path backup = fs::directory_iterator(shop.stick.path())->path();
    shop.stick.write("half.reticle-backup", read_file(backup, 99'999).substr(0, 200));
    shop.open_setting("Backup");
    shop.tap_row("Options", "Restore half", 1);
    person.hold("Hold to restore", "Nothing was changed. The backup is damaged");
    shop.tap_row("Options", "Restore half", 2);
    person.hold("Hold to restore", "has been restored");
    shop.open_setting("Machines");
    person.wait_for_text("In use co2");
}

}  // namespace reticle::test
