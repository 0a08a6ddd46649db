#include "tests/core/turning/rings.hpp"

namespace reticle::test {
namespace {

/// The work turns, so what a tool covers beyond the axis is covered on this side too.
Ring folded(double bottom, double top) {
    return {std::max({bottom, -top, 0.0}), std::max(top, -bottom)};
}

}  // namespace

void Rings::add(const std::vector<Vec2>& polygon) {
    std::vector<double> crossings;
    for (std::size_t slice = 0; slice < size(); ++slice) {
        const double z = z_of(slice);
        crossings.clear();
        Vec2 a = polygon.back();
        for (const Vec2 b : polygon) {
            if ((a.x < z) != (b.x < z))
                crossings.push_back(a.y + (b.y - a.y) * (z - a.x) / (b.x - a.x));
            a = b;
        }
        std::ranges::sort(crossings);
        for (std::size_t i = 0; i + 1 < crossings.size(); i += 2)
            slices_[slice].push_back({crossings[i], crossings[i + 1]});
    }
}

double Rings::remove(const Convex& shape) {
    double taken = 0;
    across(shape, [&](std::size_t slice, double bottom, double top) {
        const Ring cut = folded(bottom, top);
        std::vector<Ring>& rings = slices_[slice];
        for (std::size_t i = rings.size(); i-- > 0;) {
            const Ring ring = rings[i];
            if (ring.outer <= cut.inner || ring.inner >= cut.outer) continue;
            taken += std::min(ring.outer, cut.outer) - std::max(ring.inner, cut.inner);
            rings.erase(rings.begin() + static_cast<std::ptrdiff_t>(i));
            if (ring.inner < cut.inner - 1e-6) rings.push_back({ring.inner, cut.inner});
            if (ring.outer > cut.outer + 1e-6) rings.push_back({cut.outer, ring.outer});
        }
        return false;
    });
    return taken * pitch;
}

std::optional<Vec2> Rings::meets(const Convex& shape) const {
    std::optional<Vec2> place;
    across(shape, [&](std::size_t slice, double bottom, double top) {
        const Ring tool = folded(bottom, top);
        for (const Ring ring : slices_[slice]) {
            if (ring.outer > tool.inner && ring.inner < tool.outer)
                place = Vec2{z_of(slice), std::max(ring.inner, tool.inner)};
        }
        return place.has_value();
    });
    return place;
}

double Rings::area_from(double z) const {
    double area = 0;
    for (std::size_t slice = 0; slice < size(); ++slice) {
        if (z_of(slice) < z) continue;
        for (const Ring ring : slices_[slice]) area += (ring.outer - ring.inner) * pitch;
    }
    return area;
}

}  // namespace reticle::test
