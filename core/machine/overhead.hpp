// What the machine has learnt about a camera that is fixed above its table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/geometry/mark.hpp"
#include "core/geometry/viewpoint.hpp"

namespace reticle {

inline constexpr std::size_t most_overheads = 4;

struct LensCalibration {
    Lens lens;
    double rms = 0;            ///< pixels
    double focal_doubt = 0;    ///< one standard deviation, as a fraction
    std::optional<int> focus;  ///< the camera's own setting, which the lens holds for

    friend bool operator==(const LensCalibration&, const LensCalibration&) = default;
};

/// Where the camera hangs, in the machine's own axes.
struct Tie {
    Viewpoint viewpoint;
    double miss = 0;    ///< the root mean square, in mm, at the rings that it was fitted to
    double height = 0;  ///< of those rings above the table
    double height_doubt = 0;
    double span = 0;  ///< across the rings
    /// Where the head stood; none on a machine that Reticle does not drive. On a machine whose
    /// table moves, the tie holds only from there.
    std::optional<Vec2> park;
    std::vector<Mark> references;  ///< stuck to the table, in its frame

    friend bool operator==(const Tie&, const Tie&) = default;
};

struct Overhead {
    std::string address;
    std::optional<LensCalibration> lens;
    std::optional<Tie> tie;

    friend bool operator==(const Overhead&, const Overhead&) = default;
};

}  // namespace reticle
