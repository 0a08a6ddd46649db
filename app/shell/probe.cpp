#include "app/shell/probe.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <nlohmann/json.hpp>

namespace reticle::shell {

Probe::Probe() {
    if (const char* path = std::getenv("RETICLE_FRAME_TIMES")) times_.open(path);
    if (const char* path = std::getenv("RETICLE_WIDGET_MAP")) path_ = path;
}

void Probe::painted(const ui::Ui& ui, double seconds) {
    if (times_.is_open()) times_ << seconds * 1000 << '\n' << std::flush;
    if (!path_.empty()) write_map(ui);
}

void Probe::write_map(const ui::Ui& ui) {
    using nlohmann::json;
    const double scale = ui.canvas.scale();
    json map{{"targets", json::object()}, {"texts", json::array()}, {"clipped", json::array()}};
    for (const auto& [id, rect, enabled] : ui.touch.targets()) {
        map["targets"][id] = {{"x", rect.x * scale},
                              {"y", rect.y * scale},
                              {"width", rect.width * scale},
                              {"height", rect.height * scale},
                              {"enabled", enabled}};
    }
    for (const auto& [text, clipped] : ui.canvas.texts) {
        map["texts"].push_back(text);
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
