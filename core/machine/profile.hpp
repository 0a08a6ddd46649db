// One machine's stored settings. docs/profile.md describes the file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/align/material.hpp"
#include "core/gcode/timing.hpp"
#include "core/machine/calibration.hpp"
#include "core/machine/envelope.hpp"

namespace reticle {

inline constexpr int profile_format = 1;

struct Profile {
    std::string driver = "grbl";
    std::string port;  ///< a device, or HOST:PORT
    int baud = 115200;
    std::string camera;
    std::optional<Calibration> calibration;
    align::Material material = align::Material::print;
    std::vector<KeepOut> keep_outs;
    gcode::MotionLimits limits;  ///< as last read from the firmware, for `check`
};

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
