// The procedures that the station starts with the camera.

#include "core/procedures/conclude.hpp"
#include "core/procedures/dry_run.hpp"
#include "core/procedures/scan.hpp"
#include "core/procedures/station.hpp"
#include "core/procedures/tour.hpp"

namespace reticle {

void Station::act(Press press, const std::function<void(Rig&, StationSnapshot&)>& procedure,
                  During during) {
    begin(true, [=, this](StationSnapshot& before) {
        if (!before.camera) throw Refusal(tr("Choose a camera on the Setup screen first."));
        Rig rig(machine_, *before.camera, press, during);
        rig.say = [this](const std::string& text) { announce(text); };
        rig.glance();  // a dead camera is refused before anything moves
        procedure(rig, before);
    });
}

Eye Station::eye_for(Rig& rig, const std::optional<Calibration>& calibration) {
    if (!calibration) throw Refusal(tr("Calibrate the camera on the Setup screen first."));
    if (const StationSnapshot now = snapshot(); now.stock.zero_on_table && !now.knows_stock())
        throw Refusal(tr("Give the stock's thickness first."));
    Eye eye(rig, *calibration);
    eye.saw = [this](const View& view) {
        change([&](StationSnapshot& s) { add_patch(s.table, view); });
    };
    return eye;
}

void Station::align(Press press, const std::function<void(Eye&, Alignment&)>& find) {
    act(press, [this, find](Rig& rig, StationSnapshot& before) {
        Eye eye = eye_for(rig, before.head());
        if (before.alignment.marks.empty()) throw Refusal(tr("Open a program that has marks."));
        machine_.await(machine_.forget_placement());
        if (!before.alignment.pieces.empty()) before.forget_alignment();
        if (!before.alignment.next()) {
            // "Find again": the first mark is likeliest to be where it was.
            const Vec2 first = before.alignment.found[0]->table;
            before.forget_alignment();
            change([](StationSnapshot& s) {
                s.forget_alignment();
                s.forget_pictures();
            });
            eye.move_over(first);
        }

        Alignment& alignment = before.alignment;
        try {
            find(eye, alignment);
        } catch (const Refusal&) {
            change([](StationSnapshot& s) { s.by_steps = true; });
            throw;
        }
        change([&](StationSnapshot& s) { s.alignment = alignment; });
        if (!alignment.next()) finish_alignment(eye, alignment, before);
    });
}

/// The placement is drawn while the camera tours the cut line, but stands only if the tour ends.
void Station::finish_alignment(Eye& eye, Alignment& alignment, const StationSnapshot& before) {
    alignment.shared_doubt = head_doubt(eye.calibration(), before.stock);
    place(alignment, before);
    const Affine& placement = alignment.fit->placement;
    try {
        visit_cut_line(eye, *before.program->program, placement, [this](const View& view) {
            change([&](StationSnapshot& s) { s.cut_line_views.push_back(view); });
        });
    } catch (const Refusal&) {
        machine_.forget_placement();
        change([](StationSnapshot& s) { s.alignment.fit.reset(); });
        throw;
    }
}

void Station::find_marks(Press press, bool only_next) {
    const align::Material material = snapshot().profile.material;
    align(press, [=, this](Eye& eye, Alignment& alignment) {
        if (!only_next) return find_the_rest(eye, alignment, material);
        change([](StationSnapshot& s) { s.by_steps = true; });
        find_next_mark(eye, alignment, material);
    });
}

void Station::find_the_rest(Eye& eye, Alignment& alignment, align::Material material) {
    change([](StationSnapshot& s) {
        s.by_steps = false;
        s.finding_all = true;
    });
    find_all_marks(eye, alignment, material,
                   [&] { change([&](StationSnapshot& s) { s.alignment = alignment; }); });
}

void Station::find_marks_again(Press press) {
    const StationSnapshot now = snapshot();
    if (now.marks_were.empty() || !now.alignment.matches().empty()) return find_marks(press, false);
    align(press, [this, first = now.marks_were.front(), material = now.profile.material](
                     Eye& eye, Alignment& alignment) {
        change([](StationSnapshot& s) { s.marks_were.clear(); });  // if it fails, the operator jogs
        eye.move_over(first);
        find_the_rest(eye, alignment, material);
    });
}

void Station::find_marks_from_above(Press press) {
    overlook(press, [this](Rig* rig, StationSnapshot& before) {
        before.forget_alignment();
        Alignment& alignment = before.alignment;
        if (alignment.marks.empty()) throw Refusal(tr("Open a program that has marks."));
        forget_alignment();
        marks_from_above(alignment, survey(rig, before), before.profile.material);
        alignment.epoch = before.machine.controller.epoch;
        if (rig == nullptr || !before.camera || !before.head()) return place(alignment, before);

        expect_marks(alignment);
        Eye eye = eye_for(*rig, before.head());
        find_the_rest(eye, alignment, before.profile.material);
        finish_alignment(eye, alignment, before);
    });
}

void Station::leave_out_mark(std::size_t index) {
    rethink([index](Alignment& alignment) { alignment.found.at(index).value().left_out = true; });
}

void Station::take_mark_at_crosshair(Press press) {
    align(press, mark_at_crosshair);
}

void Station::scan_sheet(Press press) {
    act(press, [this](Rig& rig, const StationSnapshot& before) {
        if (!before.machine.setup.placement) throw Refusal(tr("Find the marks first."));
        Eye eye = eye_for(rig, before.head());
        const View sheet =
            reticle::scan_sheet(eye, *before.program->program, *before.machine.setup.placement);
        change([&](StationSnapshot& s) {
            s.table.clear();
            s.backdrops = {sheet};
        });
    });
}

void Station::move_camera_to(Press press, Vec2 table) {
    act(
        press,
        [this, table](Rig& rig, const StationSnapshot& before) {
            rig.say(tr("Moving the camera"));
            eye_for(rig, before.calibration()).glide_over(table);
        },
        During::break_or_no_job);
}

void Station::follow_with_camera(Press press) {
    act(press, [this](Rig& rig, const StationSnapshot& before) {
        const Eye eye = eye_for(rig, before.head());
        reticle::follow_with_camera(rig, planned_path(before), eye.calibration());
    });
}

void Station::learn_optics(Press press) {
    act(press, [this](Rig& rig, const StationSnapshot& before) {
        // Only the focus stays locked: on the head, the light changes with each place that it sees.
        before.camera->lock(false);
        before.camera->lock(true);
        CalibrationDraft draft = reticle::learn_optics(rig);
        draft.calibration.focus = before.camera->focus();
        before.camera->lock(false);
        if (draft.calibration.focus) before.camera->hold_focus(*draft.calibration.focus);
        change([&](StationSnapshot& s) { s.draft = draft; });
    });
}

void Station::make_dot(Press press) {
    act(press, [this](Rig& rig, StationSnapshot& before) {
        if (!before.draft) throw Refusal(tr("Measure a mark first."));
        reticle::make_dot(rig, *before.draft);
        change([&](StationSnapshot& s) { s.draft = before.draft; });
        // An earlier calibration saves the operator the jog, if the camera has not moved far.
        const std::optional<Calibration>& old = before.profile.calibration;
        if (old && rig.can_reach(*before.draft->dot - old->offset)) {
            rig.move_to(*before.draft->dot - old->offset, before.draft->calibration.height);
        }
    });
}

void Station::find_dot(Press press, bool at_crosshair) {
    act(press, [this, at_crosshair](Rig& rig, const StationSnapshot& before) {
        if (!before.draft || !before.draft->dot) throw Refusal(tr("Make the dot first."));
        const Calibration calibration = at_crosshair ? dot_at_crosshair(rig, *before.draft)
                                                     : reticle::find_dot(rig, *before.draft);
        // Nothing else can show a wrong offset: the overlay would still lie true on the print.
        const std::optional<Calibration>& old = before.profile.calibration;
        if (!old || length(old->offset - calibration.offset) < 1)
            return save_calibration(calibration);
        change([&](StationSnapshot& s) {
            if (s.draft) s.draft->doubtful = calibration;
        });
    });
}

void Station::save_calibration(const Calibration& calibration) {
    change_profile([&](Profile& profile) { profile.calibration = calibration; });
    change([](StationSnapshot& s) {
        s.draft.reset();
        ++s.calibrations;
    });
    tell(tr("Calibrated: the camera looks X{:+.2f} Y{:+.2f} mm from the tool.",
            calibration.offset.x, calibration.offset.y));
}

void Station::abandon_calibration() {
    change([](StationSnapshot& s) { s.draft.reset(); });
}

}  // namespace reticle
