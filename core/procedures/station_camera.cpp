// The procedures that the station starts with the camera.

#include "core/procedures/dry_run.hpp"
#include "core/procedures/station.hpp"
#include "core/procedures/tour.hpp"

namespace reticle {
namespace {

/// Homing switches repeat better than this.
constexpr double same_place = 1;

void warn_if_moved(Alignment& alignment, const std::vector<Vec2>& were) {
    double furthest = 0;
    for (std::size_t i = 0; i < std::min(were.size(), alignment.found.size()); ++i) {
        furthest = std::max(furthest, length(alignment.found[i]->table - were[i]));
    }
    if (furthest < same_place) return;
    alignment.warnings.insert(
        alignment.warnings.begin(),
        tr("A mark is {:.1f} mm from where it was. Check that the line follows the old cut.",
           furthest));
}

}  // namespace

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
    Eye eye(rig, *calibration);
    eye.saw = [this](const View& view) {
        change([&](StationSnapshot& s) { add_patch(s.table, view); });
    };
    return eye;
}

void Station::align(Press press, const std::function<void(Eye&, Alignment&)>& find) {
    act(press, [this, find](Rig& rig, StationSnapshot& before) {
        Eye eye = eye_for(rig, before.profile.calibration);
        if (before.alignment.marks.empty()) throw Refusal(tr("Open a program that has marks."));
        machine_.await(machine_.forget_placement());
        if (!before.alignment.next()) {
            // "Find again": the first mark is likeliest to be where it was.
            const Vec2 first = before.alignment.found[0]->table;
            before.forget_alignment();
            change([](StationSnapshot& s) {
                s.forget_alignment();
                s.table.clear();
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
    conclude(alignment, before.profile.material);
    if (before.machine.setup.start) warn_if_moved(alignment, before.marks_were);
    const Affine& placement = alignment.fit->placement;
    machine_.await(machine_.place(placement, alignment.epoch));
    change([&](StationSnapshot& s) { s.alignment = alignment; });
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

void Station::take_mark_at_crosshair(Press press) {
    align(press, mark_at_crosshair);
}

void Station::scan_sheet(Press press) {
    act(press, [this](Rig& rig, const StationSnapshot& before) {
        if (!before.machine.setup.placement) throw Refusal(tr("Find the marks first."));
        Eye eye = eye_for(rig, before.profile.calibration);
        reticle::scan_sheet(eye, *before.program->program, *before.machine.setup.placement);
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
    act(press, [](Rig& rig, const StationSnapshot& before) {
        if (!before.profile.calibration)
            throw Refusal(tr("Calibrate the camera on the Setup screen first."));
        reticle::follow_with_camera(rig, planned_path(before), *before.profile.calibration);
    });
}

void Station::learn_optics(Press press) {
    act(press, [this](Rig& rig, const StationSnapshot&) {
        const CalibrationDraft draft = reticle::learn_optics(rig);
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
