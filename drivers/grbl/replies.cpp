#include "drivers/grbl/replies.hpp"

#include <map>

#include "core/base/text.hpp"

namespace reticle::grbl {
namespace {

std::pair<std::string_view, std::string_view> cut_at(std::string_view text, char separator) {
    const std::size_t at = text.find(separator);
    if (at == std::string_view::npos) return {text, {}};
    return {text.substr(0, at), text.substr(at + 1)};
}

std::optional<int> parse_code(std::string_view text) {
    const std::optional<double> value = to_number(text);
    if (!value || *value < 0 || *value > 9999) return std::nullopt;
    return static_cast<int>(*value);
}

std::optional<Activity> parse_activity(std::string_view word) {
    using enum Activity;
    static const std::map<std::string_view, Activity> words{
        {"Idle", idle},        {"Run", run},        {"Jog", jog},
        {"Home", home},        {"Hold", held},      {"Hold:0", held},
        {"Hold:1", braking},   {"Door:0", held},    {"Door:1", door_open},
        {"Door:2", braking},   {"Door:3", braking}, {"Alarm", alarm},
        {"Check", checking},   {"Sleep", asleep},   {"Tool", changing_tool},
        {"Starting", starting}};
    auto found = words.find(word);
    if (found == words.end()) found = words.find(cut_at(word, ':').first);  // "Alarm:11", "Run:1"
    return found == words.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Overrides> parse_overrides(std::string_view text) {
    const std::optional<Vec3> percent = parse_position(text);
    if (!percent) return std::nullopt;
    return Overrides{static_cast<int>(percent->x), static_cast<int>(percent->y),
                     static_cast<int>(percent->z)};
}

bool has_any(std::string_view text, std::string_view letters) {
    return text.find_first_of(letters) != std::string_view::npos;
}

Reply parse_report(std::string_view inside) {
    const std::vector<std::string_view> fields = split(inside, '|');
    const std::optional<Activity> activity = parse_activity(fields.front());
    if (!activity) return Garbled{};

    Report report{.activity = *activity};
    std::optional<Vec3> position;
    for (const std::string_view field : fields) {
        const auto [name, value] = cut_at(field, ':');
        if (name == "MPos" || name == "WPos") {
            position = parse_position(value);
            report.has_fourth_axis = std::ranges::count(value, ',') > 2;
            report.is_work_position = name == "WPos";
        } else if (name == "WCO") {
            report.work_origin = parse_position(value);
            if (!report.work_origin) return Garbled{};
        } else if (name == "FS" || name == "F") {
            const auto [feed, speeds] = cut_at(value, ',');
            report.feed = to_number(feed).value_or(0);
            report.rpm = to_number(cut_at(speeds, ',').first).value_or(0);
        } else if (name == "Pn") {
            report.probe_closed = has_any(value, "P");
        } else if (name == "Bf") {
            report.free_bytes = parse_code(cut_at(value, ',').second);
        } else if (name == "Ov") {
            report.overrides = parse_overrides(value);
        } else if (name == "A") {
            report.outputs = {has_any(value, "SC"), {has_any(value, "F"), has_any(value, "M")}};
        }
    }
    if (report.overrides && !report.outputs) report.outputs.emplace();  // all off goes unsaid
    if (!position) return Garbled{};
    report.position = *position;
    return report;
}

bool enclosed(std::string_view line, char first, char last) {
    // A second opening bracket means that two replies ran together, and an `ok` may be among them.
    return line.starts_with(first) && line.ends_with(last) &&
           (first == '[' || line.find(first, 1) == std::string_view::npos);
}

}  // namespace

std::optional<Vec3> parse_position(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, ',');
    if (parts.size() < 3) return std::nullopt;
    Vec3 position;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::optional<double> value = to_number(parts[axis]);
        if (!value || std::abs(*value) > 1e7) return std::nullopt;
        position[axis] = *value;
    }
    return position;
}

Reply parse_reply(std::string_view line) {
    if (line == "ok") return Ack{};
    if (line.empty() || line.starts_with('>')) return Chatter{};
    if (enclosed(line, '<', '>')) return parse_report(line.substr(1, line.size() - 2));
    if (enclosed(line, '[', ']')) {
        const auto [name, value] = cut_at(line.substr(1, line.size() - 2), ':');
        return Feedback{std::string(name), std::string(value)};
    }
    if (line.starts_with('$')) {
        const auto [key, value] = cut_at(line, '=');
        return Setting{std::string(key), std::string(value)};
    }

    const auto [word, rest] = cut_at(line, ':');
    const std::optional<int> code = parse_code(rest);
    if (word == "error" && code > 0) return Ack{*code};
    if (word == "ALARM" && code) return Alarm{*code};
    // A boot loader, or a reset in mid-reply, leaves rubbish in front of the banner.
    if (const std::size_t at = line.find("Grbl"); at != std::string_view::npos) {
        return Banner{printable(line.substr(at), 100)};
    }
    return Garbled{};
}

}  // namespace reticle::grbl
