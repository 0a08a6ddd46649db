#include "drivers/marlin/settings.hpp"

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "drivers/common/lines.hpp"

namespace reticle::marlin {
namespace {

struct Known {
    std::string_view key;
    const char* meaning;
};

constexpr std::array known{
    Known{"M92 X", for_tr("X resolution, steps/mm")},
    Known{"M92 Y", for_tr("Y resolution, steps/mm")},
    Known{"M92 Z", for_tr("Z resolution, steps/mm")},
    Known{"M203 X", for_tr("X top speed, mm/s")},
    Known{"M203 Y", for_tr("Y top speed, mm/s")},
    Known{"M203 Z", for_tr("Z top speed, mm/s")},
    Known{"M201 X", for_tr("X acceleration, mm/s²")},
    Known{"M201 Y", for_tr("Y acceleration, mm/s²")},
    Known{"M201 Z", for_tr("Z acceleration, mm/s²")},
    Known{"M204 T", for_tr("Acceleration along the path, mm/s²")},
    Known{"M205 J", for_tr("Junction deviation, mm")},
    Known{"M206 X", for_tr("X home offset, mm")},
    Known{"M206 Y", for_tr("Y home offset, mm")},
    Known{"M206 Z", for_tr("Z home offset, mm")},
};

/// Where a build does not say. To guess too low makes it stutter; too high, slow to pause.
constexpr double modest_speed = 50;
constexpr double modest_acceleration = 100;

}  // namespace

void Settings::learn(std::string_view line) {
    const auto words = words_of(line.substr(0, line.find(';'))).value_or(std::vector<Word>{});
    if (words.empty() || words.front().letter != 'M') return;
    for (const auto& [letter, value] : words) {
        const std::string key = fmt::format("M{:g} {}", words.front().value, letter);
        if (std::ranges::count(known, key, &Known::key) > 0) values_[key] = value;
    }
}

double Settings::positive(const std::string& key, double otherwise) const {
    const auto found = values_.find(key);
    return found != values_.end() && found->second > 0 ? found->second : otherwise;
}

Dynamics Settings::dynamics() const {
    gcode::MotionLimits limits{.rapid = infinity, .junction_deviation = positive("M205 J", 0.01)};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        limits.max_rate[axis] = 60 * positive(fmt::format("M203 {}", "XYZ"[axis]), modest_speed);
        limits.acceleration[axis] =
            positive(fmt::format("M201 {}", "XYZ"[axis]), modest_acceleration);
    }
    return {limits, positive("M204 T", infinity)};
}

std::vector<double> Settings::geometry() const {
    std::vector<double> values;
    for (const auto& [key, value] : values_) {
        if (key.starts_with("M92 ") || key.starts_with("M206 ")) values.push_back(value);
    }
    return values;
}

std::vector<FirmwareSetting> Settings::list() const {
    std::vector<FirmwareSetting> settings;
    for (const auto& [key, meaning] : known) {
        const auto found = values_.find(key);
        if (found == values_.end()) continue;
        settings.push_back(
            {std::string(key), fmt::format("{}", found->second), translated(meaning)});
    }
    return settings;
}

std::string Settings::line_to_change(const std::string& key, const std::string& value) const {
    if (!values_.contains(key))
        throw Refusal(tr("The controller has no setting {}.", printable(key)));
    const std::optional<double> amount = plain_number(value);
    if (!amount) throw Refusal(tr("{} must be a number.", key));
    if (*amount <= 0 && !key.starts_with("M206 ")) throw Refusal(tr("{} must be above zero.", key));
    return key + value;
}

}  // namespace reticle::marlin
