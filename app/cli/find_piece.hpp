// reticle find corner, edge, rectangle, hole and outline: a piece in a fixed camera's picture.
#pragma once

#include <vector>

#include "app/cli/commands.hpp"

namespace reticle::cli {

struct FindPieceOptions {
    std::filesystem::path image;
    std::filesystem::path camera;
    double height = 0;
    std::vector<Vec2> near;
    std::optional<double> diameter;
    std::filesystem::path outline;
    std::optional<double> width;
    double tool_diameter = 0;
};

Report find_corner(const FindPieceOptions& options);
Report find_edge(const FindPieceOptions& options);
Report find_rectangle(const FindPieceOptions& options);
/// With two places, the first centre and the angle to the second.
Report find_hole(const FindPieceOptions& options);
Report find_outline(const FindPieceOptions& options);

}  // namespace reticle::cli
