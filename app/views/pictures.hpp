// Draws camera pictures where they lie on the table.
#pragma once

#include <list>

#include "app/views/gl.hpp"
#include "app/views/scene.hpp"

namespace reticle::views {

class Pictures {
public:
    Pictures();

    void draw(const std::vector<Picture>& pictures, double z, const Matrix& machine_to_clip);

private:
    struct Texture {
        cv::Mat picture;
        Name name{Name::Kind::texture};
    };

    void bind(const Picture& picture);
    void draw_flat(const Picture& picture, double z) const;
    void draw_through_lens(const Picture& picture, double z) const;

    Shader shader_{"picture.vert", "picture.frag"};
    Shader lens_shader_{"lens.vert", "picture.frag"};
    Mesh grid_;
    Mesh fine_grid_;
    std::list<Texture> textures_;
};

}  // namespace reticle::views
