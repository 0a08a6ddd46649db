// Draws a toolpath from a buffer of its own: ImGui's 16-bit indices could not hold one.
#pragma once

#include <future>
#include <list>

#include "app/views/gl.hpp"
#include "app/views/path_levels.hpp"
#include "app/views/scene.hpp"

namespace reticle::views {

/// Whether its path has too many moves to be drawn in full in every frame.
bool is_large(const Scene& scene);

class Toolpath {
public:
    Toolpath();

    struct Pen {
        double width = 1;  ///< pixels
        /// The view is changing from frame to frame, so speed counts for more than detail.
        bool hurried = false;
    };

    /// False if it is worth drawing again: the path was not ready, or was drawn in a hurry.
    bool draw(const Scene& scene, const Matrix& machine_to_clip, Vec2 viewport, Pen pen);

private:
    struct Prepared {
        std::shared_ptr<const MachinePath> path;
        std::shared_future<std::shared_ptr<const PathLevels>> levels;
    };

    /// A large path is prepared on a thread of its own; until then this gives nothing.
    const PathLevels* levels_of(const std::shared_ptr<const MachinePath>& path);

    Shader wide_{"path.vert", "path.geom", "path.frag"};
    Shader thin_{"path.vert", "path.frag"};
    Name array_{Name::Kind::vertex_array};
    Name buffer_{Name::Kind::buffer};
    std::list<Prepared> prepared_;  ///< the most recently used first
};

}  // namespace reticle::views
