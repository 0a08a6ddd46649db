// Whole cameras, over real sockets. The clock is turned by hand, so a busy machine changes nothing.
#include "drivers/camera/cameras.hpp"

#include <atomic>
#include <future>

#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "drivers/camera/live_camera.hpp"
#include "drivers/camera/usb.hpp"
#include "tests/drivers/camera/phone.hpp"

namespace reticle::test {
namespace {

struct HandClock final : Clock {
    std::atomic<Seconds> time = 100;
    Seconds now() const override { return time; }
};

bool soon_says(const Camera& camera, const std::string& words) {
    return soon([&] { return camera.trouble().find(words) != std::string::npos; });
}

struct Rig {
    HandClock clock;
    Phone phone;
    std::unique_ptr<Camera> camera = open_camera(phone.address(), clock);

    bool soon_shows(int level) const {
        return soon([&] {
            const std::optional<Frame> frame = camera->latest();
            return frame && frame->picture.at<cv::Vec3b>(0, 0)[0] == level;
        });
    }

    Frame go_live(int level) {
        phone.answer();
        phone.send(stream_head + part_of(jpeg_of(level)));
        REQUIRE(soon_shows(level));
        return *camera->latest();
    }
};

TEST_CASE_FIXTURE(Rig, "a stream gives its newest picture, with its time") {
    CHECK(!camera->latest());
    CHECK(soon_says(*camera, "Connecting"));
    const Frame first = go_live(10);
    CHECK(first.arrived == 100);
    CHECK(first.picture.type() == CV_8UC3);
    CHECK(camera->trouble().empty());

    clock.time = 100.1;
    phone.send(part_of(jpeg_of(20)) + part_of(jpeg_of(30, {640, 480}), false));
    REQUIRE(soon_shows(30));
    CHECK(camera->latest()->arrived == 100.1);
    CHECK(camera->latest()->number > first.number);
    CHECK(first.picture.at<cv::Vec3b>(0, 0)[0] == 10);
}

TEST_CASE_FIXTURE(Rig, "a camera that hangs up says so at once, and comes back") {
    const Frame before = go_live(10);
    phone.hang_up();
    CHECK(soon_says(*camera, "hung up"));
    CHECK(!camera->latest());
    CHECK(go_live(20).number > before.number);
    CHECK(camera->trouble().empty());
}

TEST_CASE_FIXTURE(Rig, "a stalled camera gives no stale picture, and is called again") {
    go_live(10);
    clock.time = 101.1;
    CHECK(!camera->latest());
    CHECK(camera->trouble().find("stopped sending") != std::string::npos);
    clock.time = 102.1;
    CHECK(go_live(20).arrived == 102.1);
}

TEST_CASE_FIXTURE(Rig, "a server that never sends a picture is given up") {
    phone.answer();
    phone.send(stream_head + "no picture");
    CHECK(soon([&] {
        clock.time = clock.time + 1;
        return camera->trouble().find("sends no picture") != std::string::npos;
    }));
}

TEST_CASE_FIXTURE(Rig, "a picture that cannot be decoded is passed over") {
    const Frame before = go_live(10);
    phone.send(part_of("\xFF\xD8\xFF\xD9"));
    phone.send(part_of(jpeg_of(20)));
    REQUIRE(soon_shows(20));
    CHECK(camera->latest()->number == before.number + 1);
}

TEST_CASE("a password is sent, and never shown") {
    const HandClock clock;
    Phone phone;
    const auto camera = open_camera(phone.address("Aladdin:open%20sesame@"), clock);
    const std::string request = phone.answer();
    CHECK(request.starts_with("GET /video HTTP/1.1\r\n"));
    CHECK(request.find("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==\r\n") != std::string::npos);
    phone.hang_up();
    CHECK(soon_says(*camera, "hung up"));
    CHECK(camera->trouble().find("sesame") == std::string::npos);
}

TEST_CASE("a phone whose app has closed cannot be reached") {
    const HandClock clock;
    const std::string closed = Phone().address();
    CHECK(soon_says(*open_camera(closed, clock), "Cannot reach"));
}

TEST_CASE("closing a camera does not wait for a device that hangs") {
    std::promise<void> entered;
    std::promise<void> released;
    const auto hang = [&entered,
                       release = released.get_future().share()]() -> std::unique_ptr<camera::Feed> {
        entered.set_value();
        release.wait();
        throw Refusal("Too late.");
    };
    {
        const HandClock clock;
        const auto camera = camera::keep_live(hang, clock);
        entered.get_future().wait();
    }
    released.set_value();
}

TEST_CASE("a device that is absent, or no camera, says so") {
    const HandClock clock;
    CHECK(soon_says(*open_camera("9999", clock), "No camera is plugged in at /dev/video9999"));
    CHECK(soon_says(*open_camera("/dev/null", clock), "not a camera"));
    for (const CameraChoice& choice : list_cameras()) CHECK(choice.address.starts_with("/dev/"));
}

TEST_CASE("two cameras are open at once, and one outlives the other") {
    Rig head;
    Rig overhead;
    head.go_live(10);
    overhead.go_live(20);
    CHECK(head.soon_shows(10));
    head.camera.reset();
    overhead.phone.send(part_of(jpeg_of(30, {1280, 720})));
    REQUIRE(overhead.soon_shows(30));
    CHECK(overhead.camera->latest()->picture.size() == cv::Size(1280, 720));
}

TEST_CASE("a USB camera's address may carry a size") {
    CHECK(camera::parse_usb_address("2")->size == cv::Size(640, 480));
    CHECK(camera::parse_usb_address("2:1280x720")->size == cv::Size(1280, 720));
    CHECK(camera::parse_usb_address("2:1280x720")->device == "/dev/video2");
    CHECK(camera::parse_usb_address("/dev/v4l/by-path/usb-0:2:1.0")->device ==
          "/dev/v4l/by-path/usb-0:2:1.0");
    CHECK(with_picture_size("0:640x480", {1280, 720}) == "/dev/video0:1280x720");
    CHECK(with_picture_size("http://me:1x1@phone/video", {1280, 720}) ==
          "http://me:1x1@phone/video");
}

TEST_CASE("an address of neither form is refused") {
    const HandClock clock;
    for (const char* address : {"", "webcam", "-1", "film.mp4", "rtsp://phone/1", "http://",
                                "0:big", "0:0x480", ":640x480"}) {
        CHECK_THROWS_AS(open_camera(address, clock), Refusal);
    }
}

}  // namespace
}  // namespace reticle::test
