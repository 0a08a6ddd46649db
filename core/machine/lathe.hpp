// What a job must know of a lathe. GRBL has no tool table, so Reticle applies the offsets.
#pragma once

#include <map>
#include <optional>

#include "core/geometry/vec.hpp"

namespace reticle {

struct Lathe {
    /// Of the tools that are measured on both axes: the work position that puts the tip on zero.
    std::map<int, Vec3> offsets;
    std::optional<int> tool;  ///< the one that is in, on the operator's word

    friend bool operator==(const Lathe&, const Lathe&) = default;
};

/// What touching the work with a tool is to settle.
enum class Settles { work_zero, tool_offset };

}  // namespace reticle
