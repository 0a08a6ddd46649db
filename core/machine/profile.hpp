// One machine's stored settings. docs/profile.md describes the file.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/align/material.hpp"
#include "core/gcode/read_options.hpp"
#include "core/gcode/timing.hpp"
#include "core/machine/calibration.hpp"
#include "core/machine/envelope.hpp"
#include "core/machine/overhead.hpp"
#include "core/machine/tool_rack.hpp"

namespace reticle {

struct PendantSetup;
struct StepperSetup;
struct WatchSetup;

inline constexpr int profile_format = 1;
inline constexpr std::string_view no_port = "none";

/// What the shop's programs mean, where dialects disagree.
struct Conventions {
    gcode::DwellUnit dwell = gcode::DwellUnit::automatic;
    bool block_delete = false;
    bool optional_stop = true;
    bool lathe = false;
    std::vector<int> own_m_codes;

    friend bool operator==(const Conventions&, const Conventions&) = default;
};

/// The things that are touched to find a zero, and how.
struct ProbeKit {
    double plate = 10;       ///< its thickness
    double block_top = 10;   ///< the corner block's thickness above the stock
    double block_wall = 10;  ///< and beside it
    double reach = 25;       ///< the furthest that a probe goes to find them
    double fast = 150;       ///< mm/min, to find the place
    double slow = 30;        ///< to measure it
    double tip = 2;  ///< the diameter of the touch probe, or of the tool that stands in for one
    std::optional<Vec2> setter;  ///< a fixed tool setter, in machine coordinates
};

struct Profile {
    std::string driver = "grbl";
    std::string port;  ///< a device, or HOST:PORT
    int baud = 115200;
    // Shared, since every snapshot holds a profile. None until that driver has been set up.
    std::shared_ptr<const StepperSetup> stepper;
    std::shared_ptr<const PendantSetup> pendant;
    std::optional<bool> laser;  ///< else a spindle. Where it is not said, the firmware decides
    Conventions programs;
    std::string camera;
    std::optional<Calibration> calibration;
    std::vector<Overhead> overheads;
    std::shared_ptr<const WatchSetup> watch;
    align::Material material = align::Material::print;
    std::vector<KeepOut> keep_outs;
    double safe_height = 10;   ///< above Z zero, for going from place to place
    std::optional<Vec2> park;  ///< in machine coordinates
    ProbeKit probe;
    gcode::MotionLimits limits;  ///< as last read from the firmware, for `check`

    /// False for a machine that is only given files.
    bool drives() const { return port != no_port; }
};

gcode::ReadOptions read_options(const Profile& profile, const ToolRack& rack);

/// A machine's rack is the file `tools.toml` beside its profile.
std::filesystem::path rack_beside(const std::filesystem::path& profile_path);

/// Refuses a file that is not wholly understood, naming the line.
Profile read_profile(const std::filesystem::path& path);

void write_profile(const std::filesystem::path& path, const Profile& profile);

struct OpenedProfile {
    Profile profile;
    std::string complaint;  ///< empty unless the file was unreadable
};

/// For the panel, which must start regardless. A missing file gives the defaults. So does an
/// unreadable one, which is first copied aside so that the next save does not destroy it.
OpenedProfile open_profile(const std::filesystem::path& path);

}  // namespace reticle
