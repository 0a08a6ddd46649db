// What the firmware has told of itself, in answer to $I, $$ and $G and in its reports.
#pragma once

#include "drivers/grbl/flavour.hpp"
#include "drivers/grbl/settings.hpp"

namespace reticle::grbl {

class Firmware {
public:
    void learn(const Setting& setting) { settings_.learn(setting); }
    void learn(const Feedback& feedback);
    void learn(const Banner& banner);
    /// As reported while nothing was waiting there.
    void learn_free_bytes(std::size_t bytes);

    Flavour flavour() const { return flavour_; }
    /// Such as "Grbl 1.1h"; empty until it has said.
    std::string name() const;
    const Settings& settings() const { return settings_; }
    /// What must be asked besides $$, before travel() is known.
    std::vector<std::string> further_questions() const;

    Features features() const;
    bool can_home() const { return settings_.flag(22, 0); }
    bool laser_mode() const { return settings_.mask(32) == 1; }
    double full_power() const { return settings_.number(30, 1000); }
    bool soft_limits() const { return settings_.flag(20, 0); }
    /// Millimetres in the unit of its reports.
    double report_unit() const { return settings_.flag(13, 0) ? 25.4 : 1; }

    std::size_t planner_blocks() const { return planner_blocks_; }
    /// How many bytes may be unanswered at once.
    std::size_t window() const;
    std::size_t longest_line() const;

    bool in_mode(std::string_view word) const;
    /// Holds once machine coordinates are tied to the switches.
    std::optional<Travel> travel() const;
    gcode::MotionLimits limits() const;

private:
    void learn_version(std::string_view text);
    void learn_options(std::string_view text);
    std::optional<double> homed_position(std::size_t axis) const;

    Flavour flavour_ = Flavour::grbl;
    std::string version_;
    std::string options_;
    std::string modes_;
    Settings settings_;
    std::size_t planner_blocks_ = 15;
    std::size_t receive_buffer_ = 128;
};

}  // namespace reticle::grbl
