#include "core/gcode/interpret/drilling.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/arc.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

/// How far above the last peck the drill starts to feed again: LinuxCNC's 0.01 inch.
constexpr double peck_clearance = 0.254;
constexpr double least_peck = 0.001;

/// On a Haas, I, J and K of a pecking cycle are depths. A Fanuc's K is a count, and has no point.
bool has_haas_pecks(const Block& block, int cycle) {
    if (cycle != code(73) && cycle != code(83)) return false;
    const Word* k = block.word('K');
    return block.any_of(letters("IJ")) != nullptr ||
           (k != nullptr && k->text.find('.') != std::string_view::npos);
}

}  // namespace

void Drilling::run(const Block& block) {
    if (state_.frames.is_rotated() && state_.modes.plane != Plane::xy) {
        throw Refusal(tr("A cycle in G18 or G19 cannot be rotated by G68."));
    }
    take_words(block);
    const Heights levels = heights();
    Target hole = state_.modes.target(block);
    hole.named[axis()] = false;
    hole.value[axis()] = 0;
    hole = state_.frames.to_work(hole);

    const int count = repeats(block);
    if (count == 0 && hole.named.any()) mover_.rapid(hole);  // Fanuc's way to pass a hole by
    for (int i = 0; i < count; ++i) {
        approach(hole, levels);
        make_hole(levels);
    }
}

void Drilling::take_words(const Block& block) {
    Modes& modes = state_.modes;
    state_.position.rely_on(at_height(0).named);
    if (!series_ || series_->plane != modes.plane) series_ = Series{modes.plane, height()};

    if (const Word* depth = block.word("XYZ"[axis()]))
        series_->depth = modes.coordinate(*depth, axis());
    if (const Word* r = block.word('R')) series_->r = modes.coordinate(*r, 2);
    if (const Word* time = block.motion_word('P')) series_->dwell = modes.dwell_seconds(*time);
    if (const Word* q = block.motion_word('Q')) {
        series_->peck = modes.coordinate(*q, 2);
        if (*series_->peck < least_peck) refuse_word(*q, tr("is too small a peck"));
        series_->peck_shrinks_by = series_->least_peck = 0;
    }
    if (has_haas_pecks(block, *modes.motion)) take_haas_pecks(block);
    if (!series_->depth || !series_->r) {
        throw Refusal(
            tr("The first hole of a cycle needs its bottom as {}, and R.", "XYZ"[axis()]));
    }
}

void Drilling::take_haas_pecks(const Block& block) {
    const auto depth = [&](const Word* word) {
        const double mm = state_.modes.coordinate(*word, 2);
        if (mm < least_peck) refuse_word(*word, tr("is too small a peck"));
        return mm;
    };
    const Word* k = block.word('K');
    if (block.any_of(letters("IJ")) == nullptr) {
        series_->clears_after = depth(k);
        return;
    }
    if (block.word('I') == nullptr || k == nullptr || block.word('Q') != nullptr) {
        throw Refusal(tr("Pecks that shrink need I, J and K, and no Q."));
    }
    series_->peck = depth(block.word('I'));
    series_->peck_shrinks_by = block.value_or('J', 0) == 0 ? 0 : depth(block.word('J'));
    series_->least_peck = std::min(depth(k), *series_->peck);
}

Drilling::Heights Drilling::heights() {
    const Modes& modes = state_.modes;
    const double zero = state_.frames.to_work(Vec3{})[axis()];
    const double r = *series_->r + (modes.relative ? series_->start : zero);
    const double bottom = *series_->depth + (modes.relative ? r : zero);
    if (r < bottom) throw Refusal(tr("The cycle's R is below the bottom of its hole."));
    if (!modes.returns_to_r && series_->start > r) {
        state_.draft.warn(
            for_tr("Neither G98 nor G99 was given: between holes the tool goes back to its first "
                   "height."));
    }
    return {bottom, r, modes.returns_to_r.value_or(false) ? r : std::max(r, series_->start)};
}

int Drilling::repeats(const Block& block) {
    const Word* l = block.motion_word('L');
    const Word* k = has_haas_pecks(block, *state_.modes.motion) ? nullptr : block.word('K');
    if (l != nullptr && k != nullptr) refuse_word(*k, tr("and L both give the number of holes"));
    if (k != nullptr)
        state_.draft.warn(for_tr("A cycle's K is taken as its number of holes, as on a Fanuc."));
    return l != nullptr || k != nullptr ? whole_number(l != nullptr ? *l : *k, most_repeats) : 1;
}

/// Up first, then across, then down: never a slope that could meet a clamp.
void Drilling::approach(const Target& hole, const Heights& heights) {
    if (height() <= heights.r) rapid_to(heights.clear);
    if (hole.named.any()) mover_.rapid(hole);
    rapid_to(heights.r);
}

void Drilling::make_hole(const Heights& heights) {
    const int cycle = *state_.modes.motion;
    if (cycle == code(73) || cycle == code(83)) peck(heights, cycle == code(83));
    if (cycle == code(74) || cycle == code(84)) {
        tap(heights);
    } else {
        cut_to(heights.bottom);
    }
    if (cycle == code(82) || cycle == code(86) || cycle == code(89)) dwell();

    const Spindle spindle = state_.equipment.spindle();
    if (cycle == code(86)) {
        if (!spindle.on()) throw Refusal(tr("G86 needs the spindle turning. Give M3 or M4 first."));
        state_.draft.add(Spindle{.rpm = spindle.rpm});
    }
    if (cycle == code(85)) cut_to(heights.r);
    if (cycle == code(74) || cycle == code(84) || cycle == code(89)) {
        const double out = state_.modes.returns_to_r ? heights.clear : heights.r;
        if (out != height()) cut_to(out);
    }
    rapid_to(heights.clear);
    if (cycle == code(86)) state_.draft.add(spindle);
}

/// All but the last peck. G83 comes right out each time; G73 only breaks the chip.
void Drilling::peck(const Heights& heights, bool clears_chips) {
    if (!series_->peck) throw Refusal(tr("The cycle needs the depth of each peck as Q."));
    double step = *series_->peck;
    double depth = heights.r - step;
    double cleared_at = heights.r;
    while (depth > heights.bottom + 1e-9) {
        cut_to(depth);
        if (clears_chips || cleared_at - depth > series_->clears_after - 1e-9) {
            rapid_to(heights.r);
            cleared_at = depth;
        }
        rapid_to(depth + peck_clearance);
        step = std::max(step - series_->peck_shrinks_by, series_->least_peck);
        depth -= step;
    }
}

void Drilling::tap(const Heights& heights) {
    const bool is_right_hand = state_.modes.motion == code(84);
    const double rpm = mover_.rpm(for_tr("Tapping"));
    if ((state_.equipment.spindle().turn == Spindle::Turn::clockwise) != is_right_hand) {
        throw Refusal(tr("The spindle turns the wrong way: G84 needs M3, and G74 needs M4."));
    }
    const SpindleSync sync{SpindleSync::Kind::floating_tap, mover_.feed() / rpm, series_->dwell};
    mover_.cut_in_sync(at_height(heights.bottom), sync);
    mover_.cut_in_sync(at_height(heights.r), sync);
    mover_.end_sync();
}

void Drilling::dwell() {
    if (series_->dwell > 0) state_.draft.add(Dwell{series_->dwell});
}

void Drilling::rapid_to(double to) {
    if (to != height() || !state_.position.is_known(axis())) mover_.rapid(at_height(to));
}

void Drilling::cut_to(double to) {
    mover_.cut(at_height(to));
}

Target Drilling::at_height(double to) const {
    Target target;
    target.value[axis()] = to;
    target.named[axis()] = true;
    return target;
}

std::size_t Drilling::axis() const {
    return axes_of(state_.modes.plane).normal;
}

}  // namespace reticle::gcode
