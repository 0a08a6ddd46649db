// What the cameras cannot see is never a slip, and never all well.
#include "core/procedures/watching/calibration.hpp"
#include "tests/core/watch/watched.hpp"

namespace reticle::test {
namespace {

using Phase = JobProgress::Phase;
using Watching = watch::Report::State;

struct Mishap {
    std::string_view why;
    std::function<void(Watched&)> happen;
};

const std::array<Mishap, 5> mishaps{
    {{"XY camera cannot see the target", [](Watched& b) { b.eyes.cameras[0]->hidden = true; }},
     {"Z camera gives no picture", [](Watched& b) { b.eyes.cameras[1]->plugged_in = false; }},
     {"XY camera has been moved", [](Watched& b) { b.eyes.cameras[0]->bump(0.05); }},
     {"Z camera has been moved", [](Watched& b) { b.eyes.cameras[1]->bump(0.1); }},
     {"been moved", [](Watched& b) { b.eyes.cameras[0]->bump(3); }}}};

}  // namespace

TEST_CASE("a hidden target and a lost or bumped camera are not watching, and the job may go on") {
    for (const Mishap& mishap : mishaps) {
        INFO(mishap.why);
        Watched bench(OnSlip::correct);
        bench.cut(course);
        bench.watch(3);
        mishap.happen(bench);
        bench.watch(2);
        CHECK(bench.report().state == Watching::not_watching);
        CHECK_MESSAGE(holds(bench.report().why, mishap.why), bench.report().why);
        CHECK(bench.finish().phase == Phase::done);
        CHECK(bench.report().slips.empty());
        CHECK(bench.report().needless_holds == 0);
        CHECK(bench.report().unwatched > 4);
    }
}

TEST_CASE("a picture that has frozen is no slip") {
    struct Stuck : Camera {
        std::optional<Frame> latest() override {
            std::optional<Frame> frame = live->latest();
            if (frame && !stuck) last = frame->picture.clone();
            if (frame) frame->picture = last;
            return frame;
        }
        std::string trouble() const override { return ""; }
        std::shared_ptr<Camera> live;
        cv::Mat last;
        bool stuck = false;
    };
    Watched bench(OnSlip::correct);
    const auto camera = std::make_shared<Stuck>();
    camera->live = bench.eyes.cameras[0];
    bench.supervisor.emplace(bench.machine, bench.setup, Watchers{camera, bench.eyes.cameras[1]});
    bench.watch(1);
    bench.cut("G1 X100 Y100 Z0 F600\nX115 F200\n");
    bench.watch(2);
    camera->stuck = true;
    CHECK(bench.finish().phase == Phase::done);
    CHECK(bench.report().slips.empty());
    CHECK(holds(bench.report().why, "frozen"));
}

TEST_CASE("short cuts between high retracts add up, when the camera is dead") {
    Watched bench(OnSlip::correct, [](WatchSetup& setup) { setup.cuts_unwatched = false; });
    mishaps[1].happen(bench);
    std::string holes;
    for (int i = 0; i < 8; ++i) holes += "G0 X100 Y100 Z20\nZ1\nG1 Z-1 F240\n";
    CHECK(bench.cut_slipping(holes, {}).phase == Phase::cutting);
}

TEST_CASE("the profile can have an unwatched job held") {
    Watched bench(OnSlip::correct, [](WatchSetup& setup) { setup.cuts_unwatched = false; });
    bench.cut(course);
    bench.watch(3);
    mishaps[0].happen(bench);
    bench.watch(3);
    CHECK(bench.status().state == State::paused);
    CHECK(holds(bench.report().question.value().text, "not being watched"));
    bench.answer(watch::Answer::go_on);
    CHECK(bench.finish().phase == Phase::done);
}

TEST_CASE("a slip while the target is hidden is caught when it shows, and all of it is cut again") {
    Watched bench(OnSlip::redo);
    bench.orders = arrange_slips(bench, {{{0, 0.4, 0}, 5}});
    bench.eyes.cameras[0]->show_gauge(20);
    bench.watch(11);
    bench.cut(course);
    bench.watch_until([&] { return bench.tool().x < 71; });
    bench.watch_until([&] { return bench.tool().x > 80; });
    for (const auto& camera : bench.eyes.cameras) camera->hidden = true;
    bench.watch(3);
    CHECK(bench.report().slips.empty());
    for (const auto& camera : bench.eyes.cameras) camera->hidden = false;
    bench.watch_until([&] { return !bench.report().slips.empty(); });
    bench.watch_until([&] { return bench.tool().z > 5; });
    bench.watch_until([&] { return bench.tool().z < -0.9; });
    CHECK(length(bench.tool().xy() - Vec2{78, 80}) < 6);
    CHECK(off_course(bench.tool().xy()) < 0.03);
}

TEST_CASE("a dot that is stuck on while the target is hidden does not keep its place") {
    Watched bench(OnSlip::correct);
    bench.eyes.cameras[0]->hidden = true;
    bench.eyes.cameras[0]->show_gauge(20);
    bench.watch(2);
    bench.eyes.cameras[0]->hidden = false;
    bench.watch(2);
    bench.watch_until([&] { return bench.report().targets[0].has_value(); });
    CHECK(length(*bench.report().targets[0] -
                 bench.eyes.cameras[0]->true_target_pixel(bench.tool())) < 1);
}

TEST_CASE("outside its field the watch says so, and holds only a cut there") {
    Watched bench(OnSlip::correct, [](WatchSetup& setup) { setup.cuts_unwatched = false; });
    bench.cut("G0 X100 Y100 Z60\nG4 P4\nG0 X100 Y100 Z2\nG1 X260 F1200\n");
    bench.watch(4);
    CHECK(holds(bench.report().why, "outside the field"));
    CHECK(bench.finish().phase == Phase::cutting);
    CHECK(bench.tool().x > 140);
}

TEST_CASE("a machine that is not homed is watched once it has rested in view") {
    sim::Design design;
    design.build.start = {90, 110, 2};
    design.memory.settings[20] = design.memory.settings[22] = 0;
    Bench bench(design);
    SimulatedWatch eyes(bench, field, false, 1);
    WatchSetup setup = Watched::calibrated();
    setup.on_slip = OnSlip::correct;
    Supervisor supervisor(bench.machine, setup, eyes.watchers());
    eyes.wait(supervisor, 3);
    const auto orders = arrange_slips(bench, {{{0, 0.3, 0}, 2}});
    bench.machine.await(bench.machine.set_zero(all_axes));
    eyes.wait(supervisor, 1);
    bench.cut("G1 X0 Y0 Z1 F1200\nX40\nZ2\n");
    CHECK(eyes.see_job_through(supervisor).phase == Phase::done);
    CHECK(supervisor.report().slips.size() == 1);
    CHECK(length(bench.tool() - Vec3{130, 110, 4}) < 0.03);
}

TEST_CASE("calibrating refuses before it moves, if the field or the cameras will not do") {
    Watched bench(OnSlip::stop);
    const auto refusal = [&](const WatchSetup& setup, Vec3 size) {
        return refusal_of([&] {
            Hands hands(bench.machine, bench.press());
            calibrate_watch(hands, setup, bench.eyes.watchers(), size);
        });
    };
    const Vec3 start = bench.tool();
    CHECK(holds(refusal(bench.setup, {500, 80, 10}), "travel"));
    CHECK(holds(refusal({}, {80, 80, 10}), "Tap the target"));
    bench.eyes.cameras[1]->hidden = true;
    CHECK(holds(refusal(bench.setup, {20, 20, 2}), "cannot see the target"));
    const Vec2 clamp = bench.status().position.xy() + Vec2{30, 30};
    bench.machine.await(bench.machine.set_keep_outs({{Box2{clamp, clamp}.grown(4)}}));
    CHECK(holds(refusal(bench.setup, {80, 80, 10}), "clamp"));
    CHECK(bench.tool() == start);
}

}  // namespace reticle::test
