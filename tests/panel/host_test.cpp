// The host's own guard, which holds whatever the screens offer.
#include "app/wiring/host.hpp"

#include <cstdlib>

#include <doctest/doctest.h>

#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

void wait_until(const std::function<bool()>& done) {
    const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(120);
    while (!done()) {
        if (std::chrono::steady_clock::now() > give_up) FAIL("Waited in vain.");
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
}

TEST_CASE("no machine is added or switched to while a procedure runs") {
    const ScratchFolder folders;
    setenv("XDG_CONFIG_HOME", (folders / "config").c_str(), 1);
    setenv("XDG_STATE_HOME", (folders / "state").c_str(), 1);
    Host host({.simulate = true});
    wait_until([&] { return host.session() != nullptr; });
    const std::shared_ptr<Session> session = host.session();
    Station& station = session->station();
    Machine& machine = station.machine();
    wait_until([&] { return station.snapshot().program != nullptr; });

    const Vec2 far_corner = machine.snapshot().controller.position.xy() + Vec2{120, 90};
    // Paused, it stays at work for as long as the test needs.
    wait_until([&] {
        const StationSnapshot now = station.snapshot();
        if (now.activity.empty()) station.move_camera_to({machine.loop().now()}, far_corner);
        if (now.machine.controller.state == State::running) machine.pause();
        return now.machine.controller.state == State::paused && !now.activity.empty();
    });

    const std::uint64_t before = station.snapshot().message.number;
    host.add_machine("Laser");
    host.use_machine("");
    wait_until([&] { return station.snapshot().message.number >= before + 2; });
    CHECK(station.snapshot().message.text.starts_with("The machine is at work"));
    CHECK(host.session() == session);
    CHECK(host.machines().size() == 1);
}

}  // namespace
}  // namespace reticle::test
