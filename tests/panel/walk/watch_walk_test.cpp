// The watch for lost steps: its set-up, and a slip that is asked about and corrected.
#include <doctest/doctest.h>

#include "core/base/files.hpp"
#include "core/base/words.hpp"
#include "tests/panel/walk/walker.hpp"

namespace reticle::test {
namespace {

/// In the middle of the simulated cameras' field. It waits, so that a slow machine misses nothing.
constexpr auto program =
    "G21 G90\nG0 Z4\nG0 X240 Y180\nM3 S9000\nG1 Z-1 F600\nG1 X250\nM0\nG1 X280 F600\nG0 Z4\nM5\n";

void setting_up(Walker& walker) {
    walker.pass({"Setup", "Cameras"});
    walker.visit({"#Watching for lost steps", "Drift mark…"});
    walker.pass({"Back"});
    walker.visit({"Choose the XY camera"});
    walker.pass({"Back", "Simulate…", "#Set up the watch for me"});
    walker.await("Done");
    walker.visit({"Settings…", "On a slip"});
    walker.pass({"Back", "Done"});
    walker.visit({"Check-up…", "Gauge…"});
    walker.pass({"Back", "Back"});
    walker.visit({"More…", "Tap a fixed point again"});
    walker.pass({"Back", "More…"});
    walker.visit({"Run the grid again", "Size…"});
    walker.pass({"Back", "Back", "Cut"});
    walker.await("Watch");
}

void slipping(Walker& walker, const ScratchFolder& files) {
    const Operator& person = walker.person();
    walker.hold("Hold to confirm", "Hold to cut");
    walker.hold("Hold to cut", "Hold to resume");
    walker.visit({"Watch"});
    walker.pass({"Simulate…", "#Hide the target"});
    person.wait_for_text("Not watching");
    walker.look();
    walker.pass({"Simulate…", "#Hide the target"});
    person.wait_for_text("Watching");

    walker.pass({"Simulate…", "#Lose 0.3 mm in X", "Job"});
    walker.hold("Hold to resume", "Hold: correct and go on");
    CHECK(person.shows("off its path"));
    person.hold("Hold: correct and go on", "Corrected");
    walker.pass({"Cut"});
    // A job that was held right at its pause comes back to before it.
    person.wait_until("the end or the pause",
                      [&] { return person.shows("Next sheet") || person.shows("Hold to resume"); });
    if (!person.shows("Next sheet")) person.hold("Hold to resume", "Cutting");
    walker.await("Next sheet");
    CHECK(person.shows("1 slip"));
    CHECK(person.shows("until you home the machine"));

    walker.visit({"Slips and log…"});
    walker.pass({"#Copy the log…", "#USB stick"});
    person.wait_for_text("Saved as");
    const std::filesystem::directory_iterator copy(files / "stick");
    CHECK(read_file(copy->path(), 1'000'000).find(",corrected") != std::string::npos);
}

}  // namespace

TEST_CASE("2: watching for lost steps, in each language") {
    for (const std::string language : {"en", "es", "pt"}) {
        CAPTURE(language);
        const ScratchFolder files;
        Walker walker(files, language,
                      {files.write("slot.nc", program), "--simulate", "--window", "1024x600"});
        walker.person().wait_for_target(translated("Next: cut"));
        setting_up(walker);
        if (language == "en") slipping(walker, files);
    }
}

}  // namespace reticle::test
