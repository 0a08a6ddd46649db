// The shop's tools. docs/profile.md describes the file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace reticle {

inline constexpr int tool_rack_format = 1;

/// Which figures a tool has depends on its kind. Millimetres, mm/min and degrees.
struct Tool {
    int number = 0;
    std::string kind = "flat";
    std::string name;
    std::string side;  ///< of a lathe tool: "outside" or "inside"
    std::optional<double> diameter, length, flute_length, corner_radius, angle;
    std::optional<double> feed, plunge, rpm, stepdown, stepover;
    std::optional<double> front_angle, back_angle, nose_radius, edge_length, width;
    // The rest are a lathe tool's. docs/turning.md describes them.
    std::string insert, holder;  ///< ISO 1832 and ISO 5608 codes
    std::string hand;            ///< "right", "left" or "neutral"
    std::optional<double> shank, reach, min_bore;
    std::optional<double> x_offset;  ///< as a radius; `length` is the offset along Z

    friend bool operator==(const Tool&, const Tool&) = default;
};

/// In order of number.
using ToolRack = std::vector<Tool>;

/// Refuses a file that is not wholly understood, naming the line.
ToolRack read_tool_rack(const std::filesystem::path& path);

void write_tool_rack(const std::filesystem::path& path, const ToolRack& rack);

/// The tool of that number, added if the rack lacks it.
Tool& tool_numbered(ToolRack& rack, int number);

}  // namespace reticle
