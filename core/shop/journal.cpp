#include "core/shop/journal.hpp"

#include "core/store/toml_reader.hpp"

namespace reticle {
namespace {

constexpr double most_mm = 100'000;
constexpr int most_lines = 2'000'000'000;

Arrangement read_arrangement(TomlReader table) {
    const Arrangement read{table.pair("shift", most_mm), table.number("turn", -360, 360),
                           table.number("scale", 0.001, 1000), table.flag("mirrored")};
    table.finish();
    return read;
}

Affine read_placement(TomlReader table) {
    const Affine read{table.pair("x_axis", 2), table.pair("y_axis", 2),
                      table.pair("shift", most_mm)};
    table.finish();
    return read;
}

Surface read_surface(TomlReader table) {
    gcode::HeightMap map{{table.pair("from", most_mm), table.pair("to", most_mm)},
                         static_cast<std::size_t>(table.whole("columns", 2, 10'000)),
                         static_cast<std::size_t>(table.whole("rows", 2, 10'000)),
                         table.list("heights", 100)};
    if (map.heights.size() != map.columns * map.rows || map.area.size().x <= 0 ||
        map.area.size().y <= 0) {
        table.refuse("heights", tr("does not fill the grid"));
    }
    Surface surface{.map = std::move(map),
                    .turn = table.number("turn_radians", -7, 7),
                    .homed = table.flag("homed")};
    table.finish();
    return surface;
}

toml::table table_of(const Surface& surface) {
    const gcode::HeightMap& map = surface.map;
    return toml::table{{"turn_radians", surface.turn},
                       {"homed", surface.homed},
                       {"from", array_of(map.area.min)},
                       {"to", array_of(map.area.max)},
                       {"columns", static_cast<int>(map.columns)},
                       {"rows", static_cast<int>(map.rows)},
                       {"heights", array_of(map.heights)}};
}

}  // namespace

Journal read_journal(const std::filesystem::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    top.check_format(journal_format);
    const auto count = [&](std::string_view key) {
        return static_cast<std::uint32_t>(top.whole(key, 0, most_lines));
    };

    Journal journal{
        .name = top.path("name").string(),
        .file = top.path("file"),
        .fingerprint = top.text("fingerprint"),
        .arrangement = read_arrangement(top.table("arrangement")),
        .cutting = top.flag("cutting"),
        .finished_line = count("finished_line"),
        .next = {count("next_line"), count("next_pass")},
        .overrides = {top.whole("feed_override", 10, 200), top.whole("rapid_override", 25, 100),
                      top.whole("spindle_override", 10, 200)},
        .homed = top.flag("homed"),
        .work_system = top.whole("work_system", 54, 59) - 54,
        .zero = top.triple("zero", -most_mm, most_mm),
        .ignore_marks = top.flag("ignore_marks")};
    for (TomlReader& mark : top.tables("mark")) {
        journal.marks.push_back(mark.pair("at", most_mm));
        mark.finish();
    }
    if (top.has("placement")) journal.placement = read_placement(top.table("placement"));
    if (top.has("surface")) journal.surface = read_surface(top.table("surface"));
    top.finish();
    return journal;
}

void write_journal(const std::filesystem::path& path, const Journal& journal) {
    const Arrangement& arranged = journal.arrangement;
    toml::table top{{"format", journal_format},
                    {"name", stored_path(journal.name)},
                    {"file", stored_path(journal.file)},
                    {"fingerprint", journal.fingerprint},
                    {"arrangement", toml::table{{"shift", array_of(arranged.shift)},
                                                {"turn", arranged.turn},
                                                {"scale", arranged.scale},
                                                {"mirrored", arranged.mirrored}}},
                    {"cutting", journal.cutting},
                    {"finished_line", journal.finished_line},
                    {"next_line", journal.next.line},
                    {"next_pass", journal.next.pass},
                    {"feed_override", std::clamp(journal.overrides.feed, 10, 200)},
                    {"rapid_override", std::clamp(journal.overrides.rapid, 25, 100)},
                    {"spindle_override", std::clamp(journal.overrides.spindle, 10, 200)},
                    {"homed", journal.homed},
                    {"work_system", 54 + journal.work_system},
                    {"zero", array_of(journal.zero)},
                    {"ignore_marks", journal.ignore_marks}};
    for (const Vec2 mark : journal.marks)
        add_section(top, "mark", toml::table{{"at", array_of(mark)}});
    if (const std::optional<Affine>& placed = journal.placement) {
        top.insert("placement", toml::table{{"x_axis", array_of(placed->x_axis)},
                                            {"y_axis", array_of(placed->y_axis)},
                                            {"shift", array_of(placed->shift)}});
    }
    if (journal.surface) top.insert("surface", table_of(*journal.surface));
    write_toml(path, top);
}

}  // namespace reticle
