// Machines, and their backups.
#include "core/shop/backup.hpp"

#include <doctest/doctest.h>

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/shop/machines.hpp"
#include "tests/support/files.hpp"

namespace reticle {
namespace {
namespace fs = std::filesystem;

struct Shop {
    test::ScratchFolder root;
    SettingsFolders settings{root / "config", root / "marks"};
    Machines machines{settings.config};

    void put(const std::string& name, const std::string& fixture) const {
        fs::create_directories((root / name).parent_path());
        fs::copy_file("tests/fixtures/" + fixture + "-format-1.toml", root / name);
    }

    void set_up() const {
        put("config/machine.toml", "profile");
        put("config/tools.toml", "tools");
        put("config/panel.toml", "panel");
        put("marks/0123456789abcdef.toml", "marks");
        put("config/machines/" + machines.add("Laser").id + "/machine.toml", "profile");
    }

    /// All but what a restore has kept.
    Archive files() const {
        Archive found;
        for (const auto& each : fs::recursive_directory_iterator(root.path())) {
            if (!each.is_regular_file() || each.path().parent_path().filename() == "replaced") {
                continue;
            }
            found[fs::relative(each.path(), root.path())] = read_file(each.path(), 99'999);
        }
        return found;
    }

    std::string names() const {
        std::string text;
        for (const KnownMachine& machine : machines.all()) text += machine.name + ";";
        return text;
    }
};

TEST_CASE("machines are added, renamed and removed, and a name is never a path") {
    const Shop shop;
    const KnownMachine added = shop.machines.add(" ../Big \"router\" ");
    CHECK(added.profile == shop.settings.config / "machines/2/machine.toml");
    shop.machines.rename("", "Fresadora");
    CHECK(shop.names() == "Fresadora;../Big \"router\";");
    CHECK_THROWS_WITH(shop.machines.add("FRESADORA"), doctest::Contains("already"));
    CHECK_THROWS_AS(shop.machines.rename("2", "  "), Refusal);
    CHECK_THROWS_AS(shop.machines.remove(""), Refusal);

    shop.machines.remove(added.id);
    CHECK(shop.names() == "Fresadora;");
    CHECK(fs::exists(shop.settings.config / "removed/2/name.toml"));
    CHECK(shop.machines.add("Next").id == "3");
}

TEST_CASE("a backup makes another panel the same, and what it replaced can be restored") {
    const Shop first;
    first.set_up();
    const test::ScratchFolder stick;
    const fs::path file = back_up(first.settings, stick.path()).file;
    CHECK(backups_in(stick.path()) == std::vector{file});

    const Shop second;
    second.machines.add("Old");
    second.machines.add("Older");
    second.root.write("config/machine.toml", "format = 1\nbaud = 9600\n");
    restore(second.settings, read_backup(second.settings, file));
    CHECK(second.files() == first.files());
    CHECK(second.names() == ";Laser;");

    const fs::path kept = backups_in(replaced_folder(second.settings)).at(0);
    restore(second.settings, read_backup(second.settings, kept));
    CHECK(second.names() == ";Old;Older;");
    CHECK(second.files().at("config/machine.toml") == "format = 1\nbaud = 9600\n");
}

TEST_CASE("a backup of format 1 is restored") {
    const Shop shop;
    restore(shop.settings,
            read_backup(shop.settings, "tests/fixtures/backup-format-1.reticle-backup"));
    CHECK(shop.names() == ";Laser;");
    CHECK(shop.files().at("config/machine.toml") == "format = 1\nbaud = 9600\n");
}

TEST_CASE("a backup takes in a profile from elsewhere, and says what it could not read") {
    const Shop shop;
    shop.put("elsewhere/mill.toml", "profile");
    shop.put("config/panel.toml", "panel");
    const fs::path spoilt = shop.root.write("config/tools.toml", "[[tool");
    const test::ScratchFolder stick;
    const MadeBackup made = back_up(shop.settings, stick.path(), shop.root / "elsewhere/mill.toml");
    CHECK(made.left_out == std::vector{spoilt});
    restore(shop.settings, read_backup(shop.settings, made.file));
    CHECK(shop.names() == ";mill;");
    CHECK(shop.files().at("config/tools.toml.unreadable-1") == "[[tool");
    CHECK_THROWS_AS(back_up(shop.settings, stick / "pulled out"), Refusal);
}

TEST_CASE("a backup that is cut short or changed anywhere is refused") {
    const std::string whole = packed({{"machine.toml", "format = 1\n"}, {"tools.toml", ""}});
    CHECK(unpacked(whole).size() == 2);
    for (std::size_t i = 0; i < whole.size(); ++i) {
        std::string changed = whole;
        changed[i] ^= 1;
        CHECK_THROWS_AS(unpacked(changed), Refusal);
        CHECK_THROWS_AS(unpacked(whole.substr(0, i)), Refusal);
    }
}

TEST_CASE("a whole backup with a bad file in it is refused before anything is replaced") {
    const Shop shop;
    shop.set_up();
    const Archive before = shop.files();
    const test::ScratchFolder stick;
    for (const auto& [name, contents] : Archive{{"tools.toml", "[[tool]]\nnumbr = 1\n"},
                                                {"panel.toml", "format = 9\n"},
                                                {"../machine.toml", "format = 1\n"},
                                                {"machines/../machine.toml", "format = 1\n"}}) {
        const auto file =
            stick.write("a", packed({{"machine.toml", "format = 1\n"}, {name, contents}}));
        CHECK_THROWS_WITH(read_backup(shop.settings, file), doctest::Contains(name.c_str()));
    }
    CHECK(shop.files() == before);
}

TEST_CASE("a restore that fails half-way puts back what was there") {
    const Shop shop;
    shop.set_up();
    shop.root.write("config/machines/7", "in the way");
    const Archive before = shop.files();
    const Archive backup{{"machine.toml", "format = 1\n"},
                         {"machines/7/machine.toml", "format = 1\n"}};
    CHECK_THROWS_AS(restore(shop.settings, backup), Refusal);
    CHECK(shop.files() == before);
}

}  // namespace
}  // namespace reticle
