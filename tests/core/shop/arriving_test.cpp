// Files that arrive over a share. The tests give the time, so none waits for a file to settle.
#include <fstream>

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "core/shop/inbox.hpp"
#include "core/shop/sticks.hpp"
#include "tests/support/files.hpp"

namespace reticle {
namespace {
namespace fs = std::filesystem;

const std::string program = "G21\nG0 X1 Y1\nM2\n";

bool is_whole_after(const fs::path& file, double seconds) {
    const Stamp stamp = stamp_of(file).value();
    return CopyWatch().is_whole(file, stamp, stamp.changed + seconds);
}

TEST_CASE("a file is whole once it has been left alone for a while") {
    const test::ScratchFolder folder;
    const fs::path file = folder.write("a.nc", program);
    CHECK_FALSE(is_whole_after(file, 1));
    CHECK(is_whole_after(file, 3));
    // A copy sets the old date, often before it has finished.
    fs::last_write_time(file, fs::last_write_time(file) - std::chrono::hours(9));
    CHECK_FALSE(is_whole_after(file, 1));
}

TEST_CASE("a file dated in the future is whole once it has been seen to stay the same") {
    const test::ScratchFolder folder;
    const fs::path file = folder.write("a.nc", program);
    CopyWatch watch;
    CHECK_FALSE(watch.is_whole(file, stamp_of(file).value(), 1000));
    CHECK(watch.is_whole(file, stamp_of(file).value(), 1003));
    folder.write("a.nc", program + program);
    CHECK_FALSE(watch.is_whole(file, stamp_of(file).value(), 1006));
}

TEST_CASE("a stalled copy is not whole: held open, filled with zeros, cut short, or empty") {
    const test::ScratchFolder folder;
    const fs::path held = folder.write("held.nc", program);
    {
        const std::ofstream writer(held, std::ios::app);
        CHECK_FALSE(is_whole_after(held, 999));
        CHECK_THROWS_AS(read_whole_file(held, 999, stamp_of(held)), Refusal);
    }
    CHECK(is_whole_after(held, 999));
    CHECK_FALSE(is_whole_after(folder.write("zeros.nc", program + std::string(500, '\0')), 999));
    CHECK_FALSE(is_whole_after(folder.write("empty.nc", ""), 999));
    CHECK_FALSE(is_whole_after(folder.write("a.nc.crdownload", program), 999));

    const fs::path cut_short = folder.write("short.nc", "G21\nG0 X1 Y1");
    CHECK_FALSE(is_whole_after(cut_short, 30));
    CHECK(is_whole_after(cut_short, 90));
    CHECK(is_whole_after(folder.write("end.nc", "G0 X1\nM30"), 3));
    CHECK(is_whole_after(folder.write("wide.nc", std::string("G\0\0\0\n\0\0\0", 8)), 3));
}

TEST_CASE("a read refuses a file with a hole in it, or one that has gone") {
    const test::ScratchFolder folder;
    const fs::path whole = folder.write("whole.nc", program);
    CHECK(read_whole_file(whole, 9999, stamp_of(whole)) == program);
    const fs::path holed =
        folder.write("holed.nc", std::string(600, '\n') + std::string(512, '\0') + program);
    CHECK_THROWS_WITH(read_whole_file(holed, 9999, stamp_of(holed)),
                      doctest::Contains("still being copied"));
    CHECK_THROWS_WITH(read_whole_file(folder / "gone.nc", 9999), doctest::Contains("no longer"));
}

TEST_CASE("a file that is being replaced since it was listed is not read") {
    const test::ScratchFolder folder;
    const fs::path file = folder.write("a.nc", program);
    const std::optional<Stamp> listed = stamp_of(file);
    folder.write("a.nc", "G21\nG0 X");
    CHECK_THROWS_WITH(read_whole_file(file, 9999, listed), doctest::Contains("still being copied"));
}

TEST_CASE("a folder lists folders first, and no hidden or temporary file") {
    const test::ScratchFolder folder;
    for (const char* name : {"B.nc", "a", ".b.nc.Xy12", "c.nc.part", "~$d.nc"}) {
        folder.write(name, program);
    }
    fs::create_directory(folder / "z");
    std::string names;
    for (const Listed& entry : Lister().folder(folder.path(), 0).entries) {
        names += entry.path.filename().string() + " ";
    }
    CHECK(names == "z a B.nc ");
    CHECK(Lister().folder(folder / "absent", 0).error);
}

TEST_CASE("an arrival is announced once, when it is whole; what was there before is not") {
    const test::ScratchFolder home;
    fs::create_directory(home / "in");
    home.write("in/old.nc", program);
    Arrivals arrivals(home / "in");
    const double later = calendar_seconds() + 1000;
    CHECK(arrivals.look(later).empty());

    const fs::path file = home.write("in/new.nc", "G21\n" + std::string(20, '\0'));
    CHECK(arrivals.look(later).empty());
    home.write("in/new.nc", program);
    CHECK(arrivals.look(later) == std::vector{file});
    CHECK(arrivals.look(later).empty());

    fs::rename(home / "in", home / "away");
    CHECK(arrivals.look(later).empty());
    fs::rename(home / "away", home / "in");
    CHECK(arrivals.look(later).empty());
    home.write("in/new.nc", program + program);
    CHECK(arrivals.look(later) == std::vector{file});
}

TEST_CASE("sticks are told from the system's own disks and from shares") {
    CHECK(sticks_in("/dev/mmcblk0p2 / ext4 rw 0 0\n"
                    "/dev/mmcblk0p1 /boot/firmware vfat rw 0 0\n"
                    "//office/cnc /media/share cifs rw 0 0\n"
                    "/dev/sda1 /media/pi/MY\\040STICK fuseblk rw 0 0\n"
                    "/dev/sdb1 /run/media/pi/B ext4 rw 0 0\n"
                    "/dev/sdc1 /mnt/usb exfat rw 0 0\n") ==
          std::vector<fs::path>{"/media/pi/MY STICK", "/run/media/pi/B", "/mnt/usb"});
}

}  // namespace
}  // namespace reticle
