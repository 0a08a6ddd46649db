#include "app/views/pictures.hpp"

#include <epoxy/gl.h>

namespace reticle::views {
namespace {

std::vector<std::pair<Vec3, Vec3>> grid() {
    constexpr int cells = 6;  // enough to follow a webcam's lens to a fraction of a pixel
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

Pictures::Pictures() : grid_(grid()) {}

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

    shader_.use();
    shader_.set("machine_to_clip", machine_to_clip);
    for (const Picture& picture : pictures) {
        const Optics& optics = picture.view.optics;
        bind(picture);
        shader_.set("centre", with_z(picture.view.centre, z));
        shader_.set("size", Vec2{1.0 * optics.width, 1.0 * optics.height});
        shader_.set("mm_per_column", optics.mm_per_column);
        shader_.set("mm_per_row", optics.mm_per_row);
        shader_.set("barrel", optics.barrel);
        shader_.set("feather", picture.blends ? 0.06 : 0.002);
        grid_.draw();
    }
}

}  // namespace reticle::views
