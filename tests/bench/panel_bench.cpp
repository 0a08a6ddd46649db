// Frame times of the real window under software OpenGL, with a million-line job and 720p video.
// The controller and the camera are served over loopback by this process, on the same cores.
#include <fstream>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>
#include <unistd.h>

#include "core/base/files.hpp"
#include "tests/bench/relief.hpp"
#include "tests/drivers/camera/phone.hpp"
#include "tests/panel/operator.hpp"
#include "tests/shop/served_board.hpp"

namespace reticle::test {
namespace {

using namespace std::chrono_literals;

constexpr auto sample_time = 6s;

void serve_video(Phone& phone, const std::stop_token& stop) {
    cv::Mat picture(720, 1280, CV_8UC3);
    cv::randu(picture, 0, 255);
    cv::GaussianBlur(picture, picture, {}, 1.5);
    std::vector<unsigned char> jpeg;
    cv::imencode(".jpg", picture, jpeg, {cv::IMWRITE_JPEG_QUALITY, 70});
    const std::string part = part_of({jpeg.begin(), jpeg.end()});
    phone.answer();
    phone.send(stream_head);
    for (auto next = std::chrono::steady_clock::now(); !stop.stop_requested(); next += 33ms) {
        std::this_thread::sleep_until(next);
        phone.send(part);
    }
}

std::vector<double> frame_times(const ScratchFolder& files) {
    std::ifstream file(files / "times");
    return {std::istream_iterator<double>(file), {}};
}

void row(
    const ScratchFolder& files, std::string_view name,
    const std::function<void()>& meanwhile = [] { std::this_thread::sleep_for(100ms); }) {
    std::this_thread::sleep_for(1500ms);
    const auto before = std::ssize(frame_times(files));
    for (const auto end = std::chrono::steady_clock::now() + sample_time;
         std::chrono::steady_clock::now() < end;)
        meanwhile();
    std::vector<double> times = frame_times(files);
    times.erase(times.begin(), times.begin() + before);
    std::ranges::sort(times);
    REQUIRE(times.size() > 10);
    fmt::print("| {} | {} | {:.1f} | {:.1f} |\n", name, times.size(), times[times.size() / 2],
               times[times.size() * 95 / 100]);
}

double cpu_seconds(int pid) {
    const std::string stat = read_file(fmt::format("/proc/{}/stat", pid), 9999);
    std::istringstream fields(stat.substr(stat.rfind(')') + 2));
    const std::vector<std::string> words{std::istream_iterator<std::string>(fields), {}};
    return (std::stod(words.at(11)) + std::stod(words.at(12))) /
           static_cast<double>(sysconf(_SC_CLK_TCK));
}

void idle_row(Operator& person, std::string_view name) {
    std::this_thread::sleep_for(4s);
    const double before = cpu_seconds(person.panel().pid());
    std::this_thread::sleep_for(10s);
    fmt::print("Idle with no video, {}: {:.1f} % of a core\n", name,
               (cpu_seconds(person.panel().pid()) - before) * 10);
}

}  // namespace

TEST_CASE("frames") {
    const ScratchFolder files;
    ServedBoard board(ServedBoard::Via::socket);
    Phone phone;
    const std::string profile = fmt::format(
        "format = 1\nport = '{}'\ncamera = '{}'\n[calibration]\nwidth = 1280\nheight = "
        "720\nmm_per_column = [0.03, 0.001]\n"
        "mm_per_row = [0.001, -0.03]\nbarrel = 0.02\noffset = [40, 30]\nlook_height = 0.5\nlag = "
        "0.1\n",
        board.port(), phone.address());
    std::jthread video([&](const std::stop_token& stop) { serve_video(phone, stop); });
    const Operator person(
        files,
        {files.write("relief.nc", relief()), "--profile", files.write("machine.toml", profile)},
        "1280x800", {"RETICLE_FRAME_TIMES=" + (files / "times").string()});
    const auto orbit = [&, turn = 0]() mutable {
        person.slide(person.wait_for_target("View").centre() + direction(0.1 * ++turn) * 120);
        std::this_thread::sleep_for(10ms);
    };
    const auto orbit_row = [&](std::string_view name) {
        person.finger(person.wait_for_target("View").centre(), true);
        row(files, name, orbit);
        person.finger({}, false);
    };

    fmt::print("| View | Frames | Median, ms | 95th percentile, ms |\n|---|---|---|---|\n");
    person.tap("Next: cut");
    person.wait_for_target("Hold to confirm");
    row(files, "At rest, camera with the cut on it");
    person.tap("3D");
    orbit_row("At rest, orbiting");
    person.hold("Hold to confirm", "is not homed");
    person.hold("Hold to accept", "Hold to cut");
    person.hold("Hold to cut", "Cutting");
    row(files, "Cutting, 3D");
    orbit_row("Cutting, orbiting");
    for (const std::string view : {"Table", "Camera"}) {
        person.tap(view);
        row(files, "Cutting, " + view);
    }
    video = {};
}

TEST_CASE("idle") {
    const ScratchFolder files;
    const std::string job = files.write("relief.nc", relief());
    {
        ServedBoard board(ServedBoard::Via::socket);
        Operator person(
            files,
            {job, "--profile",
             files.write("machine.toml", fmt::format("format = 1\nport = '{}'\n", board.port()))});
        person.wait_for_target("Next: cut");
        idle_row(person, "on a controller");
    }
    Operator person(files, {job, "--simulate"});
    person.wait_for_target("Next: cut");
    idle_row(person, "on the simulator");
}

}  // namespace reticle::test
