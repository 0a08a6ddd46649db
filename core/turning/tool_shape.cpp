#include "core/turning/tool_shape.hpp"

#include "core/base/refusal.hpp"
#include "core/turning/build.hpp"

namespace reticle::turning {
namespace {

std::string described(const Tool& tool, const Build& build) {
    const bool is_inside = build.side == Side::inside;
    switch (build.kind) {
        case Build::Kind::drill: return tr("{:g} mm drill", *tool.diameter);
        case Build::Kind::thread:
            return is_inside ? tr("inside threading tool") : tr("threading tool");
        case Build::Kind::blade:
            return is_inside ? tr("{:g} mm inside blade", *tool.width)
                             : tr("{:g} mm blade", *tool.width);
        case Build::Kind::insert: break;
    }
    const double corner = degrees(heading(build.left.along) - heading(build.right.along));
    if (is_inside) return tr("boring bar");
    if (corner < 1) return tr("{:g} mm round insert", 2 * build.nose_radius);
    if (build.is_left_handed()) return tr("left-hand {:.0f}° insert", corner);
    return degrees(heading(build.left.along + build.right.along)) < 80
               ? tr("right-hand {:.0f}° insert", corner)
               : tr("neutral {:.0f}° insert", corner);
}

}  // namespace

bool is_lathe_tool(const Tool& tool) {
    return tool.kind == "insert" || tool.kind == "groove" || tool.kind == "thread" ||
           tool.kind == "drill";
}

ToolShape shape_of(const Tool& tool) {
    const Build build = build_of(tool);
    Contours pieces{{build.insert}};
    if (!build.head.empty()) pieces.push_back({build.head});
    if (!build.shank.empty()) pieces.push_back({build.shank});
    if (build.side == Side::inside) pieces = mapped(std::move(pieces), Affine::scaling({1, -1}));
    return {build.side, pieces.front(), {pieces.begin() + 1, pieces.end()}};
}

std::string described(const Tool& tool) {
    try {
        return described(tool, build_of(tool));
    } catch (const Refusal&) {
        return tool.name.empty() ? tool.kind : tool.name;
    }
}

}  // namespace reticle::turning
