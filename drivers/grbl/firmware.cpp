#include "drivers/grbl/firmware.hpp"

#include "core/base/text.hpp"

namespace reticle::grbl {
namespace {

/// 0 to 5 for "G54" to "G59".
std::optional<int> work_system_named(std::string_view word) {
    if (word.size() != 3 || !word.starts_with("G5") || word[2] < '4' || word[2] > '9') return {};
    return word[2] - '4';
}

}  // namespace

void Firmware::learn(const Feedback& feedback) {
    const auto& [name, value] = feedback;
    const Vec3 position = parse_position(value).value_or(Vec3{});
    if (const auto system = work_system_named(name)) {
        stored_.stored.at(static_cast<std::size_t>(*system)) = position;
    } else if (name == "G28") {
        stored_.g28 = position;
    } else if (name == "G30") {
        stored_.g30 = position;
    } else if (name == "G92") {
        g92_ = position;
    } else if (name == "TLO") {
        tool_length_ = to_number(value).value_or(position.z);
    } else if (name == "GC") {
        for (const std::string_view word : split(value, ' ')) {
            stored_.active = work_system_named(word).value_or(stored_.active);
        }
    } else if (name == "OPT") {
        const std::vector<std::string_view> parts = split(value, ',');
        origin_at_switches_ = parts[0].find('Z') != std::string_view::npos;
        const double blocks = parts.size() > 1 ? to_number(parts[1]).value_or(15) : 15;
        planner_blocks_ = static_cast<std::size_t>(std::clamp(blocks, 4.0, 10'000.0));
    } else if (name == "FIRMWARE" || value.find("FluidNC") != std::string::npos) {
        plain_ = false;
    }
}

double Firmware::setting(int number, double otherwise) const {
    const auto found = settings_.find(number);
    return found == settings_.end() ? otherwise : found->second;
}

bool Firmware::flag(int number, std::size_t bit) const {
    return ((static_cast<unsigned>(std::clamp(setting(number, 0), 0.0, 65535.0)) >> bit) & 1U) != 0;
}

Vec3 Firmware::per_axis(int first, double otherwise) const {
    const auto positive = [&](int number) {
        const double value = setting(number, 0);
        return value > 0 ? value : otherwise;
    };
    return {positive(first), positive(first + 1), positive(first + 2)};
}

Offsets Firmware::offsets() const {
    Offsets result = stored_;
    // A report states the origin only now and then; until one does, add it up from $#.
    const Vec3 active = stored_.stored.at(static_cast<std::size_t>(stored_.active));
    result.origin = reported_origin_.value_or(active + g92_ + Vec3{0, 0, tool_length_});
    for (Vec3* each : {&result.origin, &result.g28, &result.g30}) *each = *each * report_unit();
    for (Vec3& each : result.stored) each = each * report_unit();
    return result;
}

std::optional<Travel> Firmware::travel() const {
    const Vec3 size = per_axis(130, infinity);
    if (!std::isfinite(length(size))) return std::nullopt;

    Travel travel{.limits = {size * -1, {}}};
    travel.clear = travel.limits;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool switch_at_low_end = flag(23, axis);
        if (origin_at_switches_) {  // zero is where homing ends, already clear of the switch
            if (!switch_at_low_end) continue;
            travel.limits.min[axis] = travel.clear.min[axis] = 0;
            travel.limits.max[axis] = travel.clear.max[axis] = size[axis];
        } else if (switch_at_low_end) {
            travel.clear.min[axis] += setting(27, 0);
        } else {
            travel.clear.max[axis] -= setting(27, 0);
        }
    }
    return travel;
}

gcode::MotionLimits Firmware::limits() const {
    return {.rapid = infinity,
            .max_rate = per_axis(110, gcode::MotionLimits{}.rapid),
            .acceleration = per_axis(120, 10),  // GRBL's own default
            .junction_deviation = setting(11, 0.01)};
}

}  // namespace reticle::grbl
