#include "app/shell/probe.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include <nlohmann/json.hpp>

namespace reticle::shell {

Probe::Probe() {
    if (const char* path = std::getenv("RETICLE_FRAME_TIMES")) times_.open(path);
    if (const char* path = std::getenv("RETICLE_WIDGET_MAP")) path_ = path;
    if (const char* delay = std::getenv("RETICLE_FRAME_DELAY"))
        delay_ = std::chrono::milliseconds(std::atoi(delay));
}

void Probe::painted(const ui::Ui& ui, double seconds) {
    if (times_.is_open()) times_ << seconds * 1000 << '\n' << std::flush;
    if (!path_.empty()) write_map(ui);
    std::this_thread::sleep_for(delay_);
}

void Probe::write_map(const ui::Ui& ui) {
    using nlohmann::json;
    const double scale = ui.canvas.scale();
    json map{{"targets", json::object()},
             {"texts", json::array()},
             {"clipped", json::array()},
             {"inks", json::array()},
             {"scale", scale}};
    for (const ui::Target& target : ui.touch.targets()) {
        const ui::Rect& rect = target.rect;
        map["targets"][target.id] = {{"x", rect.x * scale},
                                     {"y", rect.y * scale},
                                     {"width", rect.width * scale},
                                     {"height", rect.height * scale},
                                     {"enabled", target.enabled}};
    }
    for (const auto& [text, clipped, ink] : ui.canvas.texts) {
        map["texts"].push_back(text);
        map["inks"].push_back(
            {ink.min.x * scale, ink.min.y * scale, ink.max.x * scale, ink.max.y * scale});
        if (clipped) map["clipped"].push_back(text);
    }
    std::string text = map.dump(-1, ' ', false, json::error_handler_t::replace);
    if (text == written_) return;
    // Not replace_file(): waiting for the disk would slow the very frames that are under test.
    std::ofstream(path_ + ".new") << text;
    std::filesystem::rename(path_ + ".new", path_);
    written_ = std::move(text);
}

}  // namespace reticle::shell
