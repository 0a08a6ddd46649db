// A program made ready to cut: placed, timed, and checked against the machine.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/refusal.hpp"
#include "core/geometry/affine.hpp"
#include "core/machine/envelope.hpp"

namespace reticle {

/// Everything that a confirmation depends on, the controller's part aside.
struct JobSetup {
    std::shared_ptr<const gcode::Program> program;
    /// From the program's frame to the machine's, as the camera found it.
    std::optional<Affine> placement;
    /// The operator chose to cut from work zero although the program has marks.
    bool ignore_marks = false;
    std::vector<KeepOut> keep_outs;
    /// Rises with each change of the above, the calibration, the offsets or the position's epoch.
    std::uint64_t revision = 0;

    bool placed() const { return placement || ignore_marks || (program && program->marks.empty()); }
};

struct JobPlan {
    std::uint64_t revision = 0;
    std::shared_ptr<const gcode::Program> program;  ///< in work coordinates, as it will be sent
    std::shared_ptr<const MachinePath> path;
    std::vector<float> elapsed;  ///< seconds at the end of each step
    std::optional<int> first_tool;
    std::optional<Refusal> refusal;  ///< why it cannot be cut
    /// What the operator must be told, and agree to, before confirming.
    std::vector<std::string> cautions;

    Seconds seconds() const { return elapsed.empty() ? 0 : elapsed.back(); }
};

/// Slow for a large program, so it is a plain function that a worker can call on a snapshot.
JobPlan plan_job(const JobSetup& setup, const ControllerStatus& status);

/// Why the tool cannot follow `path`, which was traced from `program`.
std::optional<Refusal> obstruction(const gcode::Program& program, const MachinePath& path,
                                   const std::optional<Travel>& travel,
                                   const std::vector<KeepOut>& keep_outs);

/// The work systems that the program moves in, in order of first use.
std::vector<int> work_systems(const gcode::Program& program, int active);

/// Whether the step is a tool change that must wait for the operator. One that comes before all
/// cutting need not: the confirmation vouches for that tool.
bool waits_for_tool(const gcode::Program& program, std::size_t step);

}  // namespace reticle
