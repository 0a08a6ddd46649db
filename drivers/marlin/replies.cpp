#include "drivers/marlin/replies.hpp"

#include <optional>

#include "core/base/text.hpp"

namespace reticle::marlin {
namespace {

/// What follows `mark`, without leading blanks.
std::optional<std::string_view> after(std::string_view line, std::string_view mark) {
    const std::size_t at = line.find(mark);
    if (at == std::string_view::npos) return std::nullopt;
    line.remove_prefix(at + mark.size());
    return line.substr(std::min(line.find_first_not_of(' '), line.size()));
}

/// "X:1.00 Y:2.00 Z:3.00", with or without the colons. What comes after is ignored.
std::optional<Vec3> parse_point(std::string_view text) {
    const std::vector<std::string_view> words = split(text, ' ');
    Vec3 point;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (axis >= words.size() || !words[axis].starts_with("XYZ"[axis])) return std::nullopt;
        const std::string_view number = words[axis].substr(1);
        const std::optional<double> value =
            to_number(number.substr(number.starts_with(':') ? 1 : 0));
        if (!value || std::abs(*value) > 1e7) return std::nullopt;
        point[axis] = *value;
    }
    return point;
}

/// Makers put words of their own between the name and the build date.
std::string short_name(std::string_view text) {
    return printable(text.substr(0, std::min(text.find(" ("), text.find(" SOURCE_CODE_URL"))), 40);
}

}  // namespace

Reply parse_reply(std::string_view line) {
    if (line == "ok" || line.starts_with("ok ")) return Ok{};
    if (line.starts_with("Resend:")) {
        const double number = to_number(*after(line, ":")).value_or(-1);
        return Resend{std::lround(std::clamp(number, -1.0, 2e9))};
    }
    if (after(line, "busy: ")) return Busy{};
    // A boot loader, or a reset in mid-reply, leaves rubbish in front.
    if (line.ends_with("start") && !line.ends_with(" start") && !line.ends_with("estart"))
        return Started{};
    if (after(line, "kill() called") || after(line, "Printer stopped")) return Halted{};
    if (const auto command = after(line, "Unknown command: \"")) {
        return Unknown{printable(command->substr(0, command->find('"')))};
    }
    if (const auto name = after(line, "FIRMWARE_NAME:")) return Identity{short_name(*name)};
    if (line.starts_with("X:")) {
        if (const auto at = parse_point(line)) return Position{*at};
    }
    const auto low = parse_point(after(line, "Min:").value_or(""));
    const auto high = parse_point(after(line, "Max:").value_or(""));
    if (low && high && lowest(*low, *high) == *low) return Limits{{*low, *high}};
    if (line.starts_with("Error:") && !after(line, "Last Line")) {
        return Complaint{printable(*after(line, ":"), 100)};
    }
    return Remark{std::string(*after(line, line.starts_with("echo:") ? ":" : ""))};
}

}  // namespace reticle::marlin
