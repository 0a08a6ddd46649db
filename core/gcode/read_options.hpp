// What the machine's profile and tool rack settle about a program, where the file cannot.
#pragma once

#include <functional>
#include <map>
#include <vector>

namespace reticle::gcode {

/// Of the P in G4 and in drilling cycles. Automatic: a whole number from 100 up is milliseconds.
enum class DwellUnit { automatic, seconds, milliseconds };

struct ToolSize {
    double diameter = 0;  ///< mm
    double length = 0;
};

struct ReadOptions {
    DwellUnit dwell = DwellUnit::automatic;
    bool block_delete = false;  ///< leave out the lines that start with a slash
    bool optional_stop = true;  ///< wait at M1
    bool lathe = false;
    std::vector<int> own_m_codes;   ///< those that may be sent
    std::map<int, ToolSize> tools;  ///< by number
    /// Called every few thousand lines, with 0 to 1. It cancels by throwing.
    std::function<void(double fraction)> progress;
};

}  // namespace reticle::gcode
