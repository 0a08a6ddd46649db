// A simulated machine with both cameras set up, and pieces to lay under them.
#pragma once

#include "app/wiring/simulated_overhead.hpp"
#include "core/machine/profile.hpp"
#include "drivers/sim/parts.hpp"
#include "tests/shop/bench.hpp"

namespace reticle::test {

/// Each piece is 12 mm thick, with its top at Z0.
class TableFromAbove : public Bench {
public:
    static constexpr double bed = -12;

    /// Setting up is slow and always the same, so it is done once.
    static const Profile& profile() {
        static const Profile once = [] {
            Bench bench;
            Profile made{.calibration = bench.calibrate()};
            made.overheads = {set_up_overhead(bench, bare())};
            return made;
        }();
        return once;
    }
    static sim::Scene bare() { return bare_table({}, bed); }

    sim::Scene lay_parts(sim::Part part, const std::vector<sim::Pose>& poses,
                         bool clamped = false) {
        part.thickness = -bed;
        sim::Scene scene = bare();
        if (clamped) scene.solids = sim::clamps_for(part.lying(poses[0], bed), 1);
        for (const sim::Pose& pose : poses) scene.solids.push_back(part.lying(pose, bed));
        simulator.lay(scene);
        return scene;
    }
    Survey look(const Overhead& camera = profile().overheads[0], double thickness = -bed) {
        return look_from_above(*this, camera, {thickness});
    }
    Vec2 on_machine(Vec2 table) const { return table + status().offsets.origin.xy(); }

    /// The furthest that the placement puts any corner of `job` from where it truly belongs.
    double error_of(const Affine& placement, const sim::Pose& truth, const Box2& job) const {
        double worst = 0;
        for (const Vec2 at : box_contour(job).points)
            worst = std::max(worst, length(placement(at) - on_machine(truth.on_table(at))));
        return worst;
    }
};

}  // namespace reticle::test
