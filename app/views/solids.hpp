// Draws boxes and upright cylinders.
#pragma once

#include "app/views/gl.hpp"
#include "core/geometry/affine.hpp"

namespace reticle::views {

class Solids {
public:
    Solids();

    void begin(const Matrix& machine_to_clip, bool lit) const;
    void box(const Box3& box, ui::Colour paint) const;
    /// `footprint` maps the unit square.
    void slab(const Affine& footprint, double bottom, double top, ui::Colour paint) const;
    void cylinder(Vec3 base, double radius, double height, ui::Colour paint) const;

private:
    void place(const Affine& footprint, double bottom, double top, ui::Colour paint) const;

    Shader shader_{"solid.vert", "solid.frag"};
    Mesh cube_;
    Mesh cylinder_;
};

}  // namespace reticle::views
