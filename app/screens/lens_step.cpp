// Calibrating an overhead camera's lens, from a board that the operator holds up.
#include "app/screens/device_dialogs.hpp"
#include "app/screens/dialogs.hpp"
#include "app/screens/overhead_steps.hpp"
#include "app/screens/parts.hpp"

namespace reticle::screens {
namespace {

using Step = OverheadState::Step;
using Typed = const std::vector<double>&;

Dialog board_dialog() {
    const auto row = [](const std::string& label, vision::Pattern pattern) {
        const auto begin = [pattern](Context& context, Typed typed) {
            begin_lens(context, {pattern, static_cast<int>(typed[0]), static_cast<int>(typed[1])});
        };
        return Option{
            label, "", [begin](Context& context) {
                context.state.dialog =
                    numbers(tr("Count inner corners, or circles"),
                            {{tr("Across"), 9, 3, 40, true}, {tr("Down"), 6, 3, 40, true}}, begin);
            }};
    };
    return options(tr("The board"), {row(tr("Chessboard"), vision::Pattern::chessboard),
                                     row(tr("Circle grid"), vision::Pattern::circles),
                                     {tr("Sheets to print…"), "PDF", [](Context& context) {
                                          context.state.dialog = sheets_dialog(context);
                                      }}});
}

}  // namespace

void begin_lens(Context& context, const vision::Board& board) {
    context.state.overhead.step = Step::lens;
    context.station.begin_lens(context.state.overhead.camera, board);
}

void lens_step(Context& context, const Areas& areas) {
    const LensProgress progress =
        context.now.lens_session ? context.now.lens_session->progress() : LensProgress{};
    context.hint =
        progress.result ? tr("That is enough. More views make it truer still.") : progress.advice;
    show_picture(context, areas.main, &progress);
    Card card(context, areas.facts, tr("Step 1 of 3: the lens"));
    card.fact(tr("Views"), std::to_string(progress.views));
    if (progress.result) {
        card.fact(tr("Left out"), std::to_string(progress.rejected));
        card.fact(tr("Error"), fmt::format("{:.2f} px", progress.result->rms),
                  progress.result->rms > 0.5 ? colour::amber : colour::text);
        card.fact(tr("Focal length"),
                  fmt::format("{:.0f} px ±{:.2f} %", progress.result->lens.focal.x,
                              200 * progress.result->focal_doubt));
    } else {
        card.text(
            tr("Park the head. Glue the board to something flat, and hold it still in each part of "
               "the picture, "
               "tilted in different ways."));
    }
    Row row(context, areas.actions, 3);
    if (row.tapped(tr("Park"), context.why_not_ready())) start_moving(context, &Station::park);
    if (row.tapped(tr("Board…"))) context.state.dialog = board_dialog();
    const bool cancelled = row.tapped(tr("Cancel"));
    const bool saved = next_tapped(context, areas.next, tr("Save the lens"),
                                   progress.result ? "" : tr("More views are needed."));
    if (saved) {
        context.station.change_profile([&](Profile& profile) {
            Overhead& camera = profile.overheads.at(context.state.overhead.camera);
            camera = {camera.address, progress.result};
        });
    }
    if (saved || cancelled) context.state.overhead.step = Step::overview;
}

}  // namespace reticle::screens
