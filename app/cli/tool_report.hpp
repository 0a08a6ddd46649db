// What `mill` and `turn` both tell of a plan: its tools, its time, and what is not reached.
#pragma once

#include "app/cli/commands.hpp"
#include "app/cli/top_view.hpp"
#include "core/base/text.hpp"
#include "core/geometry/region.hpp"
#include "core/machine/tool_rack.hpp"

namespace reticle::cli {

/// Names a tool for people.
using ToolNamer = std::string (*)(const Tool&);

inline const Tool& tool_in(const ToolRack& rack, int number) {
    const auto found = std::ranges::find(rack, number, &Tool::number);
    if (found == rack.end()) throw Refusal(fmt::format("The rack has no tool {}.", number));
    return *found;
}

/// Each tool's area in its colour, and in red what is not reached.
template <class Plan>
std::vector<Patch> patches_of(const Plan& plan, const ToolRack& rack, ToolNamer told) {
    constexpr std::array<std::uint32_t, 9> colours{0xa8dcf0, 0x8fd9a8, 0xc9aef2, 0xf2d98a, 0x7fa8f0,
                                                   0xf0b4d8, 0x5fbfb4, 0xe0a060, 0xb8c85a};
    constexpr std::uint32_t red = 0xd93a34;
    std::vector<Patch> patches;
    patches.reserve(plan.tools.size() + 1);
    for (const auto& use : plan.tools) {
        patches.push_back({use.area, colours.at(patches.size() % colours.size()),
                           told(tool_in(rack, use.number)) + ", " + clock_time(use.seconds)});
    }
    if (!plan.unreached.empty()) patches.push_back({plan.unreached, red, "Not reached"});
    return patches;
}

/// The plan's own warnings follow `warnings`.
template <class Plan>
Report report_on_tools(const Plan& plan, const ToolRack& rack, ToolNamer told,
                       std::vector<std::string> warnings) {
    Report report{{{"tools", Json::array()},
                   {"seconds", plan.seconds},
                   {"unreached_area", area_of(plan.unreached)}}};
    for (const auto& use : plan.tools) {
        report.json["tools"].push_back({{"number", use.number},
                                        {"area", area_of(use.area)},
                                        {"seconds", use.seconds},
                                        {"why", use.why}});
        report.text += fmt::format("{}: {:.1f} mm2 in {}. {}\n", told(tool_in(rack, use.number)),
                                   area_of(use.area), clock_time(use.seconds), use.why);
    }
    report.json["unused"] = Json::array();
    for (const auto& idle : plan.idle) {
        report.json["unused"].push_back({{"number", idle.number}, {"why", idle.why}});
        report.text +=
            fmt::format("{} is not used. {}\n", told(tool_in(rack, idle.number)), idle.why);
    }
    report.text += fmt::format("{} in all, with the tool changes.\n", clock_time(plan.seconds));
    if (!plan.unreached.empty())
        report.text +=
            fmt::format("{:.2f} mm2 is not reached. {}\n", area_of(plan.unreached), plan.advice);

    warnings.insert(warnings.end(), plan.warnings.begin(), plan.warnings.end());
    report.json["warnings"] = warnings;
    for (const std::string& warning : warnings) report.text += "Warning: " + warning + "\n";
    return report;
}

}  // namespace reticle::cli
