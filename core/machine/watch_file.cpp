#include "core/machine/watch_file.hpp"

#include "core/base/words.hpp"
#include "core/machine/target_file.hpp"

namespace reticle {
namespace {

constexpr double most_mm = 100'000;
constexpr std::array<std::string_view, 2> camera_keys{"xy", "z"};
/// In the order of OnSlip.
const std::vector<std::string_view> slip_words{"stop", "correct", "redo"};

WatchCalibration read_calibration(TomlReader table) {
    WatchCalibration result;
    result.width = table.whole("width", 16, 16384);
    result.height = table.whole("height", 16, 16384);
    result.map = {table.triple("origin", -most_mm, most_mm),
                  table.triple("across", -1e4, 1e4),
                  table.triple("down", -1e4, 1e4),
                  table.triple("depth", -1, 1),
                  table.pair("at_origin", 1e5),
                  table.pair("lens_centre", 1e5),
                  table.pair("lens", 1e3)};
    for (const char letter : table.text("follows")) {
        const std::size_t axis = std::string_view("xyzXYZ").find(letter);
        if (axis == std::string_view::npos) table.refuse("follows", tr("must name X, Y or Z"));
        result.follows[axis % 3] = true;
    }
    result.lag = table.number("lag", -5, 5);
    result.jitter = table.number("jitter", 0, 5);
    result.noise = table.number("noise", 0, 100);
    result.miss = table.number("miss", 0, 100);
    table.finish();
    return result;
}

toml::table table_of(const WatchCalibration& calibration) {
    std::string follows;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (calibration.follows[axis]) follows += "XYZ"[axis];
    }
    const FieldMap& map = calibration.map;
    return toml::table{{"width", calibration.width},
                       {"height", calibration.height},
                       {"origin", array_of(map.origin)},
                       {"across", array_of(map.across)},
                       {"down", array_of(map.down)},
                       {"depth", array_of(map.depth)},
                       {"at_origin", array_of(map.at_origin)},
                       {"lens_centre", array_of(map.lens_centre)},
                       {"lens", array_of(map.lens)},
                       {"follows", follows},
                       {"lag", calibration.lag},
                       {"jitter", calibration.jitter},
                       {"noise", calibration.noise},
                       {"miss", calibration.miss}};
}

WatchCamera read_camera(TomlReader table) {
    WatchCamera camera{table.text("camera")};
    const bool calibrated = table.has("calibration");
    if (calibrated || table.has("target")) camera.target = read_target(table.table("target"));
    if (calibrated || table.has("landmark"))
        camera.landmark = read_landmark(table.table("landmark"));
    if (calibrated) camera.calibration = read_calibration(table.table("calibration"));
    table.finish();
    return camera;
}

toml::table table_of(const WatchCamera& camera) {
    toml::table table{{"camera", camera.address}};
    if (camera.target) table.insert("target", target_table(*camera.target));
    if (camera.landmark) table.insert("landmark", landmark_table(*camera.landmark));
    if (camera.calibration) table.insert("calibration", table_of(*camera.calibration));
    return table;
}

DriftMark read_drift_mark(TomlReader table) {
    const bool square = table.word("shape", {"circle", "square"}) == "square";
    const DriftMark mark{{table.pair("at", most_mm), square ? MarkShape::square : MarkShape::circle,
                          table.number("size", 0.5, 500)},
                         table.number("height", -most_mm, most_mm)};
    table.finish();
    return mark;
}

toml::table table_of(const DriftMark& drift) {
    return toml::table{{"at", array_of(drift.mark.centre)},
                       {"shape", drift.mark.shape == MarkShape::square ? "square" : "circle"},
                       {"size", drift.mark.size},
                       {"height", drift.height}};
}

void read_choices(TomlReader& table, WatchSetup& setup) {
    if (table.has("on")) setup.on = table.flag("on");
    if (table.has("threshold")) setup.threshold = table.number("threshold", 0.005, 10);
    if (table.has("on_slip")) {
        const auto word = std::ranges::find(slip_words, table.word("on_slip", slip_words));
        setup.on_slip = static_cast<OnSlip>(word - slip_words.begin());
    }
    if (table.has("largest_correction"))
        setup.largest_correction = table.number("largest_correction", 0, 20);
    if (table.has("most_corrections"))
        setup.most_corrections = table.whole("most_corrections", 0, 100);
    if (table.has("cuts_unwatched")) setup.cuts_unwatched = table.flag("cuts_unwatched");
}

}  // namespace

WatchSetup read_watch(TomlReader table) {
    WatchSetup setup;
    read_choices(table, setup);
    for (std::size_t i = 0; i < camera_keys.size(); ++i) {
        if (table.has(camera_keys[i])) setup.cameras[i] = read_camera(table.table(camera_keys[i]));
    }
    if (setup.calibrated() || table.has("from")) {
        setup.field.add(table.triple("from", -most_mm, most_mm));
        setup.field.add(table.triple("to", -most_mm, most_mm));
        setup.homed = table.flag("homed");
        setup.proposed = table.number("proposed", 0, 1000);
    }
    if (table.has("drift_mark")) setup.drift_mark = read_drift_mark(table.table("drift_mark"));
    table.finish();
    return setup;
}

toml::table watch_table(const WatchSetup& setup) {
    toml::table table{{"on", setup.on},
                      {"threshold", setup.threshold},
                      {"on_slip", slip_words.at(static_cast<std::size_t>(setup.on_slip))},
                      {"largest_correction", setup.largest_correction},
                      {"most_corrections", setup.most_corrections},
                      {"cuts_unwatched", setup.cuts_unwatched}};
    for (std::size_t i = 0; i < camera_keys.size(); ++i) {
        if (setup.cameras[i] != WatchCamera{})
            table.insert(camera_keys[i], table_of(setup.cameras[i]));
    }
    if (!setup.field.empty()) {
        table.insert("from", array_of(setup.field.min));
        table.insert("to", array_of(setup.field.max));
        table.insert("homed", setup.homed);
        table.insert("proposed", setup.proposed);
    }
    if (setup.drift_mark) table.insert("drift_mark", table_of(*setup.drift_mark));
    return table;
}

}  // namespace reticle
