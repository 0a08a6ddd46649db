// A program's warnings, as every command reports them.
#pragma once

#include "app/cli/commands.hpp"
#include "core/gcode/program.hpp"

namespace reticle::cli {

inline void add_warnings(Report& report, const gcode::Program& program) {
    Json& list = report.json["warnings"] = Json::array();
    for (const gcode::Warning& warning : program.warnings) {
        list.push_back(warning.told());
        report.text += "Warning: " + warning.told() + "\n";
    }
}

}  // namespace reticle::cli
