#include "drivers/grbl/settings.hpp"

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "drivers/common/lines.hpp"

namespace reticle::grbl {
namespace {

/// GRBL itself drops a fraction, and takes a rate of zero, without complaint.
enum class Range { any, whole, positive, not_negative };

struct Meaning {
    const char* text = "";
    Range range = Range::any;
};

Meaning meaning_of(int key) {
    using enum Range;
    static const std::map<int, Meaning> meanings{
        {0, {for_tr("Step pulse, microseconds"), positive}},
        {1, {for_tr("Delay before the motors relax, ms (255: never)"), whole}},
        {2, {for_tr("Inverted step pulses (X 1, Y 2, Z 4)"), whole}},
        {3, {for_tr("Reversed axes (X 1, Y 2, Z 4)"), whole}},
        {4, {for_tr("Inverted motor enable"), whole}},
        {5, {for_tr("Inverted limit switches"), whole}},
        {6, {for_tr("Inverted probe"), whole}},
        {10, {for_tr("What status reports hold"), whole}},
        {11, {for_tr("Junction deviation, mm"), not_negative}},
        {12, {for_tr("Arc tolerance, mm"), positive}},
        {13, {for_tr("Reports in inches (1: on)"), whole}},
        {20, {for_tr("Soft limits (1: on)"), whole}},
        {21, {for_tr("Limit switches halt the machine (1: on)"), whole}},
        {22, {for_tr("Homing (1: on)"), whole}},
        {23, {for_tr("Axes that home to their low end (X 1, Y 2, Z 4)"), whole}},
        {24, {for_tr("Slow homing feed, mm/min"), positive}},
        {25, {for_tr("Fast homing feed, mm/min"), positive}},
        {26, {for_tr("Switch debounce, ms"), whole}},
        {27, {for_tr("Homing pull-off, mm"), not_negative}},
        {30, {for_tr("Highest spindle speed, rpm"), positive}},
        {31, {for_tr("Lowest spindle speed, rpm"), not_negative}},
        {32, {for_tr("Laser mode (1: on)"), whole}},
        {100, {for_tr("X resolution, steps/mm"), positive}},
        {101, {for_tr("Y resolution, steps/mm"), positive}},
        {102, {for_tr("Z resolution, steps/mm"), positive}},
        {110, {for_tr("X top speed, mm/min"), positive}},
        {111, {for_tr("Y top speed, mm/min"), positive}},
        {112, {for_tr("Z top speed, mm/min"), positive}},
        {120, {for_tr("X acceleration, mm/s²"), positive}},
        {121, {for_tr("Y acceleration, mm/s²"), positive}},
        {122, {for_tr("Z acceleration, mm/s²"), positive}},
        {130, {for_tr("X travel, mm"), positive}},
        {131, {for_tr("Y travel, mm"), positive}},
        {132, {for_tr("Z travel, mm"), positive}},
        {398, {for_tr("Moves in the planner"), whole}},
        {481, {for_tr("Time between unasked reports, ms (0: none)"), whole}},
    };
    const auto found = meanings.find(key);
    return found == meanings.end() ? Meaning{} : found->second;
}

std::optional<int> number_in(std::string_view key) {
    const bool numbered = key.size() > 1 && key.size() < 6 && key.starts_with('$') &&
                          key.find_first_not_of("0123456789", 1) == std::string_view::npos;
    return numbered ? std::optional(std::stoi(std::string(key.substr(1)))) : std::nullopt;
}

/// Some builds put a remark after the value.
std::optional<double> amount_in(std::string_view value) {
    return to_number(value.substr(0, value.find(' ')));
}

void require_in_range(const std::string& key, const std::string& value, Range range) {
    const std::optional<double> amount = plain_number(value);
    if (!amount) throw Refusal(tr("{} must be a number.", key));
    if (range == Range::positive && *amount <= 0) throw Refusal(tr("{} must be above zero.", key));
    if (range != Range::any && *amount < 0) throw Refusal(tr("{} may not be negative.", key));
    if (range == Range::whole && *amount != std::floor(*amount)) {
        throw Refusal(tr("{} must be a whole number.", key));
    }
}

}  // namespace

void Settings::learn(const Setting& setting) {
    const std::optional<int> key = number_in(setting.key);
    (key ? numbered_[*key] : named_[lower_case(setting.key)]) = printable(setting.value);
}

double Settings::number(int key, double otherwise) const {
    const auto found = numbered_.find(key);
    return found == numbered_.end() ? otherwise : amount_in(found->second).value_or(otherwise);
}

std::optional<double> Settings::named(const std::string& key) const {
    const auto found = named_.find(key);
    return found == named_.end() ? std::nullopt : amount_in(found->second);
}

unsigned Settings::mask(int key) const {
    return static_cast<unsigned>(std::clamp(number(key, 0), 0.0, 65535.0));
}

Vec3 Settings::per_axis(int first, double otherwise) const {
    const auto positive = [&](int key) { return number(key, 0) > 0 ? number(key, 0) : otherwise; };
    return {positive(first), positive(first + 1), positive(first + 2)};
}

std::vector<double> Settings::geometry() const {
    std::vector<double> values;
    for (const int key : {3, 22, 23, 100, 101, 102, 130, 131, 132})
        values.push_back(number(key, 0));
    return values;
}

std::vector<FirmwareSetting> Settings::list() const {
    std::vector<FirmwareSetting> settings;
    settings.reserve(numbered_.size());
    for (const auto& [key, value] : numbered_) {
        settings.push_back({fmt::format("${}", key), value, translated(meaning_of(key).text)});
    }
    return settings;
}

std::string Settings::line_to_change(const std::string& key, const std::string& value) const {
    const auto found = numbered_.find(number_in(key).value_or(-1));
    if (found == numbered_.end()) {
        throw Refusal(tr("The controller has no setting {}.", printable(key)));
    }
    const Range range = meaning_of(found->first).range;
    const bool holds_text = range == Range::any && !amount_in(found->second);
    if (!holds_text) require_in_range(key, value, range);
    // It would be taken for a comment, and the value stored without it.
    if (value.find_first_of("(;") != std::string::npos) {
        throw Refusal(tr("{} cannot hold a bracket or a semicolon.", key));
    }
    return key + "=" + value;
}

}  // namespace reticle::grbl
