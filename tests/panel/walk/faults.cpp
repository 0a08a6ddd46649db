#include "tests/panel/walk/faults.hpp"

#include <array>

namespace reticle::test {
namespace {

using Faults = std::vector<std::string>;
using Boxes = std::vector<std::pair<std::string, Box2>>;

constexpr double rounding = 0.6;

bool overlap(const Box2& a, const Box2& b) {
    const Vec2 shared = lowest(a.max, b.max) - highest(a.min, b.min);
    return shared.x > rounding && shared.y > rounding;
}

bool within(const Box2& inner, const Box2& outer) {
    return outer.grown(rounding).contains(inner.min) && outer.grown(rounding).contains(inner.max);
}

bool is_jog_key(const std::string& id) {
    return id.size() <= 8 && id.find_first_of("XYZ") == 0 &&
           (id.ends_with('+') || id.ends_with("−"));
}

void check_targets(const Boxes& targets, Vec2 window, double scale, const std::string& stop,
                   Faults& faults) {
    for (const auto& [id, box] : targets) {
        const bool large = id == stop || (is_jog_key(id) && window.y >= 800);
        if (std::min(box.size().x, box.size().y) < (large ? 96 : 72) * scale - rounding)
            faults.push_back("too small: " + id);
        if (!within(box, {{}, window})) faults.push_back("off the screen: " + id);
        for (const auto& [other, its] : targets) {
            // Buttons do lie on a view.
            if (id < other && id != "View" && other != "View" && overlap(box, its))
                faults.push_back(
                    std::string("targets overlap: ").append(id).append(", ").append(other));
        }
    }
}

void check_texts(const Boxes& texts, const Boxes& targets, Faults& faults) {
    for (std::size_t i = 0; i < texts.size(); ++i) {
        const auto& [text, ink] = texts[i];
        for (std::size_t j = 0; j < i; ++j) {
            if (overlap(ink, texts[j].second))
                faults.push_back(std::string("texts overlap: ")
                                     .append(text)
                                     .append(", ")
                                     .append(texts[j].first));
        }
        for (const auto& [id, box] : targets) {
            if (overlap(ink, box) && !within(ink, box))
                faults.push_back(std::string(text).append(" crosses the edge of ").append(id));
        }
    }
}

void check_uncovered(const std::string& label, const Boxes& texts, const Boxes& targets,
                     Faults& faults) {
    const auto button = std::ranges::find(targets, label, &Boxes::value_type::first);
    if (button == targets.end()) return faults.push_back("missing: " + label);
    for (const Boxes* all : {&texts, &targets}) {
        for (const auto& [name, box] : *all) {
            if (name != label && overlap(box, button->second))
                faults.push_back(std::string(label).append(" is covered by ").append(name));
        }
    }
}

}  // namespace

Faults layout_faults(const nlohmann::json& map, Vec2 window, const std::string& stop,
                     const std::string& pause) {
    Boxes targets;
    for (const auto& [id, target] : map["targets"].items()) {
        const Vec2 corner{target["x"], target["y"]};
        targets.emplace_back(id, Box2{corner, corner + Vec2{target["width"], target["height"]}});
    }
    Boxes texts;
    for (std::size_t i = 0; i < map["texts"].size(); ++i) {
        const std::array<double, 4> ink = map["inks"][i];
        texts.emplace_back(map["texts"][i], Box2{{ink[0], ink[1]}, {ink[2], ink[3]}});
    }

    Faults faults;
    for (const auto& text : map["clipped"]) faults.push_back("clipped: " + text.get<std::string>());
    check_targets(targets, window, map["scale"], stop, faults);
    check_texts(texts, targets, faults);
    for (const std::string& label : {stop, pause}) check_uncovered(label, texts, targets, faults);
    return faults;
}

}  // namespace reticle::test
