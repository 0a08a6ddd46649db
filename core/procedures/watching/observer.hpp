// Holds every frame of the fixed cameras against where the machine should have been. It never
// waits, and never acts.
#pragma once

#include <utility>

#include "core/procedures/watching/lookout.hpp"
#include "core/watch/anchor.hpp"
#include "core/watch/record.hpp"

namespace reticle {

/// The error of a machine that stands still.
struct RestingError {
    Vec3 error;
    Axes axes;  ///< that were measured
};

class Observer {
public:
    /// `epoch` is the controller's when `setup` was calibrated, if that was in this run.
    Observer(Machine& machine, const WatchSetup& setup, const Watchers& cameras,
             std::optional<std::uint64_t> epoch, watch::Record& record);

    /// Call more often than frames come.
    void look(const MachineSnapshot& now);

    double threshold = 0;
    Seconds extra_doubt = 0;

    std::optional<watch::Suspicion::Evidence> lasting_error() const;
    /// Once enough frames have been exposed since the machine stopped, inside the field.
    std::optional<RestingError> error_at_rest() const;
    const watch::Anchor& anchor() const { return anchor_; }
    /// Steps that were lost before a zero, since this was last asked.
    Vec3 take_forgiven() { return std::exchange(forgiven_, {}); }
    /// The last place in the running plan at which `error` would have shown, and did not.
    gcode::Entry last_good(const MachineSnapshot& now, Vec3 error) const;

    /// Forgets the frames so far. From now on `error` is none.
    void start_afresh(Vec3 error = {});
    /// The reported position has jumped, and no frame can be held against what came before.
    void forget_reports();

    /// For how long some camera has told nothing, and why.
    Seconds blind_for() const;
    std::string why_blind() const;
    std::string why_unmeasured() const;
    bool in_field() const;
    bool feeding() const { return course_.feeding(); }
    watch::Pixels targets() const;

private:
    struct Post {
        std::size_t camera;
        Lookout lookout;
        std::deque<watch::Glimpse> waiting;  ///< for a report that comes after them
        watch::Suspicion suspicion;
        Seconds judged = -infinity;  ///< when a frame last was
    };
    /// A frame that showed no error.
    struct GoodPlace {
        std::size_t step = 0;
        Vec3 at;
        Vec3 blur;  ///< by axis, the error that it could have missed
    };

    const WatchCalibration& calibration(const Post& post) const {
        return *setup_.cameras[post.camera].calibration;
    }
    void follow_reports(const MachineSnapshot& now);
    void keep_anchor(const MachineSnapshot& now);
    void judge_waiting(Post& post, const MachineSnapshot& now);
    void judge(Post& post, Seconds time, Vec2 pixel, const watch::Stretch& stretch,
               const MachineSnapshot& now);
    void note_good(const Post& post, const watch::Stretch& stretch, bool cutting);
    std::optional<RestingError> measure() const;

    Machine& machine_;
    WatchSetup setup_;
    std::optional<std::uint64_t> calibrated_epoch_;
    watch::Record& record_;
    std::vector<Post> posts_;

    std::shared_ptr<const JobPlan> plan_;
    std::shared_ptr<const MachinePath> path_;
    watch::Course course_;
    Seconds reports_from_ = -infinity;
    bool was_cutting_ = false;
    std::deque<GoodPlace> good_;
    Vec3 position_;
    Seconds still_since_ = 0;

    std::optional<std::uint64_t> epoch_;
    watch::Anchor anchor_;
    Vec3 forgiven_;
    bool knows_place_ = false;  ///< the anchor is at least nearly right
    bool knows_z_ = false;      ///< without a look
};

}  // namespace reticle
