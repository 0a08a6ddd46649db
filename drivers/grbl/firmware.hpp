// What the firmware has told of itself, in answer to $I, $$, $# and $G and in its reports.
#pragma once

#include <map>

#include "core/machine/controller.hpp"
#include "drivers/grbl/replies.hpp"

namespace reticle::grbl {

class Firmware {
public:
    void learn(const Setting& setting) { settings_[setting.number] = setting.value; }
    void learn(const Feedback& feedback);
    void learn_origin(Vec3 reported) { reported_origin_ = reported; }
    /// A reset clears G92 and the tool length.
    void forget_origin() { reported_origin_.reset(); }

    bool can_home() const { return flag(22, 0); }
    bool laser_mode() const { return setting(32, 0) == 1; }
    double full_power() const { return setting(30, 1000); }
    bool soft_limits() const { return flag(20, 0); }
    /// Later firmwares may send [GC:] unasked, so that it proves nothing about the stream.
    bool is_plain_grbl() const { return plain_; }
    std::size_t planner_blocks() const { return planner_blocks_; }
    /// Millimetres in the unit of its reports.
    double report_unit() const { return flag(13, 0) ? 25.4 : 1; }

    Offsets offsets() const;
    /// Holds once machine coordinates are tied to the switches.
    std::optional<Travel> travel() const;
    gcode::MotionLimits limits() const;

private:
    double setting(int number, double otherwise) const;
    bool flag(int number, std::size_t bit) const;
    Vec3 per_axis(int first, double otherwise) const;

    std::map<int, double> settings_;
    std::size_t planner_blocks_ = 15;
    bool origin_at_switches_ = false;
    bool plain_ = true;

    // In the unit of the reports, which is not known until $$ has been answered.
    Offsets stored_;
    Vec3 g92_;
    double tool_length_ = 0;
    std::optional<Vec3> reported_origin_;
};

}  // namespace reticle::grbl
