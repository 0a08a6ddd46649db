#include "app/views/toolpath.hpp"

#include <cstddef>

#include <epoxy/gl.h>

namespace reticle::views {
namespace {

/// Beyond this, wide lines would be slow without a GPU and would only merge into a blot.
constexpr std::size_t most_wide_points = 30'000;

/// The end of the segment that the tool is on, or the path's size once it has all been cut.
std::size_t point_reached(const MachinePath& path, const Reached& reached) {
    const auto step =
        std::ranges::lower_bound(path.begin() + 1, path.end(), reached.step, {}, &PathPoint::step);
    auto best = step;
    const auto off = [&](auto end) {
        return distance_to_segment(reached.tool, (end - 1)->at(), end->at());
    };
    for (auto end = step; end != path.end() && end->step == step->step; ++end) {
        if (off(end) < off(best)) best = end;
    }
    return static_cast<std::size_t>(best - path.begin());
}

}  // namespace

void Toolpath::upload(const std::shared_ptr<const MachinePath>& path) {
    uploaded_ = path;
    glBindBuffer(GL_ARRAY_BUFFER, *buffer_);
    glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(path->size() * sizeof(PathPoint)),
                 path->data(), GL_STATIC_DRAW);
    set_attribute(0, 3, GL_FLOAT, sizeof(PathPoint), offsetof(PathPoint, x));
    set_attribute(1, 1, GL_UNSIGNED_BYTE, sizeof(PathPoint), offsetof(PathPoint, rapid));
}

void Toolpath::draw(const Scene& scene, const Matrix& machine_to_clip, Vec2 viewport,
                    double width) {
    if (!scene.path) return;
    const MachinePath& path = *scene.path;
    glBindVertexArray(*array_);
    if (uploaded_ != scene.path) upload(scene.path);

    const Shader& shader = path.size() <= most_wide_points ? wide_ : thin_;
    shader.use();
    shader.set("machine_to_clip", machine_to_clip);
    shader.set("viewport", viewport);
    shader.set("width", width);
    // The way there depends on where the tool stood when the job was planned, so it is left out.
    const auto first_cut = std::ranges::find(path, false, &PathPoint::rapid) - path.begin();
    const auto first = static_cast<int>(std::max<std::ptrdiff_t>(first_cut - 1, 0));
    const auto strip = [&](int end, ui::Colour cut, double rapids, int tool_vertex) {
        shader.set("cut_colour", cut);
        shader.set("rapid_colour", ui::colour::quiet.faded(rapids));
        shader.set("tool_vertex", tool_vertex);
        if (end > first + 1) glDrawArrays(GL_LINE_STRIP, first, end - first);
    };

    const auto size = static_cast<int>(path.size());
    strip(size, ui::colour::accent, scene.shows_rapids ? 0.45 : 0, -1);
    if (!scene.reached) return;
    const std::size_t end = point_reached(path, *scene.reached);
    if (end < path.size()) {
        const Vec3 from = path[end - 1].at();
        const Vec3 to = path[end].at();
        shader.set("tool", from + (to - from) * nearest_fraction(scene.reached->tool, from, to));
    }
    strip(std::min(static_cast<int>(end) + 1, size), ui::colour::green, 0, static_cast<int>(end));
}

}  // namespace reticle::views
