#include "core/base/files.hpp"

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "tests/support/files.hpp"

namespace reticle {
namespace fs = std::filesystem;

TEST_CASE("a replacement that is not committed leaves the old file and no litter") {
    const test::ScratchFolder folder;
    const fs::path path = folder.write("profile", "old");
    {
        FileReplacement file(path);
        file.write("half of the n");
        CHECK(read_file(path, 100) == "old");
    }
    CHECK(read_file(path, 100) == "old");
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("replacing through a link keeps the link") {
    const test::ScratchFolder folder;
    fs::create_symlink(folder.write("real", "old"), folder / "link");
    replace_file(folder / "link", "new");
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(read_file(folder / "real", 100) == "new");
}

TEST_CASE("files that cannot be used are refused by name") {
    const test::ScratchFolder folder;
    CHECK_THROWS_WITH_AS(read_file(folder / "absent", 10), doctest::Contains("absent"), Refusal);
    CHECK_THROWS_WITH_AS(read_file(folder.path(), 10), doctest::Contains("directory"), Refusal);
    CHECK_THROWS_WITH_AS(read_file(folder.write("big", "12345"), 4), doctest::Contains("limit"),
                         Refusal);
    CHECK_THROWS_WITH_AS(replace_file(folder / "no/such", ""), doctest::Contains("such"), Refusal);
}

TEST_CASE("setting aside never overwrites an earlier copy, nor makes the same one twice") {
    const test::ScratchFolder folder;
    const fs::path first = set_aside(folder.write("profile", "one"));
    CHECK(set_aside(folder / "profile") == first);
    const fs::path second = set_aside(folder.write("profile", "two"));
    CHECK(read_file(first, 10) == "one");
    CHECK(read_file(second, 10) == "two");
}

TEST_CASE("text from outside") {
    CHECK(printable("a\nb\xC3\x84", 10) == "a?b??");
    CHECK(printable("abcdef", 3) == "abc...");
    CHECK(as_plain_text({"\xFF\xFE\xC4\0\r\0\x3D\xD8\x00\xDE", 10}) == "Ä\n😀");
    CHECK(as_plain_text("Fr\xE4ser") == "Fräser");
    CHECK(as_plain_text("Fräser") == "Fräser");
    CHECK(to_number("-1.5") == -1.5);
    for (const char* bad : {"", "nan", "inf", "1,5", "1x", "1e999"}) CHECK_FALSE(to_number(bad));
    CHECK(clock_time(59.6) == "1:00");
    CHECK(clock_time(7420) == "2:03:40");
}

}  // namespace reticle
