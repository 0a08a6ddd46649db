// Draws a toolpath from a buffer of its own: ImGui's 16-bit indices could not hold one.
#pragma once

#include "app/views/gl.hpp"
#include "app/views/scene.hpp"

namespace reticle::views {

class Toolpath {
public:
    /// `width` is in pixels.
    void draw(const Scene& scene, const Matrix& machine_to_clip, Vec2 viewport, double width);

private:
    void upload(const std::shared_ptr<const MachinePath>& path);

    Shader wide_{"path.vert", "path.geom", "path.frag"};
    Shader thin_{"path.vert", "path.frag"};
    Name array_{Name::Kind::vertex_array};
    Name buffer_{Name::Kind::buffer};
    std::shared_ptr<const MachinePath> uploaded_;
};

}  // namespace reticle::views
