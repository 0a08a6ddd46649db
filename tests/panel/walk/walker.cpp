#include "tests/panel/walk/walker.hpp"

#include <doctest/doctest.h>

#include "assets/assets.hpp"
#include "core/base/words.hpp"
#include "core/shop/preferences.hpp"
#include "tests/panel/walk/faults.hpp"

namespace reticle::test {
namespace {

std::vector<std::string> speaking(const ScratchFolder& files, const std::string& language) {
    use_catalogue(language == "en" ? "" : asset("translations/" + language + ".mo"));
    write_preferences(files / ".config/reticle/panel.toml",
                      {.language = language, .inches = language == "pt"});
    std::filesystem::create_directories(files / "stick");
    files.write(".mounts", "/dev/sda1 " + (files / "stick").string() + " vfat rw 0 0\n");
    return {"RETICLE_MOUNTS=" + (files / ".mounts").string(),
            "XDG_CONFIG_HOME=" + (files / ".config").string(),
            "XDG_STATE_HOME=" + (files / ".state").string()};
}

}  // namespace

Walker::Walker(const ScratchFolder& files, const std::string& language,
               const std::vector<std::string>& arguments)
    : person_(files, arguments, "1920x1080", speaking(files, language)) {}

/// All that the panel says, without the numbers, which change by themselves.
std::string Walker::wording() const {
    std::string all = person_.screen()["texts"].dump();
    std::erase_if(all, [](char c) {
        return std::string_view("0123456789.-").find(c) != std::string_view::npos;
    });
    return all;
}

void Walker::take(const std::string& step) {
    INFO("Step: ", step);
    if (step.starts_with('#')) {
        const std::string before = wording();
        person_.tap_text(translated(step.substr(1)));
        return person_.wait_until(step, [&] { return wording() != before; });
    }
    const std::string id = person_.screen()["targets"].contains(step) ? step : translated(step);
    const Vec2 at = person_.wait_for_target(id).centre();
    const std::string before = wording();
    person_.tap_at(at);
    person_.wait_until(step, [&] { return wording() != before; });
}

void Walker::visit(const std::vector<std::string>& steps) {
    for (const std::string& step : steps) {
        take(step);
        INFO("After ", step);
        look();
    }
}

void Walker::pass(const std::vector<std::string>& steps) {
    for (const std::string& step : steps) take(step);
}

void Walker::hold(const std::string& button, const std::string& until_button) {
    const Vec2 at = person_.wait_for_target(translated(button)).centre();
    person_.finger(at, true);
    person_.wait_until(until_button, [&] {
        return person_.screen()["targets"].contains(translated(until_button));
    });
    person_.finger(at, false);
    await(until_button);
}

void Walker::await(const std::string& button) {
    person_.wait_for_target(translated(button));
    INFO("At ", button);
    look();
}

void Walker::type(const std::string& text) {
    person_.xdotool({"type", text});
    person_.wait_for_text(text);
}

void Walker::look() {
    // Taking turns in this order, it always changes the size, and so always sees a fresh frame.
    for (const auto& [window, scale] :
         {std::pair{Vec2{1920, 1080}, 1.35}, {Vec2{1280, 800}, 1.0}, {Vec2{1024, 600}, 0.853}}) {
        person_.xdotool({"search", "--name", "^Reticle$", "windowsize",
                         std::to_string(std::lround(window.x)),
                         std::to_string(std::lround(window.y))});
        nlohmann::json map;
        person_.wait_until("the new size", [&, wanted = scale] {
            map = person_.screen();
            return std::abs(map["scale"].get<double>() - wanted) < 0.01;
        });
        for (const std::string& fault :
             layout_faults(map, window, translated("STOP"), translated("Pause"))) {
            if (reported_.insert(fault).second) FAIL_CHECK(window.x, " wide, ", fault);
        }
    }
}

}  // namespace reticle::test
