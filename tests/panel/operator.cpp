#include "tests/panel/operator.hpp"

#include <fstream>
#include <thread>

#include <doctest/doctest.h>

#include "core/base/words.hpp"

namespace reticle::test {
namespace {

std::string whole(double pixel) {
    return std::to_string(std::lround(pixel));
}

}  // namespace

Operator::Operator(const ScratchFolder& files, const std::vector<std::string>& arguments,
                   const std::string& size, std::vector<std::string> environment)
    : server_({"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0",
               size + "x24"}) {
    wait_until("an X server", [&] { return server_.out_so_far().ends_with('\n'); });
    display_ = "DISPLAY=:" + std::to_string(std::stoi(server_.out_so_far()));
    environment.insert(environment.end(), {display_, "HOME=" + files.path().string(),
                                           "RETICLE_WIDGET_MAP=" + (scratch_ / "map").string()});
    panel_.emplace(reticle_command(arguments), "", environment);
    wait_for_target(translated("Job"));
}

nlohmann::json Operator::screen() const {
    std::ifstream file(scratch_ / "map");
    return file ? nlohmann::json::parse(file) : nlohmann::json::object();
}

void Operator::wait_until(std::string_view what, const std::function<bool()>& done) const {
    const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    while (!done()) {
        if (std::chrono::steady_clock::now() > give_up) {
            FAIL("Waited in vain for ", what, ". The panel shows ", screen()["texts"].dump(),
                 panel_ ? panel_->err_so_far() : "");
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(30));
    }
}

bool Operator::shows(std::string_view text) const {
    std::string all;  // a wrapped paragraph is drawn a line at a time
    for (const auto& line : screen().value("texts", nlohmann::json::array()))
        all += line.get<std::string>() + " ";
    return all.find(text) != std::string::npos;
}

void Operator::wait_for_text(std::string_view text) const {
    wait_until(text, [&] { return shows(text); });
}

Box2 Operator::wait_for_target(const std::string& id) const {
    nlohmann::json target;
    wait_until(id, [&] {
        target = screen()["targets"][id];
        return target["enabled"] == true;
    });
    const Vec2 corner{target["x"], target["y"]};
    return {corner, corner + Vec2{target["width"], target["height"]}};
}

Vec3 Operator::position() const {
    const std::vector<std::string> texts = screen()["texts"];
    Vec3 shown;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        shown[axis] =
            std::stod(std::ranges::find(texts, std::string(1, "XYZ"[axis]))[2]);  // after "mm"
    }
    return shown;
}

void Operator::xdotool(std::vector<std::string> words) const {
    words.insert(words.begin(), "xdotool");
    REQUIRE(Process(words, "", {display_}).wait().exit_code == 0);
}

void Operator::finger(Vec2 pixel, bool down) const {
    xdotool({"mousemove", whole(pixel.x), whole(pixel.y), down ? "mousedown" : "mouseup", "1"});
}

void Operator::slide(Vec2 pixel) const {
    xdotool({"mousemove", whole(pixel.x), whole(pixel.y)});
}

void Operator::tap_at(Vec2 pixel) const {
    xdotool({"mousemove", whole(pixel.x), whole(pixel.y), "mousedown", "1", "mouseup", "1"});
}

void Operator::tap(const std::string& id) const {
    tap_at(wait_for_target(id).centre());
}

void Operator::hold(const std::string& id, std::string_view until) const {
    const Vec2 at = wait_for_target(id).centre();
    finger(at, true);
    wait_for_text(until);
    finger(at, false);
}

void Operator::tap_text(std::string_view text) const {
    Vec2 at;
    wait_until(text, [&] {
        const nlohmann::json now = screen();
        for (std::size_t i = now["texts"].size(); i-- > 0;) {
            if (!now["texts"][i].get<std::string>().starts_with(text)) continue;
            const std::array<double, 4> ink = now["inks"][i];
            at = Vec2{ink[0] + ink[2], ink[1] + ink[3]} / 2;
            if (ink[1] > now["targets"][translated("STOP")]["height"].get<double>()) return true;
        }
        return false;
    });
    tap_at(at);
}

void Operator::drag(Vec2 from, Vec2 to) const {
    finger(from, true);
    slide((from + to) / 2);
    slide(to);
    finger(to, false);
}

void Operator::type(std::string_view text) const {
    for (const char key : text) tap(std::string(1, key));
}

}  // namespace reticle::test
