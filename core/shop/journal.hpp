// What it takes to carry on with a job after a power cut. It is replaced each second of the cut.
#pragma once

#include <filesystem>

#include "core/geometry/arrangement.hpp"
#include "core/machine/job_plan.hpp"

namespace reticle {

inline constexpr int journal_format = 1;

struct Journal {
    std::string name;
    std::filesystem::path file;  ///< empty for the sample
    std::string fingerprint;     ///< of the file's bytes
    Arrangement arrangement;

    bool cutting = true;  ///< so it was, when this was written
    std::uint32_t finished_line = 0;
    gcode::Bookmark next;  ///< never ahead of the tool

    Overrides overrides;

    bool homed = false;
    int work_system = 0;
    Vec3 zero;  ///< in machine coordinates
    bool ignore_marks = false;
    std::vector<Vec2> marks;          ///< where they were found on the table
    std::optional<Affine> placement;  ///< of a piece that was found by other means than marks
    std::optional<Surface> surface;   ///< without its epoch, which means nothing after a restart

    friend bool operator==(const Journal&, const Journal&) = default;
};

Journal read_journal(const std::filesystem::path& path);
void write_journal(const std::filesystem::path& path, const Journal& journal);

}  // namespace reticle
