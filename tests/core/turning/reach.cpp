// The judge's search for stock that a tool could still take: it tries the tool at every other
// slice.
#include "tests/core/turning/judge.hpp"

namespace reticle::test {
namespace {

constexpr double depth = 0.02;
constexpr double air = -1e6;

using Heights = std::vector<double>;

/// A shape's lower edge, slice by slice from its origin.
struct Comb {
    long first = 0;
    Heights teeth;

    explicit Comb(const Convex& shape) {
        if (shape.size() < 3) return;
        const auto [left, right] = std::ranges::minmax(shape, {}, &Vec2::x);
        first = std::lround(std::floor(left.x / Rings::pitch));
        const long last = std::lround(std::ceil(right.x / Rings::pitch));
        for (long i = first; i <= last; ++i) {
            const double x = std::clamp(static_cast<double>(i) * Rings::pitch, left.x, right.x);
            double y = infinity;
            Vec2 a = shape.back();
            for (const Vec2 b : shape) {
                if (a.x < b.x && a.x <= x && x <= b.x)
                    y = std::min(y, a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
                a = b;
            }
            teeth.push_back(y);
        }
    }

    /// How high its origin stands at that slice; it stops looking once that is above `enough`.
    double resting(const Heights& ground, long slice, double enough = infinity) const {
        const long from = std::max(0L, -slice - first);
        const long to = std::min(std::ssize(teeth), std::ssize(ground) - slice - first);
        double height = air;
        for (const long stride : {64, 1}) {
            for (long i = from; i < to && height <= enough; i += stride) {
                height = std::max(height, ground[static_cast<std::size_t>(slice + first + i)] -
                                              teeth[static_cast<std::size_t>(i)]);
            }
        }
        return height;
    }
};

/// As a tool sees the solid from outside, or mirrored, from the axis.
Heights heights_of(const Rings& rings, bool from_inside) {
    Heights heights(rings.size(), air);
    for (std::size_t i = 0; i < rings.size(); ++i) {
        for (const Ring ring : rings[i])
            heights[i] = std::max(heights[i], from_inside ? -ring.inner : ring.outer);
    }
    return heights;
}

std::optional<Vec2> missed_by_drill(const ToolOutline& drill, const Bench& bench, const Rings& part,
                                    const Rings& left) {
    const auto [back, front] = std::ranges::minmax(bench.part, {}, &Vec2::x);
    const double deepest = std::max(back.x, bench.stock.max.x + 0.5 - drill.reach);
    std::optional<Vec2> missed;
    for (int step = 0; front.x - 0.1 * step >= deepest && !missed; ++step) {
        Convex point = drill.edges;
        for (Vec2& corner : point) corner.x += front.x - 0.1 * step;
        if (part.meets(point)) break;
        missed = left.meets(inset(point, depth));
    }
    return missed;
}

struct Ground {
    Heights part;    ///< with the bar behind it, and the chuck
    Heights stock;   ///< likewise
    Heights wanted;  ///< the stock along the part
    double mouth = air;
    double tight = air;  ///< the greatest Z at which the hole is too small for the tool
};

Ground ground_for(const ToolOutline& tool, const Bench& bench, const Rings& part,
                  const Rings& left) {
    Ground ground{heights_of(part, tool.is_inside), heights_of(left, tool.is_inside)};
    ground.wanted = ground.stock;
    const double back = std::ranges::min(bench.part, {}, &Vec2::x).x;
    const double end = *std::ranges::find_if(ground.part, [](double y) { return y > air; });
    for (std::size_t i = 0; i < left.size(); ++i) {
        const double z = left.z_of(i);
        if (z < back) ground.wanted[i] = air;
        if (z < back && z > bench.stock.min.x) {
            // Parting off has cleared a way that was not there before.
            const double bar = tool.is_inside ? -bench.stock.min.y : bench.stock.max.y;
            ground.part[i] = z > back - 1.5 ? end : bar;
            if (left[i].empty()) ground.stock[i] = tool.is_inside ? ground.stock[i - 1] : bar;
        }
        if (!tool.is_inside && !bench.chuck.empty() && z < bench.chuck.max.x + 1)
            ground.part[i] = ground.stock[i] = bench.chuck.max.y + 1;
        if (ground.stock[i] > air) ground.mouth = z;
        if (tool.is_inside && ground.stock[i] > -tool.min_bore / 2) ground.tight = z;
    }
    return ground;
}

}  // namespace

std::optional<Vec2> missed_by(const Tool& tool, const Bench& bench, const Rings& part,
                              const Rings& left) {
    const ToolOutline outline = outline_of(tool);
    if (tool.kind == "drill") return missed_by_drill(outline, bench, part, left);
    const Ground ground = ground_for(outline, bench, part, left);
    Convex core = inset(outline.nose, depth);
    if (core.size() < 3) {
        // A sharp tool's nose is a point, so take the corner of all that cuts.
        const Vec2 corner =
            std::ranges::min(inset(outline.edges, depth), {}, [](Vec2 at) { return length(at); });
        core = {corner, corner + Vec2{1e-6, 0}, corner + Vec2{0, 1e-6}};
    }
    const Comb nose(core);
    const Comb edges(outline.edges);
    const std::vector<Comb> dull(outline.dull.begin(), outline.dull.end());
    const double ahead = std::ranges::min(outline.edges, {}, &Vec2::x).x;
    for (long slice = -nose.first - std::ssize(nose.teeth);
         slice + nose.first < std::ssize(ground.stock); slice += 2) {
        const double z = left.z_of(0) + static_cast<double>(slice) * Rings::pitch;
        if (outline.is_inside &&
            (z + ahead < ground.tight + 0.15 || z < ground.mouth + 0.55 - outline.reach))
            continue;
        const double y = nose.resting(ground.wanted, slice);
        if (y < (outline.is_inside ? air / 2 : bench.stock.min.y) ||
            edges.resting(ground.part, slice, y) > y)
            continue;
        if (std::ranges::all_of(dull, [&](const Comb& piece) {
                return piece.resting(ground.stock, slice, y) <= y;
            }))
            return Vec2{z, std::abs(y)};
    }
    return std::nullopt;
}

}  // namespace reticle::test
