// The real driver on the simulator, and a simulated operator to do what a person would by hand.
// The operator may see the truth, as a person does, but is no more exact about it than one.
#pragma once

#include <random>

#include "core/procedures/alignment.hpp"
#include "drivers/sim/simulator.hpp"

namespace reticle {

/// The program that Reticle carries, and the sheet printed for it.
inline constexpr std::string_view sample_name = "shop-sign.nc";
std::string sample_text();
gcode::Program sample_program();
sim::Print sample_print(const std::optional<sim::Pose>& pose = {});

inline constexpr Box2 simulated_table{{-30, -30}, {570, 430}};

/// A 300 x 200 mm print with twelve marks.
inline constexpr std::string_view poster_name = "poster.nc";
std::string poster_text();

/// The usual simulated machine, with a spindle or a laser.
sim::Design design_for(bool laser, sim::Firmware firmware = sim::Firmware::grbl);

bool fits_table(const gcode::Program& program, const sim::Pose& pose);

/// Where an operator would lay the program's sheet: as it is if it fits the table, else centred.
sim::Pose natural_pose(const gcode::Program& program);

/// Every call lets virtual time pass until it is done.
class SimulatedShop {
public:
    explicit SimulatedShop(const sim::Design& design = {});
    ~SimulatedShop() { simulator.loop.halt(); }

    /// Refuses if it has not happened within `patience`.
    void wait_until(const std::function<bool(const MachineSnapshot&)>& done, Seconds patience = 60);
    void wait_for(State state);
    void learn_pendant();
    /// With that first, if there is one.
    void switch_on_and_home();
    void jog_tool_to(Vec3 table);
    /// To within 3 mm, at the height that the lens is focused for.
    void park_camera_over(Vec2 table);
    void lay(const sim::Print& print);
    /// With a caliper, and so to 0.02 mm either way.
    Stock measured(double thickness);

    /// All three steps, on a test card.
    Calibration calibrate();
    /// Parks at the first mark, presses the button, and hands the placement to the machine.
    Alignment align(const gcode::Program& program, const sim::Pose& pose,
                    const Calibration& calibration, align::Material material);
    /// Confirms and starts the loaded job.
    void start_cut();
    /// Answers a pause or a tool change, if one is waiting.
    void see_to_job();
    /// The same until the job has ended.
    JobProgress see_job_through();

    sim::Simulator simulator;
    std::unique_ptr<Controller> driver;
    Controller& controller = *driver;
    Machine machine;

private:
    std::mt19937 random_;
};

}  // namespace reticle
