#include "core/gcode/interpret/modes.hpp"

#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

constexpr double mm_per_inch = 25.4;

/// Fanuc, Haas and Marlin count a P in milliseconds, and so never write a point in it.
bool could_be_milliseconds(const Word& time) {
    return time.text.find_first_of(".#[") == std::string_view::npos;
}

}  // namespace

Modes::Modes(Draft& draft, const ReadOptions& options)
    : plane(options.lathe ? Plane::zx : Plane::xy), draft_(draft), options_(options) {
    if (options.lathe) draft.note_turning();
    if (!options.lathe) x_is_diameter_ = false;
}

void Modes::take_as_lathe() {
    draft_.note_turning();
    x_is_diameter_ = false;
}

void Modes::set(const Block& block) {
    if (const auto given = block.code_in(Group::motion)) {
        motion = given == code(80) ? std::nullopt : given;
        motion_takes = block.motion_takes();
    }
    if (!block.has_no_code_but_motion()) set_by_codes(block);
    if (const Word* word = block.word('F')) {
        // As on a controller, a feed keeps its speed through a later change of units.
        feed = word->value * mm_per_unit_.value_or(1);
        feed_word = word->value;
    }
}

void Modes::set_by_codes(const Block& block) {
    if (const auto given = block.code_in(Group::plane)) {
        plane = given == code(17) ? Plane::xy : given == code(18) ? Plane::zx : Plane::yz;
    }
    if (const Word* units = block.word(Group::units)) {
        mm_per_unit_ = is_inch_code(*units) ? mm_per_inch : 1;
    }
    if (block.has(Group::distance)) relative = block.has(Group::distance, 91);
    if (block.has(Group::arc_distance)) absolute_centre = block.has(Group::arc_distance, 90.1);
    if (block.has(Group::cycle_return)) returns_to_r = block.has(Group::cycle_return, 99);
    if (block.has(Group::diameter)) x_is_diameter_ = block.has(Group::diameter, 7);
    if (block.has(Group::diameter, 7) || block.has(Group::speed_mode, 96)) draft_.note_turning();
    if (const auto given = block.code_in(Group::feed_mode)) {
        const auto mode = static_cast<FeedMode>((*given - code(93)) / 10);
        if (mode != feed_mode) feed = feed_word = 0;  // the old F was in other units
        feed_mode = mode;
    }
}

double Modes::coordinate(const Word& word, std::size_t axis) {
    const double mm = word.value * mm_per_unit();
    if (std::abs(mm) > most_distance) {
        refuse_word(word, tr("is beyond the limit of {} mm", most_distance));
    }
    return axis == 0 ? mm * x_scale() : mm;
}

Target Modes::target(const Block& block) {
    const Word* x = block.word('X');
    const Word* y = block.word('Y');
    const Word* z = block.word('Z');
    return {{x != nullptr ? coordinate(*x, 0) : 0, y != nullptr ? coordinate(*y, 1) : 0,
             z != nullptr ? coordinate(*z, 2) : 0},
            {x != nullptr, y != nullptr, z != nullptr},
            relative};
}

double Modes::dwell_seconds(const Word& time) {
    bool in_milliseconds = time.letter == 'P' && options_.dwell == DwellUnit::milliseconds;
    if (time.letter == 'P' && options_.dwell == DwellUnit::automatic && time.value >= 10) {
        in_milliseconds = time.value >= 100 && could_be_milliseconds(time);
        draft_.warn(in_milliseconds ? for_tr("Controllers differ on the unit of a dwell's P: this "
                                             "is taken as milliseconds. The profile can say which.")
                                    : for_tr("Controllers differ on the unit of a dwell's P: this "
                                             "is taken as seconds. The profile can say which."));
    }
    const double seconds = in_milliseconds ? time.value / 1000 : time.value;
    if (seconds < 0 || seconds > most_dwell_seconds) {
        refuse_word(time, tr("is not a wait of 0 to {} seconds", most_dwell_seconds));
    }
    return seconds;
}

double Modes::as_written(double mm, std::size_t axis) const {
    return mm / mm_per_unit_.value_or(1) * (axis == 0 && x_is_diameter_.value_or(false) ? 2 : 1);
}

double Modes::assume_millimetres() {
    draft_.warn(for_tr("Neither G20 nor G21 was given: lengths are taken as millimetres."));
    return mm_per_unit_.emplace(1);
}

double Modes::x_scale() {
    if (!x_is_diameter_) {
        draft_.warn(for_tr("Neither G7 nor G8 was given: X is taken as a radius, not a diameter."));
        x_is_diameter_ = false;
    }
    return *x_is_diameter_ ? 0.5 : 1;
}

}  // namespace reticle::gcode
