// What the cameras see when all is well, and how far that can be relied on.
//
// Homing is not exact, and steps that are lost before an axis is zeroed do the job no harm. So the
// cameras are believed afresh, axis by axis, at the first rest after either.
#pragma once

#include "core/machine/machine.hpp"

namespace reticle::watch {

class Anchor {
public:
    /// Seen less reported.
    Vec3 bias() const { return bias_; }

    /// The machine's coordinates have begun again. They may be `as_calibrated`, or anything.
    void begin(const MachineSnapshot& now, bool as_calibrated);
    /// Notices new zeros and placements, and breaks in the job.
    void follow(const MachineSnapshot& now);

    bool wants_a_rest() const { return length(allowance_) > 0; }
    /// The error of a machine that stands still and is not cutting. Gives what of it was taken for
    /// steps that were lost before a zero.
    Vec3 settle(Vec3 error, Axes axes);
    /// From now on that error is none.
    void accept(Vec3 error);

    /// A frame could have shown an error on those axes, and did not.
    void agree(Axes axes, bool cutting);
    void disagree_outside_cut() { agreed_ = {}; }

    /// The axes were last seen right in this cut, or just before it.
    bool is_new(Vec3 error) const;
    /// A zero or a placement that was made unseen may have made up for it already.
    bool may_be_made_up(Vec3 error) const;

private:
    Vec3 bias_;
    Vec3 allowance_;  ///< how much the next rest may add to it
    bool as_calibrated_ = false;
    Axes agreed_;
    Axes retied_;

    Offsets offsets_;
    std::optional<Affine> placement_;
};

}  // namespace reticle::watch
