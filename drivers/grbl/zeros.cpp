#include "drivers/grbl/zeros.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/gcode/decimal.hpp"
#include "drivers/common/motion.hpp"

namespace reticle::grbl {
namespace {

/// Whether they differ by no more than three roundings in the last place of a report can explain.
bool alike(Vec3 a, Vec3 b, double unit) {
    return !axes_apart(a, b, unit == 1 ? 0.0021 : 0.00021).any();
}

/// 0 to 5 for "G54" to "G59".
std::optional<int> work_system_named(std::string_view word) {
    if (word.size() != 3 || !word.starts_with("G5") || word[2] < '4' || word[2] > '9') return {};
    return word[2] - '4';
}

}  // namespace

void Zeros::learn(const Feedback& feedback) {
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
        in_further_system_ = value.find("G59.") != std::string::npos;
        for (const std::string_view word : split(value, ' ')) {
            stored_.active = work_system_named(word).value_or(stored_.active);
        }
    }
}

/// One that was put back may read a last place off. Taking that up would let it drift.
Vec3 Zeros::g92(double unit) const {
    return restored_g92_ && alike(*restored_g92_, g92_, unit) ? *restored_g92_ : g92_;
}

Zeros::Passing Zeros::passing(double unit) const {
    return {stored_.active, g92(unit), tool_length_};
}

/// Mere rounding must not look like a new zero, which would withdraw the operator's confirmation.
Offsets Zeros::offsets(double unit) const {
    const Vec3 sum = stored_.stored.at(static_cast<std::size_t>(stored_.active)) + g92(unit) +
                     Vec3{0, 0, tool_length_};
    Offsets result = stored_;
    // In mid-job a report may know better than the last $# and $G.
    result.origin = alike(reported_origin_.value_or(sum), sum, unit) ? sum : *reported_origin_;
    for (Vec3* each : {&result.origin, &result.g28, &result.g30}) *each = *each * unit;
    for (Vec3& each : result.stored) each = each * unit;
    return result;
}

std::vector<std::string> Zeros::lines_to_restore(const Passing& wanted, Vec3 position,
                                                 double unit) {
    std::vector<std::string> lines;
    if (wanted.active != stored_.active || in_further_system_) {
        lines.push_back(fmt::format("G{}", 54 + wanted.active));
    }
    const double tool_length = wanted.tool_length.value_or(tool_length_);
    if (tool_length != tool_length_) {
        gcode::append_word(lines.emplace_back("G21 G43.1"), 'Z', tool_length * unit);
    }
    restored_g92_ = wanted.g92;
    if (wanted.g92 && *wanted.g92 != g92(unit)) {
        // G92 cannot be given an offset, only what the present position is to read.
        const Vec3 origin = stored_.stored.at(static_cast<std::size_t>(wanted.active)) +
                            *wanted.g92 + Vec3{0, 0, tool_length};
        gcode::append_axes(lines.emplace_back("G21 G92"), "XYZ", axes_apart(*wanted.g92, g92_, 0),
                           position - origin * unit);
    }
    return lines;
}

}  // namespace reticle::grbl
