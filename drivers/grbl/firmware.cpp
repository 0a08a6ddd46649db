#include "drivers/grbl/firmware.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"

namespace reticle::grbl {
namespace {

/// A Stop queues behind the lines that are still on their way. These take 22 ms at 115200 baud.
constexpr std::size_t widest_window = 255;

std::string homed_position_key(std::size_t axis) {
    return fmt::format("$/axes/{}/homing/mpos_mm", "xyz"[axis]);
}

std::string first_word(std::string_view text, std::string_view ends) {
    return printable(text.substr(0, text.find_first_of(ends)), 20);
}

}  // namespace

void Firmware::learn(const Feedback& feedback) {
    const auto& [name, value] = feedback;
    if (name == "VER") learn_version(value);
    if (name == "OPT") learn_options(value);
    if (name == "GC") modes_ = value;
    if (name == "FIRMWARE" && value == "grblHAL") flavour_ = Flavour::grblhal;
}

/// A build of grblHAL may pass itself off as Grbl here, so a plain banner undoes nothing.
void Firmware::learn(const Banner& banner) {
    if (banner.text.starts_with("GrblHAL")) flavour_ = Flavour::grblhal;
    learn_version(std::string_view(banner.text).substr(banner.text.find(' ') + 1));
}

/// "1.1h.20190830:", "1.1h ['$' for help]", or either with "FluidNC v4.0.5" after the number.
void Firmware::learn_version(std::string_view text) {
    constexpr std::string_view fluidnc = "FluidNC ";
    if (const std::size_t at = text.find(fluidnc); at != std::string_view::npos) {
        flavour_ = Flavour::fluidnc;
        version_ = first_word(text.substr(at + fluidnc.size()), " :]");
    } else if (flavour_ != Flavour::fluidnc) {
        version_ = first_word(text.substr(0, text.find('.', text.find('.') + 1)), " :");
    }
}

void Firmware::learn_options(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, ',');
    const auto count = [&](std::size_t part, std::size_t otherwise) {
        const double value = part < parts.size() ? to_number(parts[part]).value_or(0) : 0;
        return value >= 4 && value <= 65536 ? static_cast<std::size_t>(value) : otherwise;
    };
    options_ = parts[0];
    // FluidNC does not say. To guess too many only makes the count of finished lines lag.
    planner_blocks_ = count(1, flavour_ == Flavour::fluidnc ? 120 : 15);
    receive_buffer_ = count(2, receive_buffer_);
}

void Firmware::learn_free_bytes(std::size_t bytes) {
    if (flavour_ == Flavour::fluidnc) receive_buffer_ = bytes;
}

std::string Firmware::name() const {
    if (version_.empty()) return "";
    if (flavour_ == Flavour::grbl) return "Grbl " + version_;
    return (flavour_ == Flavour::grblhal ? "grblHAL " : "FluidNC ") + version_;
}

std::vector<std::string> Firmware::further_questions() const {
    if (flavour_ != Flavour::fluidnc) return {};
    return {homed_position_key(0), homed_position_key(1), homed_position_key(2)};
}

Features Firmware::features() const {
    // grblHAL's $10 can take out of its replies what these depend on.
    const auto reports = [this](std::size_t bit) {
        return flavour_ != Flavour::grblhal || settings_.flag(10, bit);
    };
    return {.hold = true,
            .probe = reports(4) && reports(7),
            .feed_override = reports(6),
            .rapid_override = reports(6),
            .spindle_override = reports(6),
            .mist = options_.find('M') != std::string::npos,
            .reversing = flavour_ != Flavour::fluidnc};
}

std::size_t Firmware::window() const {
    return std::clamp<std::size_t>(receive_buffer_, 128, widest_window + 1) - 1;
}

std::size_t Firmware::longest_line() const {
    return flavour_ == Flavour::grbl ? 79 : window() - 1;
}

bool Firmware::in_mode(std::string_view word) const {
    return std::ranges::count(split(modes_, ' '), word) > 0;
}

/// Where homing leaves that axis, clear of its switch, on builds that count the travel from there.
std::optional<double> Firmware::homed_position(std::size_t axis) const {
    if (flavour_ == Flavour::fluidnc) return settings_.named(homed_position_key(axis));
    return options_.find('Z') != std::string::npos ? std::optional(0.0) : std::nullopt;
}

std::optional<Travel> Firmware::travel() const {
    const Vec3 size = settings_.per_axis(130, infinity);
    if (!std::isfinite(length(size))) return std::nullopt;

    Travel travel{.limits = {size * -1, {}}};
    travel.clear = travel.limits;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool switch_at_low_end = settings_.flag(23, axis);
        if (const std::optional<double> home = homed_position(axis)) {
            const double low = switch_at_low_end ? *home : *home - size[axis];
            travel.limits.min[axis] = travel.clear.min[axis] = low;
            travel.limits.max[axis] = travel.clear.max[axis] = low + size[axis];
        } else if (flavour_ == Flavour::fluidnc) {
            return std::nullopt;
        } else if (switch_at_low_end) {
            travel.clear.min[axis] += settings_.number(27, 0);
        } else {
            travel.clear.max[axis] -= settings_.number(27, 0);
        }
    }
    return travel;
}

gcode::MotionLimits Firmware::limits() const {
    return {.rapid = infinity,
            .max_rate = settings_.per_axis(110, gcode::MotionLimits{}.rapid),
            .acceleration = settings_.per_axis(120, 10),  // GRBL's own default
            .junction_deviation = settings_.number(11, 0.01)};
}

}  // namespace reticle::grbl
