// How the simulated board runs G-code and jogs.
#include <memory>

#include "drivers/sim/grbl_board.hpp"

namespace reticle::sim {
namespace {

double unit_of(int units) {
    return units == 200 ? 25.4 : 1;
}

}  // namespace

Vec3 GrblBoard::origin(const Modal& modal) const {
    return memory_.places.at(static_cast<std::size_t>(modal.system / 10 - 54)) + modal.g92 +
           Vec3{0, 0, modal.tool_length};
}

Vec3 GrblBoard::target_of(const Block& block, const Modal& modal) const {
    const Vec3 base = block.other == 530      ? Vec3{}
                      : modal.distance == 910 ? modal.position
                                              : origin(modal);
    Vec3 target = modal.position;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (block.axis(axis)) target[axis] = base[axis] + *block.axis(axis) * unit_of(modal.units);
    }
    return target;
}

/// Works on a copy of the modes, so that a rejected line changes nothing.
void GrblBoard::run_gcode(const Block& block) {
    Modal next = now_.modal;
    next.motion = block.motion.value_or(next.motion);
    next.plane = block.plane.value_or(next.plane);
    next.units = block.units.value_or(next.units);
    next.distance = block.distance.value_or(next.distance);
    next.feed_mode = block.feed_mode.value_or(next.feed_mode);
    if (next.feed_mode != now_.modal.feed_mode) next.feed = 0;
    next.system = block.system.value_or(next.system);
    next.spindle = block.spindle.value_or(next.spindle);
    next.flood = block.coolant == 80 || (next.flood && block.coolant != 90);
    next.mist = block.coolant == 70 || (next.mist && block.coolant != 90);
    next.speed = block.word('S').value_or(next.speed);
    next.tool = block.word('T').value_or(next.tool);
    if (block.word('F')) next.feed = *block.word('F') * unit_of(next.units);
    if (next.tool > 255) throw Rejected{38};
    if ((block.tool_change || block.coolant == 70) && !is(Firmware::grblhal)) throw Rejected{20};
    if (block.tool_change) then_at_rest([this] { mode_ = Mode::tool; });

    run_outputs(next, block.has_axes());
    if (block.other == 40) {
        if (!block.word('P')) throw Rejected{28};
        const auto until = std::make_shared<Seconds>();
        then_at_rest([this, until, dwell = *block.word('P')] { *until = loop_.now() + dwell; });
        now_.actions.emplace_back([this, until] { return loop_.now() >= *until; });
    }
    run_offsets(block, next);
    if (!block.lends_axes()) run_motion(block, next);
    if (block.flow) run_flow(*block.flow, next);
    now_.modal = next;
}

void GrblBoard::run_outputs(const Modal& next, bool moves) {
    const Modal& was = now_.modal;
    if (laser_mode()) {
        then([this, lit = powered(next) && next.spindle == 30 && next.motion != 0] {
            now_.beam_at_rest = lit;
        });
    }
    // In laser mode a move carries its own power, and nothing waits for it.
    const bool respeed = next.spindle != 50 && next.speed != was.speed && !(laser_mode() && moves);
    if (next.spindle == was.spindle && next.flood == was.flood && next.mist == was.mist && !respeed)
        return;
    then_at_rest([this, on = next.spindle != 50, next] {
        if (mode_ == Mode::check) return;
        mechanics_.set_spindle(on && !laser_mode());
        now_.rpm = on ? next.speed : 0;
        now_.flood = next.flood;
        now_.mist = next.mist;
        now_.reports_until_overrides = 0;
    });
}

void GrblBoard::run_offsets(const Block& block, Modal& next) {
    const auto each_axis = [&](const auto& use) {
        if (!block.has_axes()) throw Rejected{26};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (block.axis(axis)) use(axis, *block.axis(axis) * unit_of(next.units));
        }
    };
    const Vec3 was = origin(now_.modal);
    if (block.tool_length == 490) next.tool_length = 0;
    if (block.tool_length == 431) {
        if (block.axis(0) || block.axis(1)) throw Rejected{37};
        each_axis([&](std::size_t, double value) { next.tool_length = value; });
    }
    if (block.other == 100) {
        if (!block.word('P') || !block.word('L')) throw Rejected{28};
        if (block.word('P') > 6) throw Rejected{29};
        if (block.word('L') != 2 && block.word('L') != 20) throw Rejected{20};
        const int number = static_cast<int>(*block.word('P'));
        const Vec3 here = next.position - next.g92 - Vec3{0, 0, next.tool_length};
        each_axis([&](std::size_t axis, double value) {
            place(number == 0 ? next.system : 530 + 10 * number)[axis] =
                block.word('L') == 2 ? value : here[axis] - value;
        });
    } else if (block.other == 920) {
        each_axis([&](std::size_t axis, double value) {
            next.g92[axis] += next.position[axis] - origin(next)[axis] - value;
        });
    } else if (block.other == 921) {
        next.g92 = {};
    } else if (block.other == 281 || block.other == 301) {
        memory_.places.at(block.other == 281 ? 6 : 7) = next.position;
    } else if (block.other == 280 || block.other == 300) {
        const Vec3 via = target_of(block, next);
        const Axes named{block.axis(0).has_value(), block.axis(1).has_value(),
                         block.axis(2).has_value()};
        next.position = with_axes(via, named.any() ? named : all_axes,
                                  memory_.places.at(block.other == 280 ? 6 : 7));
        then_move({via, next.position}, infinity, Mode::run);
    }
    if (origin(next) != was) then_at_rest([this] { now_.reports_until_origin = 0; });
}

void GrblBoard::run_motion(const Block& block, Modal& next) {
    const bool arc = next.motion == 20 || next.motion == 30;
    const bool whole_circle = arc && !block.has_axes() && is(Firmware::grblhal);
    if (block.other == 530 && next.motion > 10) throw Rejected{30};
    if (!block.has_axes() && !block.motion) return;
    if (next.motion == 800) {
        if (block.has_axes()) throw Rejected{31};
        return;
    }
    const bool lacks_feed = next.feed == 0 || (next.feed_mode == 930 && !block.word('F'));
    if (next.motion != 0 && lacks_feed) throw Rejected{22};
    if (!block.has_axes() && next.motion > 10 && !whole_circle) throw Rejected{26};
    if (!arc && (block.word('I') || block.word('J') || block.word('K') || block.word('R'))) {
        throw Rejected{36};
    }

    const Vec3 target = target_of(block, next);
    const double feed = next.feed * (next.feed_mode == 930 ? length(target - next.position) : 1);
    if (arc) {
        then_move(arc_chords(block, next.position, target, next.motion == 20, next.plane,
                             unit_of(next.units), setting(12)),
                  feed, Mode::run, powered(next));
    } else if (next.motion > 380) {
        if (target == next.position) throw Rejected{33};
        run_probe(target, next.motion, feed);
    } else {
        then_move({target}, next.motion == 0 ? infinity : feed, Mode::run,
                  powered(next) && next.motion != 0);
    }
    next.position = target;
}

void GrblBoard::run_probe(Vec3 target, int code, double feed) {
    const bool toward = code == 382 || code == 383;
    const bool must_touch = code == 382 || code == 384;
    then_at_rest([=, this] {
        probe_hit_ = false;
        if (mechanics_.probe_closed() == toward) {
            now_.actions.erase(now_.actions.begin(), now_.actions.end() - 1);  // all but the `ok`
            return alarm(4);
        }
        now_.probing_for = toward;
    });
    then_move({target}, feed, Mode::run);
    then_at_rest([=, this] {
        now_.probing_for.reset();
        stand_still();
        if (!probe_hit_ && must_touch) alarm(5);
        if (!probe_hit_ && !must_touch) probed_ = counted_;
        say_probe();
    });
}

void GrblBoard::run_flow(int code, Modal& next) {
    if (code == 10) return;  // GRBL has no optional stop
    if (code == 0) return then_at_rest([this] { hold(Mode::hold); });

    next.motion = 10;
    next.plane = 170;
    next.distance = 900;
    next.feed_mode = 940;
    next.system = 540;
    next.spindle = 50;
    next.flood = next.mist = false;
    then_at_rest([this] {
        mechanics_.set_spindle(false);
        now_.rpm = 0;
        now_.beam_at_rest = now_.flood = now_.mist = false;
        const bool overridden =
            now_.feed_override != 100 || now_.rapid_override != 100 || now_.spindle_override != 100;
        if (overridden || !is(Firmware::grblhal)) now_.reports_until_overrides = 0;
        now_.feed_override = now_.rapid_override = now_.spindle_override = 100;
        now_.reports_until_origin = 0;
        say("[MSG:Pgm End]");
    });
}

void GrblBoard::run_jog(std::string_view text) {
    if (mode_ != Mode::idle && mode_ != Mode::jog) throw Rejected{8};
    const Block block = read_block(text);
    if (block.motion || block.plane || block.system || block.tool_length || block.flow ||
        block.spindle || block.coolant || block.other.value_or(530) != 530) {
        throw Rejected{16};
    }
    if (!block.word('F')) throw Rejected{22};
    if (!block.has_axes()) throw Rejected{26};

    Modal modes = now_.modal;
    modes.units = block.units.value_or(modes.units);
    modes.distance = block.distance.value_or(modes.distance);
    const Vec3 target = target_of(block, modes);
    if (outside_soft_limits(target)) throw Rejected{15};
    then_move({target}, *block.word('F') * unit_of(modes.units), Mode::jog, powered(modes));
    then([this, target] { now_.modal.position = target; });
}

}  // namespace reticle::sim
