#include "core/machine/profile.hpp"

#include "core/base/files.hpp"
#include "core/base/refusal.hpp"
#include "core/machine/overhead_file.hpp"
#include "core/machine/pendant_file.hpp"
#include "core/machine/stepper_file.hpp"
#include "core/machine/watch_file.hpp"
#include "core/store/toml_reader.hpp"

namespace reticle {
namespace {

constexpr double most_mm = 100'000;

Calibration read_calibration(TomlReader table) {
    Calibration result;
    result.optics.width = table.whole("width", 16, 16384);
    result.optics.height = table.whole("height", 16, 16384);
    result.optics.mm_per_column = table.pair("mm_per_column", 10);
    result.optics.mm_per_row = table.pair("mm_per_row", 10);
    result.optics.barrel = table.number("barrel", -0.5, 0.5);
    result.offset = table.pair("offset", 2000);
    result.height = table.number("look_height", 0.5, 2000);
    result.lag = table.number("lag", 0, 10);
    if (table.has("distance")) result.distance = table.number("distance", 0, 10'000);
    if (table.has("focus")) result.focus = table.whole("focus", -1'000'000, 1'000'000);
    if (table.has("lean")) result.lean = table.pair("lean", 1);
    if (result.optics.mm_per_px() < 1e-4) table.refuse("mm_per_row", tr("gives a pixel no area"));
    table.finish();
    return result;
}

/// In the order of gcode::DwellUnit.
const std::vector<std::string_view> dwell_words{"automatic", "seconds", "milliseconds"};

Conventions read_conventions(TomlReader table) {
    Conventions result;
    if (table.has("dwell")) {
        const auto word = std::ranges::find(dwell_words, table.word("dwell", dwell_words));
        result.dwell = static_cast<gcode::DwellUnit>(word - dwell_words.begin());
    }
    if (table.has("block_delete")) result.block_delete = table.flag("block_delete");
    if (table.has("optional_stop")) result.optional_stop = table.flag("optional_stop");
    if (table.has("lathe")) result.lathe = table.flag("lathe");
    if (table.has("own_m_codes")) result.own_m_codes = table.wholes("own_m_codes", 0, 9999);
    table.finish();
    return result;
}

KeepOut read_keep_out(TomlReader table) {
    KeepOut zone;
    zone.area.add(table.pair("from", most_mm));
    zone.area.add(table.pair("to", most_mm));
    if (table.has("top")) zone.top = table.number("top", -most_mm, most_mm);
    table.finish();
    return zone;
}

ProbeKit read_probe(TomlReader table) {
    ProbeKit kit;
    if (table.has("plate")) kit.plate = table.number("plate", 0, 200);
    if (table.has("block_top")) kit.block_top = table.number("block_top", 0, 200);
    if (table.has("block_wall")) kit.block_wall = table.number("block_wall", 0, 200);
    if (table.has("reach")) kit.reach = table.number("reach", 1, 200);
    if (table.has("fast")) kit.fast = table.number("fast", 1, 1000);
    if (table.has("slow")) kit.slow = table.number("slow", 1, 1000);
    if (table.has("tip")) kit.tip = table.number("tip", 0.1, 50);
    if (table.has("setter")) kit.setter = table.pair("setter", most_mm);
    table.finish();
    return kit;
}

toml::table table_of(const ProbeKit& kit) {
    toml::table table{
        {"plate", kit.plate}, {"block_top", kit.block_top}, {"block_wall", kit.block_wall},
        {"reach", kit.reach}, {"fast", kit.fast},           {"slow", kit.slow},
        {"tip", kit.tip}};
    if (kit.setter) table.insert("setter", array_of(*kit.setter));
    return table;
}

gcode::MotionLimits read_limits(TomlReader table) {
    gcode::MotionLimits limits;
    limits.rapid = infinity;
    limits.max_rate = table.triple("max_rate", 0.001, 1e7);
    limits.acceleration = table.triple("acceleration", 0.001, 1e7);
    limits.junction_deviation = table.number("junction_deviation", 0, 100);
    table.finish();
    return limits;
}

toml::table table_of(const Calibration& calibration) {
    const Optics& optics = calibration.optics;
    toml::table table{{"width", optics.width},
                      {"height", optics.height},
                      {"mm_per_column", array_of(optics.mm_per_column)},
                      {"mm_per_row", array_of(optics.mm_per_row)},
                      {"barrel", optics.barrel},
                      {"offset", array_of(calibration.offset)},
                      {"look_height", calibration.height},
                      {"lag", calibration.lag},
                      {"distance", calibration.distance},
                      {"lean", array_of(calibration.lean)}};
    if (calibration.focus) table.insert("focus", *calibration.focus);
    return table;
}

toml::table table_of(const Conventions& conventions) {
    return toml::table{{"dwell", dwell_words.at(static_cast<std::size_t>(conventions.dwell))},
                       {"block_delete", conventions.block_delete},
                       {"optional_stop", conventions.optional_stop},
                       {"lathe", conventions.lathe},
                       {"own_m_codes", array_of(conventions.own_m_codes)}};
}

}  // namespace

gcode::ReadOptions read_options(const Profile& profile, const ToolRack& rack) {
    const Conventions& given = profile.programs;
    gcode::ReadOptions options{.dwell = given.dwell,
                               .block_delete = given.block_delete,
                               .optional_stop = given.optional_stop,
                               .lathe = given.lathe,
                               .own_m_codes = given.own_m_codes};
    for (const Tool& tool : rack) {
        if (tool.diameter) options.tools[tool.number] = {*tool.diameter, tool.length.value_or(0)};
    }
    return options;
}

std::filesystem::path rack_beside(const std::filesystem::path& profile_path) {
    return profile_path.parent_path() / "tools.toml";
}

Profile read_profile(const std::filesystem::path& path) {
    const toml::table document = read_toml(path);
    TomlReader top(document, path);
    top.check_format(profile_format);

    Profile profile;
    if (top.has("driver")) profile.driver = top.text("driver");
    if (top.has("port")) profile.port = top.text("port");
    if (top.has("baud")) profile.baud = top.whole("baud", 300, 4'000'000);
    if (top.has("parport"))
        profile.stepper = std::make_shared<const StepperSetup>(read_stepper(top.table("parport")));
    if (top.has("nk105"))
        profile.pendant = std::make_shared<const PendantSetup>(read_pendant(top.table("nk105")));
    if (top.has("watch"))
        profile.watch = std::make_shared<const WatchSetup>(read_watch(top.table("watch")));
    if (top.has("tool")) profile.laser = top.word("tool", {"spindle", "laser"}) == "laser";
    if (top.has("programs")) profile.programs = read_conventions(top.table("programs"));
    if (top.has("camera")) profile.camera = top.text("camera");
    if (top.has("material") && top.word("material", {"print", "rigid"}) == "rigid") {
        profile.material = align::Material::rigid;
    }
    if (top.has("calibration")) profile.calibration = read_calibration(top.table("calibration"));
    if (top.has("safe_height")) profile.safe_height = top.number("safe_height", 1, 1000);
    if (top.has("park")) profile.park = top.pair("park", most_mm);
    if (top.has("probe")) profile.probe = read_probe(top.table("probe"));
    if (top.has("motion")) profile.limits = read_limits(top.table("motion"));
    for (const TomlReader& zone : top.tables("keep_out")) {
        profile.keep_outs.push_back(read_keep_out(zone));
    }
    for (const TomlReader& camera : top.tables("overhead"))
        profile.overheads.push_back(read_overhead(camera));
    if (profile.overheads.size() > most_overheads)
        top.refuse("overhead", tr("may be given {} times at most", most_overheads));
    top.finish();
    return profile;
}

void write_profile(const std::filesystem::path& path, const Profile& profile) {
    toml::table top{{"format", profile_format},
                    {"driver", profile.driver},
                    {"port", profile.port},
                    {"baud", profile.baud},
                    {"camera", profile.camera},
                    {"material", profile.material == align::Material::rigid ? "rigid" : "print"}};
    if (profile.stepper) top.insert("parport", stepper_table(*profile.stepper));
    if (profile.pendant) top.insert("nk105", pendant_table(*profile.pendant));
    if (profile.watch) top.insert("watch", watch_table(*profile.watch));
    if (profile.laser) top.insert("tool", *profile.laser ? "laser" : "spindle");
    top.insert("safe_height", profile.safe_height);
    if (profile.park) top.insert("park", array_of(*profile.park));
    top.insert("programs", table_of(profile.programs));
    top.insert("probe", table_of(profile.probe));
    if (profile.calibration) top.insert("calibration", table_of(*profile.calibration));
    if (std::isfinite(length(profile.limits.max_rate + profile.limits.acceleration))) {
        top.insert("motion",
                   toml::table{{"max_rate", array_of(profile.limits.max_rate)},
                               {"acceleration", array_of(profile.limits.acceleration)},
                               {"junction_deviation", profile.limits.junction_deviation}});
    }

    for (const KeepOut& zone : profile.keep_outs) {
        toml::table table{{"from", array_of(zone.area.min)}, {"to", array_of(zone.area.max)}};
        if (std::isfinite(zone.top)) table.insert("top", zone.top);
        add_section(top, "keep_out", std::move(table));
    }

    for (const Overhead& camera : profile.overheads)
        add_section(top, "overhead", overhead_table(camera));

    write_toml(path, top);
}

OpenedProfile open_profile(const std::filesystem::path& path) {
    if (!std::filesystem::exists(path)) return {};
    try {
        return {read_profile(path), ""};
    } catch (const Refusal& refusal) {
        return {{},
                tr("The profile could not be read, and is kept as {}. {}",
                   set_aside(path).filename().string(), refusal.told())};
    }
}

}  // namespace reticle
