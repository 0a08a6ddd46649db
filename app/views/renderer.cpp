#include "app/views/renderer.hpp"

#include <utility>

#include <epoxy/gl.h>

#include "app/views/machine_model.hpp"
#include "app/views/orbit.hpp"

namespace reticle::views {
namespace {

constexpr ui::Colour void_colour{0x1a1e23}, table_colour{0x2a3038}, grid_colour{0x343b45};
constexpr ui::Colour unseen_stock_colour{0x59616c};
constexpr double grid_pitch = 50;
/// A view that has stood still this long is drawn once more, in full detail.
constexpr std::chrono::milliseconds settling(400);

Matrix projection(const Overhead& overhead, Vec2 size) {
    const Vec2 scale{2 / (size.x * overhead.mm_per_px), 2 / (size.y * overhead.mm_per_px)};
    return {scale.x, 0,       0, -overhead.centre.x * scale.x,
            0,       scale.y, 0, -overhead.centre.y * scale.y,
            0,       0,       0, 0,
            0,       0,       0, 1};
}

void draw_grid(const Solids& solids, const Box2& table, double thickness) {
    const Box3 area{with_z(table.min, 0), with_z(table.max, 1)};
    solids.box(area, table_colour);
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const int lines = static_cast<int>(std::min(area.size()[axis] / grid_pitch, 100.0));
        for (int i = 1; i <= lines; ++i) {
            Box3 line = area;
            line.max[axis] -= i * grid_pitch;
            line.min[axis] = line.max[axis] - thickness;
            solids.box(line, grid_colour);
        }
    }
}

}  // namespace

unsigned Renderer::view(const std::string& name, Vec2 size, Scene scene,
                        const Viewpoint& viewpoint) {
    Entry& entry = entries_[name];
    if (!entry.surface || entry.surface->size() != size ||
        entry.viewpoint.index() != viewpoint.index()) {
        entry.surface = std::make_unique<Surface>(size, std::holds_alternative<Orbit>(viewpoint));
        entry.stale = true;
    }
    entry.stale = entry.stale || entry.scene != scene || entry.viewpoint != viewpoint;
    entry.scene = std::move(scene);
    entry.viewpoint = viewpoint;
    entry.wanted = true;
    return entry.surface->texture();
}

bool Renderer::is_due(const Entry& entry) {
    return entry.stale ||
           (entry.unfinished && std::chrono::steady_clock::now() - entry.changed > settling);
}

bool Renderer::has_work() const {
    return std::ranges::any_of(
        entries_, [](const auto& each) { return each.second.wanted && is_due(each.second); });
}

void Renderer::render(double line_width) {
    std::erase_if(entries_, [](const auto& each) { return !each.second.wanted; });
    const auto carves = [](const auto& each) { return each.second.scene.carving.has_value(); };
    if (std::ranges::none_of(entries_, carves)) stock_.reset();
    for (auto& each : entries_) {
        Entry& entry = each.second;
        entry.wanted = false;
        if (!is_due(entry)) continue;
        const Toolpath::Pen pen{line_width, std::exchange(entry.stale, false)};
        if (pen.hurried) entry.changed = std::chrono::steady_clock::now();
        const bool smooth = !entry.scene.carving && !(pen.hurried && is_large(entry.scene));
        entry.surface->begin(void_colour, smooth);
        entry.unfinished = !std::visit(
            [&](const auto& from) { return draw(entry.scene, from, *entry.surface, pen); },
            entry.viewpoint);
        entry.surface->end();
    }
}

void Renderer::draw_keep_outs(const Scene& scene) const {
    for (const KeepOut& zone : scene.keep_outs) {
        const double top = std::isfinite(zone.top) ? zone.top : scene.stock_top + 40;
        solids_.slab(Affine::onto(zone.area), scene.stock_top - scene.stock_thickness, top,
                     ui::colour::amber.faded(0.55));
    }
}

bool Renderer::draw(const Scene& scene, const Overhead& overhead, const Surface& surface,
                    Toolpath::Pen pen) {
    const Matrix to_clip = projection(overhead, surface.size());
    solids_.begin(to_clip, false);
    if (!scene.travel.empty()) draw_grid(solids_, footprint(scene.travel), overhead.mm_per_px);
    if (scene.stock) solids_.slab(*scene.stock, 0, 1, unseen_stock_colour);
    pictures_.draw(scene.pictures, 0, to_clip);
    solids_.begin(to_clip, false);
    draw_keep_outs(scene);
    return toolpath_.draw(scene, to_clip, surface.size(), pen);
}

/// The cut lies inside the stock, so it is painted over the stock, and the gantry over both.
bool Renderer::draw(const Scene& scene, const Orbit& orbit, const Surface& surface,
                    Toolpath::Pen pen) {
    if (scene.carving) {
        if (!stock_) stock_.emplace();
        stock_->draw(*scene.carving, orbit, surface.size(), pen.hurried);
        return !pen.hurried;
    }
    const Matrix to_clip = views::projection(orbit, surface.size());
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    solids_.begin(to_clip, true);
    draw_bed(solids_, scene);
    if (scene.stock) {
        solids_.slab(*scene.stock, scene.stock_top - scene.stock_thickness, scene.stock_top,
                     {0x9aa1aa});
    }
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    pictures_.draw(scene.pictures, scene.stock_top, to_clip);
    const bool finished = toolpath_.draw(scene, to_clip, surface.size(), pen);

    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    solids_.begin(to_clip, true);
    draw_gantry(solids_, scene, orbit);
    draw_keep_outs(scene);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    return finished;
}

}  // namespace reticle::views
