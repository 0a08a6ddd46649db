// Locks, down to the ioctl, on a pretend webcam with the habits of real ones.
#include <atomic>
#include <map>
#include <mutex>
#include <thread>

#include <doctest/doctest.h>
#include <linux/videodev2.h>

#include "core/base/refusal.hpp"
#include "drivers/camera/live_camera.hpp"
#include "drivers/camera/locker.hpp"
#include "tests/drivers/camera/phone.hpp"

namespace reticle::test {
namespace {

constexpr std::uint32_t exposure_mode = V4L2_CID_EXPOSURE_AUTO;
constexpr std::uint32_t exposure = V4L2_CID_EXPOSURE_ABSOLUTE;
constexpr std::uint32_t white_mode = V4L2_CID_AUTO_WHITE_BALANCE;
constexpr std::uint32_t white = V4L2_CID_WHITE_BALANCE_TEMPERATURE;
constexpr std::uint32_t focus_mode = V4L2_CID_FOCUS_AUTO;
constexpr std::uint32_t focus = V4L2_CID_FOCUS_ABSOLUTE;
constexpr Locks all{true, true, true};

using Settings = std::map<std::uint32_t, int>;

struct Webcam {
    static inline const Settings at_power_on{{exposure_mode, V4L2_EXPOSURE_APERTURE_PRIORITY},
                                             {exposure, 20},
                                             {V4L2_CID_GAIN, 0},
                                             {white_mode, 1},
                                             {white, 2800},
                                             {focus_mode, 1},
                                             {focus, 0}};

    Settings manual = at_power_on;  ///< what it jumps to when an automatic goes off
    Settings chosen{{exposure, 300}, {V4L2_CID_GAIN, 64}, {white, 4600}, {focus, 35}};
    bool hides_exposure = false;  ///< it reports the manual value, whichever is in use
    std::optional<std::uint32_t> ignores;
    bool plugged_in = true;
    int calls = 0;

    bool steered(std::uint32_t id) const {
        if (id == exposure || id == V4L2_CID_GAIN)
            return manual.at(exposure_mode) != V4L2_EXPOSURE_MANUAL;
        return (id == white && manual.at(white_mode) != 0) ||
               (id == focus && manual.at(focus_mode) != 0);
    }
    int in_use(std::uint32_t id) const { return (steered(id) ? chosen : manual).at(id); }
    bool all_automatic() const { return steered(exposure) && steered(white) && steered(focus); }

    cv::Mat picture() const {
        return {4, 4, CV_8UC3, cv::Scalar::all(120.0 * in_use(exposure) / chosen.at(exposure))};
    }

    /// An errno, or 0.
    int answer(unsigned long request, v4l2_control& control) {
        if (++calls % 7 == 0) return EINTR;
        if (!plugged_in) return ENODEV;
        if (!manual.contains(control.id)) return EINVAL;
        if (request == VIDIOC_G_CTRL) {
            const bool hidden = hides_exposure && control.id == exposure;
            control.value = hidden ? manual.at(exposure) : in_use(control.id);
            return 0;
        }
        if (request != VIDIOC_S_CTRL) return ENOTTY;
        if (steered(control.id)) return EACCES;
        if (control.id == focus) control.value = std::min(control.value, 250) / 5 * 5;
        if (control.id != ignores) manual[control.id] = control.value;
        return 0;
    }

    int ioctl(unsigned long request, void* argument) {
        errno = answer(request, *static_cast<v4l2_control*>(argument));
        return errno == 0 ? 0 : -1;
    }
};

struct Desk {
    Webcam webcam;
    camera::Controls controls{std::bind_front(&Webcam::ioctl, &webcam)};
    camera::Locker locker;
    camera::Wishes wishes{.locked = true};
    Seconds now = 0;

    camera::Held after(Seconds wait) {
        camera::Held held;
        for (const Seconds end = now + wait; now < end; now += 0.1) {
            held = locker.follow(controls, wishes, webcam.picture(), now);
        }
        return held;
    }
};

TEST_CASE_FIXTURE(Desk, "automatics are frozen where they settle, and freed again") {
    for (const int hunting : {10, 80, 50, 40}) {
        webcam.chosen[focus] = hunting;
        CHECK(after(0.5).locks == Locks{});
        CHECK(webcam.all_automatic());
    }
    const camera::Held held = after(1.5);
    CHECK(held.locks == all);
    CHECK(held.focus == 40);
    for (const auto& [id, value] : webcam.chosen) {
        CHECK_FALSE(webcam.steered(id));
        CHECK(webcam.in_use(id) == value);
    }
    const int calls = webcam.calls;
    after(5);
    CHECK(webcam.calls == calls);

    wishes = {.unlockings = 1};
    CHECK(after(0.1).locks == Locks{});
    CHECK(webcam.all_automatic());
    CHECK(webcam.manual[exposure_mode] == V4L2_EXPOSURE_APERTURE_PRIORITY);
}

TEST_CASE_FIXTURE(Desk, "a camera that never settles is frozen all the same") {
    for (int i = 0; i < 25; ++i) {
        webcam.chosen[white] += 10;
        after(0.2);
    }
    CHECK(after(0.1).locks == all);
}

TEST_CASE_FIXTURE(Desk, "unlocking and locking between two pictures takes new values") {
    after(2);
    webcam.chosen[exposure] = 150;
    ++wishes.unlockings;
    CHECK(after(2).locks == all);
    CHECK(webcam.in_use(exposure) == 150);
}

TEST_CASE_FIXTURE(Desk, "only what took hold is reported") {
    SUBCASE("a fixed lens") {
        std::erase_if(webcam.manual,
                      [](auto entry) { return entry.first == focus || entry.first == focus_mode; });
        wishes.focus = 30;
        CHECK(after(2).locks == Locks{true, true, false});
        CHECK_FALSE(after(0.1).focus);
    }
    SUBCASE("a switch that is accepted, and does nothing") {
        webcam.ignores = white_mode;
        CHECK(after(2).locks == Locks{true, false, true});
    }
    SUBCASE("an exposure that would leave the picture dark") {
        webcam.hides_exposure = true;
        for (int i = 0; i < 80; ++i) CHECK_FALSE(after(0.1).locks.exposure);
        CHECK(after(0.1).locks == Locks{false, true, true});
        CHECK(webcam.steered(exposure));
    }
}

TEST_CASE_FIXTURE(Desk, "a stored focus is set at once, and reported as the camera took it") {
    wishes = {.focus = 120};
    CHECK(after(0.1).locks == Locks{.focus = true});
    wishes.locked = true;
    CHECK(after(2).focus == 120);
    CHECK(webcam.in_use(focus) == 120);
    wishes.focus = 999;
    CHECK(after(0.1).focus == 250);
}

TEST_CASE_FIXTURE(Desk, "a camera that was set by hand is left as it was set") {
    webcam.manual[focus_mode] = 0;
    webcam.manual[focus] = 70;
    wishes.focus = 120;
    after(2);
    locker.leave(controls);
    CHECK(webcam.in_use(focus) == 70);
    CHECK(webcam.steered(exposure));
}

TEST_CASE_FIXTURE(Desk, "a camera that was out of reach, but kept its power, is still freed") {
    after(2);
    webcam.plugged_in = false;
    locker.leave(controls);
    webcam.plugged_in = true;
    CHECK(after(0.1).locks == all);
    locker.leave(controls);
    CHECK(webcam.all_automatic());
}

/// A webcam that a capture thread shares. Each picture takes 0.1 s of its clock.
struct Socket final : Clock {
    std::mutex mutex;
    Webcam webcam;
    std::atomic<Seconds> time = 0;

    Seconds now() const override { return time; }
    auto with(const auto& use) {
        const std::lock_guard lock(mutex);
        return use(webcam);
    }
};

class WebcamFeed final : public camera::Feed {
public:
    explicit WebcamFeed(std::shared_ptr<Socket> socket) : socket_(std::move(socket)) {}

    cv::Mat next() override {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        socket_->time = socket_->time + 0.1;
        return socket_->with([](Webcam& webcam) {
            if (!webcam.plugged_in) throw Refusal("Unplugged.");
            return webcam.picture();
        });
    }
    const camera::Controls* controls() const override { return &controls_; }

private:
    std::shared_ptr<Socket> socket_;
    camera::Controls controls_{[this](unsigned long request, void* argument) {
        return socket_->with([&](Webcam& webcam) { return webcam.ioctl(request, argument); });
    }};
};

TEST_CASE(
    "a live camera comes back from a replugging at the same values, and is freed on closing") {
    const auto socket = std::make_shared<Socket>();
    auto live =
        camera::keep_live([socket] { return std::make_unique<WebcamFeed>(socket); }, *socket);
    live->lock(true);
    REQUIRE(soon([&] { return live->locks() == all; }));
    CHECK(live->focus() == 35);

    socket->with([](Webcam& webcam) { webcam.plugged_in = false; });
    REQUIRE(soon([&] { return live->locks() == Locks{}; }));
    socket->with([](Webcam& webcam) {
        webcam = {};
        webcam.chosen[focus] = 90;
        webcam.chosen[exposure] = 280;
    });
    REQUIRE(soon([&] { return live->locks() == all; }));
    CHECK(live->focus() == 35);
    CHECK(socket->with([](Webcam& webcam) { return webcam.in_use(exposure); }) == 300);

    live->lock(false);
    CHECK(live->locks() == Locks{});
    live->hold_focus(60);
    CHECK(soon([&] { return live->focus() == 60; }));
    live.reset();
    CHECK(soon([&] { return socket->with(std::mem_fn(&Webcam::all_automatic)); }));
}

}  // namespace
}  // namespace reticle::test
