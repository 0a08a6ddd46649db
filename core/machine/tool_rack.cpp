#include "core/machine/tool_rack.hpp"

#include <array>

#include "core/base/words.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {
namespace {

struct Figure {
    std::string_view key;
    std::optional<double> Tool::* member;
    double least;
    double most;
};

constexpr std::array<Figure, 19> figures{{
    {"diameter", &Tool::diameter, 0, 1000},
    {"length", &Tool::length, -1000, 1000},
    {"flute_length", &Tool::flute_length, 0, 1000},
    {"corner_radius", &Tool::corner_radius, 0, 500},
    {"angle", &Tool::angle, 0, 180},
    {"feed", &Tool::feed, 0, 1e6},
    {"plunge", &Tool::plunge, 0, 1e6},
    {"rpm", &Tool::rpm, 0, 1e6},
    {"stepdown", &Tool::stepdown, 0, 1000},
    {"stepover", &Tool::stepover, 0, 1},
    {"front_angle", &Tool::front_angle, -360, 360},
    {"back_angle", &Tool::back_angle, -360, 360},
    {"nose_radius", &Tool::nose_radius, 0, 100},
    {"edge_length", &Tool::edge_length, 0, 1000},
    {"width", &Tool::width, 0, 1000},
    {"shank", &Tool::shank, 0, 1000},
    {"reach", &Tool::reach, 0, 1000},
    {"min_bore", &Tool::min_bore, 0, 1000},
    {"x_offset", &Tool::x_offset, -1000, 1000},
}};

void read_tool(TomlReader table, ToolRack& rack) {
    const int number = table.whole("number", 0, 99'999);
    if (std::ranges::count(rack, number, &Tool::number) > 0)
        table.refuse("number", tr("is that of an earlier tool"));
    Tool& tool = tool_numbered(rack, number);
    if (table.has("kind")) {
        tool.kind = table.word(
            "kind", {"flat", "ball", "bull", "vee", "drill", "insert", "groove", "thread"});
    }
    if (table.has("name")) tool.name = table.text("name");
    if (table.has("side")) tool.side = table.word("side", {"outside", "inside"});
    if (table.has("hand")) tool.hand = table.word("hand", {"right", "left", "neutral"});
    if (table.has("insert")) tool.insert = table.text("insert");
    if (table.has("holder")) tool.holder = table.text("holder");
    if (!table.has("kind") && !(tool.insert + tool.holder).empty()) tool.kind = "insert";
    for (const auto& [key, member, least, most] : figures) {
        if (table.has(key)) tool.*member = table.number(key, least, most);
    }
    table.finish();
}

}  // namespace

ToolRack read_tool_rack(const std::filesystem::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    if (top.has("format")) top.check_format(tool_rack_format);  // racks are often written by hand
    ToolRack rack;
    for (const TomlReader& table : top.tables("tool")) read_tool(table, rack);
    top.finish();
    return rack;
}

void write_tool_rack(const std::filesystem::path& path, const ToolRack& rack) {
    toml::array tools;
    for (const Tool& tool : rack) {
        toml::table table{{"number", tool.number}, {"kind", tool.kind}};
        if (!tool.name.empty()) table.insert("name", tool.name);
        if (!tool.side.empty()) table.insert("side", tool.side);
        if (!tool.hand.empty()) table.insert("hand", tool.hand);
        if (!tool.insert.empty()) table.insert("insert", tool.insert);
        if (!tool.holder.empty()) table.insert("holder", tool.holder);
        for (const Figure& figure : figures) {
            if (const auto value = tool.*figure.member) table.insert(figure.key, *value);
        }
        tools.push_back(std::move(table));
    }
    write_toml(path, toml::table{{"format", tool_rack_format}, {"tool", std::move(tools)}});
}

Tool& tool_numbered(ToolRack& rack, int number) {
    const auto place = std::ranges::lower_bound(rack, number, {}, &Tool::number);
    return place != rack.end() && place->number == number ? *place : *rack.insert(place, {number});
}

}  // namespace reticle
