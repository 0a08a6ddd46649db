// A program made ready to cut: placed, timed, and checked against the machine.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/refusal.hpp"
#include "core/gcode/resume.hpp"
#include "core/gcode/surface.hpp"
#include "core/geometry/affine.hpp"
#include "core/machine/envelope.hpp"

namespace reticle {

namespace align {
class Warp;
}

/// The probed top of the stock, above Z zero.
struct Surface {
    gcode::HeightMap map;
    double turn = 0;  ///< radians from the map's frame to the machine's: it lies along the piece
    std::uint64_t epoch = 0;  ///< the controller's, when it was probed
    bool homed = false;

    Affine to_machine() const { return Affine::turning(turn); }
    friend bool operator==(const Surface&, const Surface&) = default;
};

/// Where a job begins, if not at its beginning.
struct Start {
    gcode::Bookmark at;
    std::string caution;  ///< for the operator to agree to; may be empty
    /// The machine position of the zero that the first part was cut with, where that is comparable.
    std::optional<Vec3> zero;
};

/// Everything that a confirmation depends on, the controller's part aside.
struct JobSetup {
    std::shared_ptr<const gcode::Program> program;
    /// From the program's frame to the machine's, as the camera found it.
    std::optional<Affine> placement;
    /// Bends the program first, if the print is not true.
    std::shared_ptr<const align::Warp> warp;
    /// The piece is to be found, so without a placement the job must not fall back on work zero.
    bool sought = false;
    /// The operator chose to cut from work zero although the program has marks.
    bool ignore_marks = false;
    std::optional<Start> start;
    std::shared_ptr<const Surface> surface;
    std::optional<int> zeroed_for;  ///< the tool, if Z zero was last set at a tool change
    std::vector<KeepOut> keep_outs;
    std::optional<bool> laser;  ///< as the profile has it
    /// Rises with each change of the above, the calibration, the offsets or the position's epoch.
    std::uint64_t revision = 0;

    bool placed() const {
        return placement || ignore_marks || (program && program->marks.empty() && !sought);
    }
    /// The work Z of the stock's top there. Refuses a point that a height map does not cover.
    double top_at(Vec2 machine_xy) const;
};

struct JobPlan {
    std::uint64_t revision = 0;
    std::shared_ptr<const gcode::Program> program;  ///< in work coordinates, as it will be sent
    std::shared_ptr<const MachinePath> path;
    std::vector<float> elapsed;  ///< seconds at the end of each step
    std::optional<int> first_tool;
    std::optional<Refusal> refusal;   ///< why it cannot be cut
    bool beyond_the_machine = false;  ///< and no placement or zero would help
    /// What the operator must be told, and agree to, before confirming.
    std::vector<std::string> cautions;

    /// The work Z below which the job must begin with its first step, a lift, rather than skip it.
    std::optional<double> lift_below;

    /// `program` itself, unless that is taken up midway: then it is `lead_in` steps that bring the
    /// tool to `entry`, and the steps of this from there on.
    std::shared_ptr<const gcode::Program> whole;
    gcode::Entry entry;
    std::size_t lead_in = 0;
    Seconds seconds_before = 0;  ///< of `whole`, up to `entry`
    int work_system = 0;         ///< the one that is active where `whole` begins
    bool several_systems = false;

    /// The place in `whole` of a step of `program`, and of a work position along it.
    gcode::Entry entry_at(std::size_t step, std::optional<Vec3> along = {}) const;
    std::size_t first_step(double work_z) const {
        return lift_below && work_z >= *lift_below ? 1 : 0;
    }
    Seconds seconds() const { return elapsed.empty() ? 0 : elapsed.back(); }
};

/// The program in work coordinates, as the placement has it.
gcode::Program in_work_frame(const JobSetup& setup, const ControllerStatus& status);

/// Slow for a large program, so it is a plain function that a worker can call on a snapshot.
JobPlan plan_job(const JobSetup& setup, const ControllerStatus& status);

/// The rest of a job, from wherever the tool is now. As slow as plan_job(), and it refuses.
JobPlan plan_from(const JobPlan& job, gcode::Entry entry, const JobSetup& setup,
                  const ControllerStatus& status);

/// The way through a plan from where the tool stands. The plan itself was checked from wherever
/// the tool then stood, and with the Z zero of the time.
struct Route {
    std::shared_ptr<const JobPlan> plan;
    std::size_t first_step = 0;
    Vec3 from;
    Offsets offsets;
    std::shared_ptr<const MachinePath> path;
    std::optional<Refusal> refusal;

    /// Whether it is still the route that is wanted.
    bool serves(const Route& wanted) const {
        return plan == wanted.plan && first_step == wanted.first_step && from == wanted.from &&
               offsets == wanted.offsets;
    }
};

/// Fills in the path and any refusal.
Route traced(Route route, const JobSetup& setup, const ControllerStatus& status);

/// Why the tool cannot follow `path`, which was traced from `program`.
std::optional<Refusal> obstruction(const gcode::Program& program, const MachinePath& path,
                                   const std::optional<Travel>& travel,
                                   const std::vector<KeepOut>& keep_outs);

/// Refuses if the profile says laser and the controller says spindle, or the reverse.
void require_same_tool(std::optional<bool> laser, const ControllerStatus& status);

/// The work systems that the program moves in, in order of first use.
std::vector<int> work_systems(const gcode::Program& program, int active);

}  // namespace reticle
