#include "core/procedures/calibrate.hpp"

#include "core/procedures/optics_fit.hpp"
#include "core/vision/marks.hpp"

namespace reticle {
namespace {

/// Enough to change the scale measurably, and little enough to keep the focus.
constexpr double second_height = 5;
constexpr double most_misfit_px = 3;
constexpr double least_offset = 3;

/// The one mark that is plainly nearest the middle of the picture.
vision::SeenMark central_mark(std::vector<vision::SeenMark> marks, const cv::Mat& picture,
                              std::string_view what) {
    const Vec2 middle = Optics{picture.cols, picture.rows}.centre_px();
    const auto off = [&](const vision::SeenMark& mark) { return length(mark.centre_px - middle); };
    std::ranges::sort(marks, {}, off);
    if (marks.empty()) {
        throw Refusal(
            tr("The camera does not see {}. Jog until the crosshair is on it, and check the focus "
               "and the light.",
               what));
    }
    if (marks.size() > 1 && off(marks[1]) < 1.5 * off(marks[0]) + 10) {
        throw Refusal(tr("Two things could be {}. Jog until the crosshair is on it.", what));
    }
    return marks.front();
}

/// Follows one mark in the picture while the machine moves.
class Study {
public:
    Study(Rig& rig, double height)
        : rig_(rig), height_(height), start_(rig.status().position.xy()) {
        rig_.move_to(start_, height_);
        const cv::Mat picture = rig_.look(lag_).picture;
        mark_ = central_mark(vision::find_any_marks(picture), picture, tr("the mark"));
        fit_.optics = {picture.cols, picture.rows};
    }

    /// Small moves, since the scale is unknown and the mark must stay in view.
    void nudge() {
        std::vector<Observation> seen{{rig_.status().position.xy(), mark_.centre_px}};
        double step = 0.3;
        for (const Vec2 along : {Vec2{1, 0}, Vec2{0, 1}}) {
            Observation moved = observe(start_ + along * step, mark_.centre_px);
            while (length(moved.pixel - mark_.centre_px) < 6 && step < 3) {
                step *= 2;
                moved = observe(start_ + along * step, mark_.centre_px);
            }
            if (length(moved.pixel - mark_.centre_px) < 6) {
                throw Refusal(
                    tr("The picture does not move with the machine. Check that this is the "
                       "camera on the head, and that X and Y both move."));
            }
            seen.push_back(moved);
        }
        fit_ = fit_optics(fit_.optics.width, fit_.optics.height, seen);
        check_square(0.2);
    }

    /// Glides past the mark. The lag is the delay that best lines frames up with position reports.
    void measure_lag() {
        const Vec2 reach{room().y * fit_.optics.mm_per_px() * 0.6, 0};
        const Vec3 end = with_z(fit_.over_mark + reach, 0);
        rig_.move_to(fit_.over_mark - reach, height_);
        rig_.wait(lag_);
        rig_.begin({gcode::MachineMove{end, xy_axes, static_cast<float>(2 * reach.x * 60 / 1.6)}});

        std::vector<std::pair<Seconds, double>> seen;  // when it arrived, and the X that it shows
        for (int after_rest = 0; after_rest < 6; after_rest += rig_.arrived() ? 1 : 0) {
            rig_.wait(0.15);
            const Frame frame = rig_.glance();
            if (const auto pixel = nearest(frame, fit_.optics.centre_px())) {
                seen.emplace_back(frame.arrived, (fit_.over_mark - fit_.optics.to_table(*pixel)).x);
            }
        }
        lag_ = best_lag(seen, reach.x);
    }

    /// Puts the mark in the middle, the corners and the edges of the picture.
    void survey() {
        std::vector<Observation> seen;
        for (const double reach : {0.4, 0.9}) {  // the first round keeps the second in view
            for (const Vec2 side : {Vec2{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}) {
                seen.push_back(put_at({side.x * room().x * reach, side.y * room().y * reach}));
            }
            seen.push_back(put_at({}));
            fit_ = fit_optics(fit_.optics.width, fit_.optics.height, seen);
        }
        if (fit_.worst_px > most_misfit_px) {
            throw Refusal(
                tr("The mark strays {:.0f} pixels from where the moves should put "
                   "it. Check that the camera and the sheet are firm.",
                   fit_.worst_px));
        }
        check_square(0.04);
    }

    /// From a little higher: the scale tells how far off the lens is, and the shift how it leans.
    /// Without the travel or the focus for that, they stay unknown.
    void measure_lean() {
        const ControllerStatus now = rig_.status();
        if (now.travel && now.position.z + second_height > now.travel->clear.max.z) return;
        // The shift is taken in the middle of the picture, where the tilt's keystone is nothing.
        const Observation low = put_at({});
        std::vector<Observation> high;
        for (const double side : {-0.4, 0.4, 0.0}) {
            const Vec2 pixel = fit_.optics.centre_px() + room() * side;
            rig_.move_to(fit_.over_mark - fit_.optics.to_table(pixel), height_ + second_height);
            if (const auto seen = nearest(rig_.look(lag_), pixel))
                high.push_back({rig_.status().position.xy(), *seen});
        }
        rig_.move_to(fit_.over_mark, height_);
        if (high.size() < 3) return;

        const auto off = [&](const Observation& seen) { return fit_.optics.to_table(seen.pixel); };
        const double growth =
            length(high[1].machine - high[0].machine) / length(off(high[1]) - off(high[0]));
        if (growth < 1.002) return;  // the camera does not ride on Z
        distance_ = second_height / (growth - 1);
        lean_ = (low.machine + off(low) - high[2].machine - off(high[2]) * growth) / second_height;
    }

    CalibrationDraft result() const {
        return {{fit_.optics, {}, height_, lag_, distance_, lean_},
                fit_.over_mark,
                {},
                rig_.status().epoch};
    }

private:
    /// How far from the middle the mark can go and still be whole, in pixels.
    Vec2 room() const {
        const double half = mark_.size_px * (mark_.shape == MarkShape::square ? 0.75 : 0.55) + 16;
        const Vec2 free = fit_.optics.centre_px() - Vec2::all(half);
        if (std::min(free.x, free.y) < 25)
            throw Refusal(tr("That mark fills the picture. Use a smaller one."));
        return free;
    }

    std::optional<Vec2> nearest(const Frame& frame, Vec2 expected_px) const {
        const auto marks = vision::find_marks(frame.picture, mark_.shape, mark_.size_px);
        const auto best = std::ranges::min_element(marks, {}, [&](const vision::SeenMark& mark) {
            return length(mark.centre_px - expected_px);
        });
        return best == marks.end() ? std::nullopt : std::optional(best->centre_px);
    }

    Observation observe(Vec2 machine, Vec2 expected_px) {
        rig_.move_to(machine, height_);
        const std::optional<Vec2> pixel = nearest(rig_.look(lag_), expected_px);
        if (!pixel)
            throw Refusal(tr("The mark was lost from view. Start with the crosshair on it."));
        return {rig_.status().position.xy(), *pixel};
    }

    Observation put_at(Vec2 from_middle_px) {
        const Vec2 pixel = fit_.optics.centre_px() + from_middle_px;
        return observe(fit_.over_mark - fit_.optics.to_table(pixel), pixel);
    }

    Seconds best_lag(const std::vector<std::pair<Seconds, double>>& seen, double reach) const {
        std::pair<double, Seconds> best{infinity, 0};
        for (int hundredths = 0; hundredths <= 200; ++hundredths) {
            double misfit = 0;
            for (const auto& [arrived, x] : seen) {
                misfit += std::abs(rig_.machine().position_at(arrived - hundredths / 100.0).x - x);
            }
            best = std::min(best, {misfit / static_cast<double>(seen.size()), hundredths / 100.0});
        }
        if (seen.size() < 6 || best.first > reach / 4 || best.second > longest_lag) {
            throw Refusal(
                tr("The picture comes too late or too unevenly to measure by. Use a cable, "
                   "or a lower resolution."));
        }
        return best.second;
    }

    /// Pixels are square, so a step right and a step down must be alike and at right angles.
    void check_square(double tolerance) const {
        const Optics& optics = fit_.optics;
        const double area = optics.mm_per_px() * optics.mm_per_px();
        const double unequal = length(optics.mm_per_column) / length(optics.mm_per_row) - 1;
        const double leaning = dot(optics.mm_per_column, optics.mm_per_row) / area;
        if (std::abs(unequal) < tolerance && std::abs(leaning) < tolerance) return;
        throw Refusal(
            tr("X and Y do not move the picture alike. Check that the camera looks straight "
               "down, and the controller's steps per millimetre."));
    }

    Rig& rig_;
    double height_;
    Vec2 start_;
    Seconds lag_ = longest_lag;
    vision::SeenMark mark_;
    OpticsFit fit_;
    double distance_ = 0;
    Vec2 lean_;
};

std::vector<gcode::Action> plunging(const ControllerStatus& above) {
    const Vec3 bottom = with_z(above.position.xy(), above.offsets.origin.z - dot_depth);
    return {gcode::Spindle{gcode::Spindle::Turn::clockwise, dot_rpm},
            gcode::Dwell{3},
            gcode::MachineMove{bottom + Vec3{0, 0, 1}, z_axis, 900},
            gcode::MachineMove{bottom, z_axis, 100},
            gcode::Dwell{0.3},
            gcode::MachineMove{above.position, z_axis},
            gcode::Spindle{}};
}

/// The beam is on only in a feed move, so it makes a short slow one straight down to its focus.
std::vector<gcode::Action> burning(const ControllerStatus& above) {
    const Vec3 focus = with_z(above.position.xy(), above.offsets.origin.z);
    return {gcode::MachineMove{focus + Vec3{0, 0, 0.2}, z_axis, 900},
            gcode::Spindle{gcode::Spindle::Turn::clockwise, above.full_power * dot_power},
            gcode::MachineMove{focus, z_axis, 40}, gcode::Spindle{},
            gcode::MachineMove{above.position, z_axis}};
}

void check_same_epoch(const Rig& rig, const CalibrationDraft& draft) {
    if (draft.epoch != rig.status().epoch) {
        throw Refusal(
            tr("The machine was homed or reset in between. Start the calibration again."));
    }
}

/// `over_dot` is the machine position at which the camera is centred on the dot.
Calibration with_offset(const Rig& rig, const CalibrationDraft& draft, Vec2 over_dot) {
    check_same_epoch(rig, draft);
    if (length(over_dot - draft.over_mark) < 1) {
        throw Refusal(
            tr("That is the printed mark. Jog until the crosshair is on the tool's dot."));
    }
    Calibration calibration = draft.calibration;
    calibration.offset = draft.dot.value() - over_dot;
    if (length(calibration.offset) < least_offset) {
        throw Refusal(
            tr("The tool is still over the dot. Jog until the camera's crosshair is on it."));
    }
    return calibration;
}

}  // namespace

CalibrationDraft learn_optics(Rig& rig) {
    const double height = rig.status().work_position().z;
    if (height < least_look_height) {
        throw Refusal(
            tr("Set Z zero on top of the stock, then lift the tool until the picture is "
               "sharp, by 1 mm at least."));
    }
    rig.say(tr("Finding the mark"));
    Study study(rig, height);
    rig.say(tr("Learning the scale and angle"));
    study.nudge();
    rig.say(tr("Learning the lag"));
    study.measure_lag();
    rig.say(tr("Learning the lens"));
    study.survey();
    rig.say(tr("Learning the tilt"));
    study.measure_lean();
    return study.result();
}

void make_dot(Rig& rig, CalibrationDraft& draft) {
    check_same_epoch(rig, draft);
    require_same_tool(rig.snapshot().setup.laser, rig.status());
    rig.say(tr("Making the dot"));
    rig.move_to(rig.status().position.xy(), draft.calibration.height);
    const ControllerStatus above = rig.status();
    rig.run(above.abilities.laser == true ? burning(above) : plunging(above));
    draft.dot = above.position.xy();
}

Calibration find_dot(Rig& rig, const CalibrationDraft& draft) {
    rig.say(tr("Finding the dot"));
    Eye eye(rig, draft.calibration);  // with no offset, its table points are machine positions
    const View view = eye.look_at(eye.aim());
    std::vector<vision::SeenMark> round = vision::find_any_marks(view.picture);
    std::erase_if(round,
                  [](const vision::SeenMark& mark) { return mark.shape != MarkShape::circle; });
    const vision::SeenMark dot = central_mark(round, view.picture, tr("the dot"));

    const std::optional<Measurement> measured = eye.centre_on(
        {view.to_table(dot.centre_px), MarkShape::circle, dot.size_px * view.optics.mm_per_px()});
    if (!measured)
        throw Refusal(tr("The dot is too faint to measure. Put the crosshair on it by hand."));
    return with_offset(rig, draft, measured->sighting.table);
}

Calibration dot_at_crosshair(Rig& rig, const CalibrationDraft& draft) {
    return with_offset(rig, draft, rig.status().position.xy());
}

}  // namespace reticle
