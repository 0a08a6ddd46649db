// Each command: its options in, a report out, or a Refusal.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "core/base/refusal.hpp"
#include "core/gcode/abilities.hpp"
#include "core/gcode/read_options.hpp"
#include "core/gcode/timing.hpp"
#include "core/gcode/writer.hpp"
#include "core/geometry/mark.hpp"
#include "core/machine/profile.hpp"
#include "drivers/sim/board.hpp"

namespace reticle::cli {

using Json = nlohmann::ordered_json;

/// The same result twice: for scripts and for people. An "error" key makes the exit status 1.
struct Report {
    Json json;
    std::string text;
};

Report report_of(const Refusal& refusal);

struct CheckOptions {
    std::filesystem::path program;
    std::filesystem::path picture;  ///< empty: none
    gcode::MotionLimits limits;
    gcode::ReadOptions reading;
    gcode::Abilities abilities;
};
Report check(const CheckOptions& options);

struct ConvertOptions {
    std::filesystem::path program;
    std::filesystem::path output;
    gcode::Dialect dialect = gcode::Dialect::grbl;
    Vec2 scale{1, 1};
    double rotate = 0;  ///< degrees
    Vec2 shift;
    std::optional<std::uint32_t> from_line;
    gcode::ReadOptions reading;
    gcode::Abilities abilities;  ///< its `laser` counts; the dialect decides the rest
};
Report convert(const ConvertOptions& options);

struct FindMarksOptions {
    std::filesystem::path image;
    MarkShape shape = MarkShape::circle;
    double size = 0;
    double mm_per_px = 0;
};
Report find_marks(const FindMarksOptions& options);

struct RunOptions {
    std::filesystem::path program;
    Profile profile;
    gcode::ReadOptions reading;
    bool yes = false;
    bool home = false;
    bool unlock = false;
};
Report run(const RunOptions& options);

struct SimulateOptions {
    std::filesystem::path program;  ///< empty: the sample
    std::optional<Vec3> place;      ///< X, Y and degrees
    std::optional<Vec2> stretch;
    std::filesystem::path trace;
    std::filesystem::path picture;
    gcode::ReadOptions reading;
    std::optional<bool> laser;  ///< unknown: whichever the program needs
    sim::Firmware firmware = sim::Firmware::grbl;
    unsigned seed = 1;
    align::Material material = align::Material::print;

    enum class Find : std::uint8_t { marks, corner, outline };
    enum class Part : std::uint8_t { cam, disc, plate };
    enum class Refine : std::uint8_t { none, camera, probe };
    Find find = Find::marks;
    std::optional<Part> part;
    std::optional<double> thickness;
    Refine refine = Refine::camera;
    bool overhead = false;  ///< for marks; the other ways always use it
    double bow = 0;

    struct Slip {
        std::size_t axis = 0;
        double by = 0;
        std::uint32_t line = 0;
    };
    std::string supervise;  ///< empty, "stop", "correct" or "redo"
    std::vector<Slip> slips;
    bool moving_table = false;
    std::filesystem::path watch_log;
};
Report simulate(const SimulateOptions& options);

}  // namespace reticle::cli
