#include "app/screens/finding.hpp"

#include "app/screens/dialogs.hpp"
#include "app/screens/way_pictures.hpp"
#include "core/base/files.hpp"
#include "core/shop/polled.hpp"
#include "core/shop/sticks.hpp"

namespace reticle::screens {
namespace {

namespace fs = std::filesystem;

void look_afresh(Context& context) {
    context.state.view = context.now.sees_from_above() && !context.state.find.jogs_to_marks
                             ? ViewMode::above
                             : ViewMode::camera;
}

auto picture_of(std::optional<Method> method) {
    return
        [method](const Context& context, const Rect& rect) { way_picture(context, rect, method); };
}

GridKey way_by(const Context& context, Method method) {
    const bool can_look =
        context.now.sees_from_above() || (context.now.camera && context.now.profile.calibration);
    return {name_of(method), can_look ? "" : tr("Calibrate the camera on the Setup screen first."),
            [method](Context& later) {
                later.station.seek_piece(method != Method::by_eye);
                later.state.find = {method};
                later.state.table = {};
                later.state.show(Screen::align, method == Method::by_eye ? Page::drag : Page::find);
                look_afresh(later);
            }};
}

void from_work_zero(Context& context) {
    context.state.dialog = question(tr("Cut without the camera?"),
                                    tr("The program will be cut from work zero, square to the "
                                       "machine, wherever the piece lies."),
                                    tr("Hold to accept"), [](Context& later) {
                                        later.station.forget_alignment(true);
                                        later.state.page() = Page::usual;
                                        later.state.screen = Screen::cut;
                                    });
}

std::vector<GridKey> ways(const Context& context) {
    const std::string no_program = context.now.program ? "" : tr("Open a program first.");
    std::vector<GridKey> keys;
    for (const Method method : {Method::corner, Method::edge, Method::rectangle, Method::hole,
                                Method::two_holes, Method::outline, Method::by_eye}) {
        keys.push_back(way_by(context, method));
        keys.back().picture = picture_of(method);
    }
    if (keys.back().why_not.empty()) keys.back().why_not = no_program;
    const bool has_marks = !context.now.alignment.marks.empty();
    const bool jogs = context.now.sees_from_above() && !context.state.find.jogs_to_marks &&
                      context.state.page() == Page::usual;
    keys.push_back({jogs ? tr("Marks, by jogging") : name_of(Method::marks),
                    has_marks ? "" : tr("Open a program that has marks."), [jogs](Context& later) {
                        later.state.find = {.jogs_to_marks = jogs};
                        later.state.page() = Page::usual;
                        start_over(later);
                    }});
    keys.back().picture = picture_of(Method::marks);
    keys.push_back({.label = tr("From work zero"),
                    .why_not = no_program,
                    .act = from_work_zero,
                    .picture = picture_of({})});
    return keys;
}

Dialog thickness_dialog(const Context& context, bool zero_on_table) {
    const std::optional<double> last =
        context.now.stock_given_for ? std::optional(context.now.stock.thickness) : std::nullopt;
    return numbers(tr("From the table to the top face, spacers included"),
                   {length_field(context, tr("Thickness"), last, 0, 300)},
                   [zero_on_table](Context& later, const std::vector<double>& typed) {
                       later.station.set_stock({typed[0], Stock::by_caliper, zero_on_table});
                       if (zero_on_table != later.now.stock.zero_on_table)
                           later.state.vouched_z_zero.reset();
                   });
}

void probe_thickness(Context& context) {
    context.state.dialog = question(tr("Probe the table?"),
                                    tr("Z zero must be on top of the stock, and the tool just "
                                       "above the Z plate, which lies on the table beside it."),
                                    tr("Hold to probe Z"), [](Context& later) {
                                        start_probing(later, &Station::probe_thickness);
                                    });
}

}  // namespace

void find_marks(Context& context, Marks how) {
    context.state.view = how == Marks::from_above ? ViewMode::above : ViewMode::camera;
    if (how == Marks::from_above) return start_measuring(context, &Station::find_marks_from_above);
    start_measuring(context, [how](Station& station, Press press) {
        station.find_marks(press, how == Marks::one);
    });
}

void find_marks_again(Context& context) {
    const Alignment& last = context.now.alignment;
    find_marks(context, last.began_above() ? Marks::from_above : Marks::all);
}

void start_over(Context& context) {
    context.station.forget_alignment();
    look_afresh(context);
}

std::string name_of(Method method) {
    constexpr std::array names{for_tr("Marks"),     for_tr("Corner"),         for_tr("Edge"),
                               for_tr("Rectangle"), for_tr("Hole or boss"),   for_tr("Two holes"),
                               for_tr("Outline"),   for_tr("Drag into place")};
    return translated(names.at(static_cast<std::size_t>(method)));
}

Dialog ways_dialog() {
    return key_grid(tr("Place the job by"), ways);
}

Dialog stock_dialog(const Context& context) {
    const auto typed = [](bool zero_on_table) {
        return [zero_on_table](Context& later) {
            later.state.dialog = thickness_dialog(later, zero_on_table);
        };
    };
    std::vector<Option> rows{{tr("Type it, with Z zero on the stock…"), "", typed(false)},
                             {tr("Type it, with Z zero on the table…"), "", typed(true)}};
    if (context.controller().features.probe)
        rows.push_back({tr("Probe it…"), tr("With the Z plate"), probe_thickness});
    return options(tr("The stock's thickness"), std::move(rows));
}

void thickness_fact(const Context& context, Card& card) {
    const StationSnapshot& now = context.now;
    if (!now.knows_stock()) return card.fact(tr("Thickness"), tr("Not given"), colour::amber);
    card.fact(tr("Thickness"), context.units().length(now.stock.thickness, 2));
    if (now.stock.zero_on_table) card.fact(tr("Z zero"), tr("On the table"), colour::amber);
}

bool thickness_first(Context& context, Rect next) {
    if (context.now.knows_stock()) return false;
    context.hint = tr("Measure the stock's thickness: the camera sees its top from the side.");
    if (!next_tapped(context, next, tr("Give the thickness"), context.why_busy())) return true;
    // A program that never goes far below zero may well be zeroed on the table.
    const StationSnapshot& now = context.now;
    const bool in_doubt =
        now.stock.zero_on_table || !now.program || now.program->summary.bounds.min.z > -0.25;
    context.state.dialog = in_doubt ? stock_dialog(context) : thickness_dialog(context, false);
    return true;
}

void props_button(Context& context, const Rect& view) {
    if (context.station.props.empty()) return;
    Rect foot = view.inset(ui::gap, ui::gap).cut_bottom(ui::target_size);
    foot.cut_right(ui::target_size);
    if (!context.ui.button(foot.cut_right(150),
                           {tr("Simulate…"), {}, Look::glass, context.why_busy()}))
        return;
    std::vector<Option> rows;
    rows.reserve(context.station.props.size());
    for (const Prop& prop : context.station.props)
        rows.push_back(
            {translated(prop.name), "", [prop](Context& later) { later.station.set_out(prop); }});
    context.state.dialog = options(tr("On the simulated table"), std::move(rows));
}

Dialog folder_dialog(const std::function<void(Context&, const fs::path&)>& save) {
    return live_options(
        tr("Save it on"),
        [save, sticks = Polled<std::vector<fs::path>>(mounted_sticks)](const Context&) {
            const auto row = [&](const std::string& label, const fs::path& folder) {
                return Option{label, folder.filename().string(),
                              [save, folder](Context& later) { save(later, folder); }};
            };
            std::vector<Option> rows{row(tr("Home folder"), home_folder())};
            if (const auto mounted = sticks.latest()) {
                for (const fs::path& stick : *mounted) rows.push_back(row(tr("USB stick"), stick));
            }
            return rows;
        });
}

Dialog program_saver(const std::function<void(Station&, const fs::path&, gcode::Dialect)>& save) {
    const auto row = [&](const std::string& name, gcode::Dialect dialect) {
        return Option{name, "", [save, dialect](Context& context) {
                          context.state.dialog = folder_dialog(
                              [save, dialect](Context& later, const fs::path& folder) {
                                  save(later.station, folder, dialect);
                              });
                      }};
    };
    using enum gcode::Dialect;
    return options(tr("The machine that will run it"),
                   {row("GRBL", grbl), row("Marlin", marlin), row("LinuxCNC", linuxcnc),
                    row("Weihong NK105", nk105)});
}

}  // namespace reticle::screens
