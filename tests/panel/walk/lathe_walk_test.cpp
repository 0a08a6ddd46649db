// The panel as a lathe's, in three sizes and three languages.
#include <doctest/doctest.h>

#include "core/base/words.hpp"
#include "tests/panel/walk/walker.hpp"

namespace reticle::test {
namespace {

constexpr std::string_view two_tools =
    "G21 G7 T1 M6\nM3 S900\nG0 X18 Z2\nG1 Z-8 F2000\nG0 X50\nZ25\nT4 M6\nG0 X20 Z-6\nG1 X14\nG0 "
    "X50\n";

void cut(Walker& walker) {
    walker.pass({"Cut"});
    walker.hold("Hold to confirm", "Hold to cut");
    walker.hold("Hold to cut", "Hold to go on");
    walker.look();
    walker.hold("Hold to go on", "Next part");
    walker.look();
}

}  // namespace

TEST_CASE("2: a lathe's screens, and a job with two tools, in each language") {
    for (const char* language : {"en", "es", "pt"}) {
        CAPTURE(language);
        const ScratchFolder files;
        files.write("two.nc", std::string(two_tools));
        Walker walker(files, language,
                      {"--simulate", "--lathe", "--window", "1024x600", files / "two.nc"});
        walker.person().wait_for_text("two.nc");
        walker.visit({"Path", "Jog"});
        const nlohmann::json targets = walker.person().screen()["targets"];
        CHECK(targets.contains("X in"));
        CHECK(!targets.contains("Y+"));
        CHECK(!targets.contains(translated("Align")));
        walker.visit({"Setup", "Tools"});
        cut(walker);
    }
}

}  // namespace reticle::test
