// Where the machine should have been at a moment that falls between its reports.
//
// The tool was on the planned path, and no faster than its feed. So it had gone no further than it
// could since the report before, and far enough to reach the one after. At full feed those two
// meet in a point; in a corner they leave a short stretch. Acceleration need not be known.
#pragma once

#include <deque>

#include "core/machine/machine.hpp"

namespace reticle::watch {

struct Stretch {
    std::vector<Vec3> points;         ///< at least one, and close enough to be straight to a lens
    std::optional<std::size_t> step;  ///< of the program, at the first point
};

class Course {
public:
    /// With no path, only a machine at rest is anywhere in particular.
    Course() = default;
    Course(std::shared_ptr<const MachinePath> path, const gcode::Program& program,
           const gcode::MotionLimits& limits);

    /// In order. `doubt` is how far a report's time may be out.
    void add(PositionReport report, int feed_override, Seconds doubt);
    /// Of a machine that is not following the path.
    void add_aside(PositionReport report) { keep({report}); }

    Seconds known_until() const { return fixes_.empty() ? -infinity : fixes_.back().time; }
    /// Whether the last report found it moving, other than on a planned rapid.
    bool feeding() const { return feeding_; }
    /// Nothing if the reports do not cover that time, or were off the path.
    std::optional<Stretch> between(Seconds from, Seconds to) const;

private:
    /// A place on the path is the least time in which the tool could get there. Where the path
    /// comes back on itself, a report fits several.
    struct Places {
        Seconds first = 0;
        Seconds last = 0;
    };
    struct Fix : PositionReport {
        std::optional<Places> places;
        double pace = 1;  ///< the most by which a place could grow in a second, up to here
    };

    void keep(const Fix& fix);
    std::size_t segment_at(Seconds place) const;
    Vec3 point_at(Seconds place) const;
    std::optional<Places> find(Vec3 position, Places within) const;
    static Places bounds(const Fix& before, const Fix& after, Seconds time, Seconds doubt);
    Stretch stretch(Places places) const;

    std::shared_ptr<const MachinePath> path_;
    std::vector<Seconds> places_;  ///< of the path's points
    std::deque<Fix> fixes_;
    Places reach_;  ///< as of the last report
    double last_override_ = 1;
    bool feeding_ = false;
};

}  // namespace reticle::watch
