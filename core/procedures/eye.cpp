#include "core/procedures/eye.hpp"

namespace reticle {
namespace {

constexpr int most_corrections = 4;
constexpr double sidestep = 0.6;
constexpr double centred_px = 3;
/// Two frames of a mark at rest agree to well within this.
constexpr double steady_px = 0.75;
/// Granted to a camera that seems to have fallen behind.
constexpr Seconds catching_up = 1;

}  // namespace

void Eye::move_over(Vec2 table) {
    rig_.move_to(table - calibration_.offset, calibration_.height);
}

void Eye::glide_over(Vec2 table) {
    rig_.move_to(table - calibration_.offset,
                 std::max(calibration_.height, rig_.status().work_position().z));
}

View Eye::look_at(Vec2 table) {
    move_over(table);
    return look();
}

View Eye::look() {
    const Frame frame = rig_.look(calibration_.lag);
    View view = view_from(frame, rig_.status().position, calibration_);
    saw(view);
    return view;
}

std::optional<Measurement> Eye::look_for(const Sighting& expected, double within) {
    View view = look();
    for (const Sighting& seen : sightings(view, expected.shape, expected.size)) {
        if (length(seen.table - expected.table) < within) return Measurement{seen, std::move(view)};
    }
    return std::nullopt;
}

std::optional<Measurement> Eye::look_for_patiently(const Sighting& expected, double within) {
    if (auto seen = look_for(expected, within)) return seen;
    rig_.wait(catching_up);
    return look_for(expected, within);
}

std::optional<Measurement> Eye::centre_on(Sighting rough) {
    const double pixel = optics().mm_per_px();
    // A frozen picture, or a camera that is not on the head, shows a centred mark wherever the
    // machine goes. So a mark must always be seen to move.
    if (length(rough.table - aim()) < sidestep) {
        move_over(rough.table + Vec2{sidestep, 0});
        if (!look_for_patiently(rough, sidestep / 2)) {
            throw Refusal(tr(
                "The picture does not follow the machine. Check that the camera has not frozen."));
        }
    }
    for (int correction = 0; correction < most_corrections; ++correction) {
        // The scale is only as good as Z zero, so the rough position errs with its distance.
        const double within = 0.4 + 0.2 * length(rough.table - aim());
        move_over(rough.table);
        std::optional<Measurement> first = look_for_patiently(rough, within);
        if (!first) return std::nullopt;

        rough.table = first->sighting.table;
        if (length(rough.table - first->view.centre) > centred_px * pixel) continue;
        std::optional<Measurement> second = look_for(rough, steady_px * pixel);
        if (!second) continue;
        second->sighting.table = (rough.table + second->sighting.table) / 2;
        return second;
    }
    return std::nullopt;
}

}  // namespace reticle
