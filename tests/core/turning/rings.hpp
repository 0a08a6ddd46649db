// A solid of revolution as thin slices across Z, each a list of rings. The judge's model of the
// stock.
#pragma once

#include <optional>

#include "tests/core/turning/outlines.hpp"

namespace reticle::test {

struct Ring {
    double inner = 0;
    double outer = 0;
};

class Rings {
public:
    static constexpr double pitch = 0.004;

    Rings(double from, double to)
        : from_(from), slices_(static_cast<std::size_t>((to - from) / pitch) + 1) {}

    std::size_t size() const { return slices_.size(); }
    double z_of(std::size_t slice) const { return from_ + pitch * static_cast<double>(slice); }
    const std::vector<Ring>& operator[](std::size_t slice) const { return slices_[slice]; }

    /// Any simple polygon that is clear of what is there.
    void add(const std::vector<Vec2>& polygon);
    /// The shape may cross the axis. Gives the area taken from the half section.
    double remove(const Convex& shape);
    /// A place where the shape meets the solid.
    std::optional<Vec2> meets(const Convex& shape) const;
    double area_from(double z) const;

    /// Calls `visit(slice, bottom, top)` for each slice through the shape, until that returns true.
    template <class Visit>
    void across(const Convex& shape, Visit visit) const {
        if (shape.size() < 3) return;
        const std::size_t count = shape.size();
        const auto [first, last] = std::ranges::minmax_element(shape, {}, &Vec2::x);
        std::size_t low = static_cast<std::size_t>(first - shape.begin());
        std::size_t high = low;
        const auto height = [&](std::size_t& corner, std::size_t step, double z) {
            while (shape[(corner + step) % count].x <= z) corner = (corner + step) % count;
            const Vec2 a = shape[corner];
            const Vec2 b = shape[(corner + step) % count];
            return a.y + (b.y - a.y) * (z - a.x) / (b.x - a.x);
        };
        auto slice =
            static_cast<std::size_t>(std::max(0.0, std::ceil((first->x - from_) / pitch + 1e-6)));
        for (; slice < size() && z_of(slice) < last->x; ++slice) {
            if (slices_[slice].empty()) continue;
            if (visit(slice, height(low, 1, z_of(slice)), height(high, count - 1, z_of(slice))))
                return;
        }
    }

private:
    double from_;
    std::vector<std::vector<Ring>> slices_;
};

}  // namespace reticle::test
