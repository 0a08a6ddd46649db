// The real driver on the simulated lathe, and an operator to change its tools.
#pragma once

#include "app/wiring/session.hpp"
#include "app/wiring/simulated_shop.hpp"

namespace reticle {

inline constexpr std::string_view lathe_sample_name = "pin.nc";
std::string lathe_sample_text();

/// Homed, with tool 1 in, and with work zero on the axis and the face.
class SimulatedLathe : public SimulatedShop {
public:
    explicit SimulatedLathe(sim::Firmware firmware = sim::Firmware::grbl);

    /// And says so.
    void put_in(int tool);
    /// Touches each off in turn, on a diameter and a face.
    ToolRack touched_off(ToolRack rack);
    /// Loads the program, puts its first tool in, and cuts it to the end.
    JobProgress turn(const std::shared_ptr<const gcode::Program>& program, const ToolRack& rack);

private:
    void jog_tip_to(Vec3 tip);
};

/// For the panel: with the sample rack measured, and a sample open. It keeps files of its own.
std::unique_ptr<Session> simulated_lathe_session(sim::Firmware firmware);

}  // namespace reticle
