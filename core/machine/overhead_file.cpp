#include "core/machine/overhead_file.hpp"

#include "core/base/words.hpp"

namespace reticle {
namespace {

constexpr double most_mm = 100'000;

LensCalibration read_lens(TomlReader table) {
    LensCalibration result;
    Lens& lens = result.lens;
    lens.width = table.whole("width", 16, 16384);
    lens.height = table.whole("height", 16, 16384);
    lens.focal = table.pair("focal", 1e6);
    if (std::min(lens.focal.x, lens.focal.y) < 1) table.refuse("focal", tr("must be above 0"));
    lens.centre = table.pair("centre", 1e5);
    const std::vector<double> terms = table.list("distortion", 1e4);
    if (terms.size() > lens.distortion.size())
        table.refuse("distortion", tr("has too many numbers"));
    std::ranges::copy(terms, lens.distortion.begin());
    result.rms = table.number("rms", 0, 100);
    result.focal_doubt = table.number("focal_doubt", 0, 1);
    if (table.has("focus")) result.focus = table.whole("focus", -1'000'000, 1'000'000);
    table.finish();
    return result;
}

Mark read_reference(TomlReader table) {
    const bool square = table.word("shape", {"circle", "square"}) == "square";
    const Mark mark{table.pair("at", most_mm), square ? MarkShape::square : MarkShape::circle,
                    table.number("size", 0.5, 500)};
    table.finish();
    return mark;
}

Tie read_tie(TomlReader table, const Lens& lens) {
    Tie tie;
    const Viewpoint view{lens, table.triple("eye", -most_mm, most_mm), table.triple("right", -1, 1),
                         table.triple("down", -1, 1), table.triple("forward", -1, 1)};
    const double askew = std::abs(dot(view.right, view.down)) +
                         std::abs(dot(view.right, view.forward)) +
                         std::abs(dot(view.down, view.forward)) + std::abs(length(view.right) - 1) +
                         std::abs(length(view.down) - 1) + std::abs(length(view.forward) - 1);
    if (askew > 1e-4 || view.eye.z < 10 || view.forward.z > -0.1)
        table.refuse("forward", tr("is not of a camera that looks down on the table"));
    tie.viewpoint = view;
    tie.miss = table.number("miss", 0, 100);
    tie.height = table.number("ring_height", 0, 2000);
    tie.height_doubt = table.number("ring_height_doubt", 0, 10);
    tie.span = table.number("ring_span", 1, most_mm);
    if (table.has("park")) tie.park = table.pair("park", most_mm);
    for (const TomlReader& mark : table.tables("reference"))
        tie.references.push_back(read_reference(mark));
    table.finish();
    return tie;
}

toml::table table_of(const LensCalibration& calibration) {
    const Lens& lens = calibration.lens;
    toml::table table{
        {"width", lens.width},
        {"height", lens.height},
        {"focal", array_of(lens.focal)},
        {"centre", array_of(lens.centre)},
        {"distortion", array_of(std::vector(lens.distortion.begin(), lens.distortion.end()))},
        {"rms", calibration.rms},
        {"focal_doubt", calibration.focal_doubt}};
    if (calibration.focus) table.insert("focus", *calibration.focus);
    return table;
}

toml::table table_of(const Tie& tie) {
    const Viewpoint& view = tie.viewpoint;
    toml::table table{{"eye", array_of(view.eye)},
                      {"right", array_of(view.right)},
                      {"down", array_of(view.down)},
                      {"forward", array_of(view.forward)},
                      {"miss", tie.miss},
                      {"ring_height", tie.height},
                      {"ring_height_doubt", tie.height_doubt},
                      {"ring_span", tie.span}};
    if (tie.park) table.insert("park", array_of(*tie.park));
    for (const Mark& mark : tie.references) {
        add_section(table, "reference",
                    toml::table{{"at", array_of(mark.centre)},
                                {"shape", mark.shape == MarkShape::square ? "square" : "circle"},
                                {"size", mark.size}});
    }
    return table;
}

}  // namespace

Overhead read_overhead(TomlReader table) {
    Overhead camera{table.text("camera")};
    if (table.has("lens") || table.has("tie")) camera.lens = read_lens(table.table("lens"));
    if (table.has("tie")) camera.tie = read_tie(table.table("tie"), camera.lens->lens);
    table.finish();
    return camera;
}

toml::table overhead_table(const Overhead& camera) {
    toml::table table{{"camera", camera.address}};
    if (camera.lens) table.insert("lens", table_of(*camera.lens));
    if (camera.tie) table.insert("tie", table_of(*camera.tie));
    return table;
}

}  // namespace reticle
