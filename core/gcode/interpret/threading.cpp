#include "core/gcode/interpret/threading.hpp"

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"

namespace reticle::gcode {
namespace {

const Word& needed(const Block& block, char letter, std::string_view meaning) {
    if (const Word* word = block.motion_word(letter)) return *word;
    throw Refusal(tr("The thread needs {} as {}.", translated(meaning), letter));
}

double pitch_of(const Block& block, char letter, Modes& modes) {
    const Word& word = needed(block, letter, for_tr("its pitch"));
    const double pitch = modes.coordinate(word, 2);
    if (pitch < 0.001) refuse_word(word, tr("is too small a pitch"));
    return pitch;
}

/// G76's words, in mm. Depths are radial, and count from the crest.
struct Thread {
    Vec3 start;
    double end_z;
    double pitch;
    double crest;  ///< from the start, in X: negative for an outside thread
    double first_depth;
    double full_depth;
    double degression;  ///< 1: passes of equal depth; 2: of equal area
    double flank;       ///< how far the tool moves on in Z for each mm of depth
    double taper;       ///< along Z
    bool tapers_in;
    bool tapers_out;
    int spring_passes;
};

Thread thread_of(const Block& block, State& state) {
    Modes& modes = state.modes;
    if (modes.plane != Plane::zx)
        throw Refusal(tr("G76 is read as LinuxCNC's threading cycle, which needs G18."));
    state.position.rely_on({true, false, true});
    needed(block, 'Z', for_tr("its end"));
    const Target end = state.frames.to_work(modes.target(block));
    const Vec3 start = state.position.at();
    const int tapers = block.word('L') != nullptr ? whole_number(*block.word('L'), 3) : 0;
    const double taper = std::max(0.0, block.value_or('E', 0)) * modes.mm_per_unit();
    const Thread thread{
        .start = start,
        .end_z = end.value.z + (end.relative ? start.z : 0),
        .pitch = pitch_of(block, 'P', modes),
        .crest = modes.coordinate(needed(block, 'I', for_tr("the distance to its crest")), 0),
        .first_depth =
            modes.coordinate(needed(block, 'J', for_tr("the depth of its first pass")), 0),
        .full_depth = modes.coordinate(needed(block, 'K', for_tr("its full depth")), 0),
        .degression = std::max(1.0, block.value_or('R', 1)),
        .flank = std::tan(radians(block.value_or('Q', 0))),
        .taper = taper,
        .tapers_in = taper > 0 && (tapers & 1) != 0,
        .tapers_out = taper > 0 && (tapers & 2) != 0,
        .spring_passes =
            block.word('H') != nullptr ? whole_number(*block.word('H'), most_repeats) : 0};
    if (thread.crest == 0 || thread.first_depth <= 0 || thread.full_depth < thread.first_depth) {
        throw Refusal(
            tr("G76 needs an I that is not zero, a J above zero, and a K of at least J."));
    }
    return thread;
}

void cut_pass(const Thread& thread, double depth, Mover& mover) {
    const double inwards = thread.crest > 0 ? 1 : -1;
    const double onwards = thread.end_z > thread.start.z ? 1 : -1;
    // `lift` is out of the groove; `on` is along the thread from `z`.
    const auto at = [&](double lift, double z, double on) {
        return Target{{thread.start.x + thread.crest + inwards * (depth - lift), 0,
                       z + onwards * (depth * thread.flank + on)},
                      {true, false, true}};
    };
    const double end_z = thread.end_z - onwards * thread.full_depth * thread.flank;
    const double clear = std::abs(thread.crest) + thread.full_depth;
    const SpindleSync along{SpindleSync::Kind::thread, thread.pitch};
    // A pitch counts along the move, so on a slope it is longer.
    const auto sloping = [&] {
        return SpindleSync{along.kind,
                           thread.pitch * std::hypot(1, thread.full_depth / thread.taper)};
    };

    mover.rapid(at(clear, thread.start.z, 0));
    if (thread.tapers_in) {
        mover.cut_in_sync(at(thread.full_depth, thread.start.z, 0), sloping());
        mover.cut_in_sync(at(0, thread.start.z, thread.taper), sloping());
    } else {
        mover.rapid(at(0, thread.start.z, 0));
    }
    mover.cut_in_sync(at(0, end_z, thread.tapers_out ? -thread.taper : 0), along);
    if (thread.tapers_out) mover.cut_in_sync(at(thread.full_depth, end_z, 0), sloping());
    mover.end_sync();
    mover.rapid(at(clear, end_z, 0));
}

}  // namespace

void cut_thread(const Block& block, State& state, Mover& mover) {
    if (state.modes.plane == Plane::zx) state.draft.note_turning();
    const SpindleSync sync{SpindleSync::Kind::thread, pitch_of(block, 'K', state.modes)};
    mover.cut_in_sync(state.frames.to_work(state.modes.target(block)), sync);
    mover.end_sync();
}

void tap_rigidly(const Block& block, State& state, Mover& mover) {
    const SpindleSync sync{SpindleSync::Kind::rigid_tap, pitch_of(block, 'K', state.modes)};
    needed(block, 'Z', for_tr("its bottom"));
    Target to = state.frames.to_work(state.modes.target(block));
    state.position.rely_on(z_axis);
    const Vec3 top = state.position.at();
    to.named.z = false;
    if (to.named.any()) mover.rapid(to);
    to.named = z_axis;
    mover.cut_in_sync(to, sync);
    mover.cut_in_sync({top, z_axis}, sync);
    mover.end_sync();
}

void run_threading_cycle(const Block& block, State& state, Mover& mover) {
    state.draft.note_turning();
    const Thread thread = thread_of(block, state);
    for (int pass = 1;; ++pass) {
        const double depth = thread.first_depth * std::pow(pass, 1 / thread.degression);
        if (depth >= thread.full_depth) break;
        cut_pass(thread, depth, mover);
    }
    for (int pass = 0; pass <= thread.spring_passes; ++pass)
        cut_pass(thread, thread.full_depth, mover);
    mover.rapid({{thread.start.x, 0, thread.end_z}, {true, false, true}});
}

}  // namespace reticle::gcode
