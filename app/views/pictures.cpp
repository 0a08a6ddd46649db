#include "app/views/pictures.hpp"

#include <epoxy/gl.h>

namespace reticle::views {
namespace {

std::vector<std::pair<Vec3, Vec3>> grid(int cells) {
    std::vector<std::pair<Vec3, Vec3>> corners;
    for (int row = 0; row < cells; ++row) {
        for (int column = 0; column < cells; ++column) {
            for (const Vec2 corner : {Vec2{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
                corners.emplace_back(Vec3{column + corner.x, row + corner.y, 0} / cells, Vec3{});
            }
        }
    }
    return corners;
}

}  // namespace

// Enough to follow a close-up lens, and a wide one, to a fraction of a pixel.
Pictures::Pictures() : grid_(grid(6)), fine_grid_(grid(24)) {}

void Pictures::bind(const Picture& picture) {
    const cv::Mat& pixels = picture.view.picture;
    const auto known =
        std::ranges::find(textures_, pixels.data, [](const Texture& t) { return t.picture.data; });
    if (known != textures_.end()) return glBindTexture(GL_TEXTURE_2D, *known->name);

    Texture& texture = textures_.emplace_back();
    texture.picture = pixels;
    glBindTexture(GL_TEXTURE_2D, *texture.name);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<int>(pixels.step / pixels.elemSize()));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, pixels.cols, pixels.rows, 0, GL_BGR, GL_UNSIGNED_BYTE,
                 pixels.data);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    // Patches are mostly seen from far off; live frames change too often to be worth it.
    if (picture.blends) glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    picture.blends ? GL_LINEAR_MIPMAP_NEAREST : GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void Pictures::draw(const std::vector<Picture>& pictures, double z, const Matrix& machine_to_clip) {
    // A picture that only its texture still holds will never be asked for again.
    textures_.remove_if(
        [](const Texture& each) { return CV_XADD(&each.picture.u->refcount, 0) == 1; });

    for (const Picture& picture : pictures) {
        const Shader& shader = picture.through ? lens_shader_ : shader_;
        shader.use();
        shader.set("machine_to_clip", machine_to_clip);
        shader.set("size", Vec2{1.0 * picture.view.picture.cols, 1.0 * picture.view.picture.rows});
        shader.set("feather", picture.blends ? 0.06 : 0.002);
        bind(picture);
        picture.through ? draw_through_lens(picture, z) : draw_flat(picture, z);
    }
}

void Pictures::draw_flat(const Picture& picture, double z) const {
    const Optics& optics = picture.view.optics;
    shader_.set("centre", with_z(picture.view.centre, z));
    shader_.set("mm_per_column", optics.mm_per_column);
    shader_.set("mm_per_row", optics.mm_per_row);
    shader_.set("barrel", optics.barrel);
    grid_.draw();
}

void Pictures::draw_through_lens(const Picture& picture, double z) const {
    const reticle::Viewpoint& from = *picture.through;
    const auto [k1, k2, p1, p2, k3, k4, k5, k6] = from.lens.distortion;
    lens_shader_.set("focal", from.lens.focal);
    lens_shader_.set("centre", from.lens.centre);
    lens_shader_.set("above", Vec3{k1, k2, k3});
    lens_shader_.set("below", Vec3{k4, k5, k6});
    lens_shader_.set("decentring", Vec2{p1, p2});
    lens_shader_.set("eye", from.eye - Vec3{0, 0, picture.height});
    lens_shader_.set("right", from.right);
    lens_shader_.set("down", from.down);
    lens_shader_.set("forward", from.forward);
    lens_shader_.set("level", z);
    fine_grid_.draw();
}

}  // namespace reticle::views
