#include "core/turning/build.hpp"

#include "core/base/refusal.hpp"

namespace reticle::turning {
namespace {

using Points = std::vector<Vec2>;

constexpr double nose_tolerance = 0.001;
/// A blade is taken as this much narrower, so that it fits a groove of its own width.
constexpr double blade_play = 0.002;
/// Holders differ from maker to maker, and none may rub: a shank is drawn this much wider a side.
constexpr double shank_air = 0.5;
constexpr double fastest_chuck = 4000;

double needed(const std::optional<double>& figure, std::string_view key) {
    if (!figure || *figure <= 0) throw Refusal(tr("The rack gives no {} for it.", key));
    return *figure;
}

/// Counter-clockwise, in degrees. It has a point at each quarter, so faces and diameters are exact.
void add_arc(Points& points, Vec2 centre, double radius, double from, double to) {
    const double stride = degrees(std::sqrt(8 * nose_tolerance / std::max(radius, 0.01)));
    points.push_back(centre + direction(radians(from)) * radius);
    while (radius > 0 && from < to - 1e-9) {
        const double end = std::min(to, 90 * (std::floor(from / 90 + 1e-9) + 1));
        const int count = static_cast<int>(std::ceil((end - from) / stride));
        for (int i = 1; i <= count; ++i)
            points.push_back(centre + direction(radians(from + (end - from) * i / count)) * radius);
        from = end;
    }
}

Points box(double left, double right, double bottom, double top) {
    return box_contour({{left, bottom}, {right, top}}).points;
}

/// A nose between two edges, whose angles are from +Z. Equal angles make a round insert.
void shape_wedge(Build& build, double left, double right, double edge) {
    const double radius = build.nose_radius;
    const double middle = (left + right) / 2;
    const Vec2 centre{middle < 80 ? radius : middle > 100 ? -radius : 0, radius};
    const bool is_round = left == right;
    const double straight = is_round ? 0 : edge - radius / std::tan(radians(left - right) / 2);
    if (is_round ? radius <= 0 : straight <= 0)
        throw Refusal(tr("Its nose radius does not suit its edges."));
    add_arc(build.nose, centre, radius, left + 90, right + 270);
    build.left.along = direction(radians(left));
    build.right.along = direction(radians(right));
    build.left.points = {build.nose.front() + build.left.along * straight};
    build.right.points = {build.nose.back() + build.right.along * straight};
    build.insert = build.nose;
    if (is_round) return add_arc(build.insert, centre, radius, 0, 180);
    build.insert.push_back(build.right.points[0]);
    build.insert.push_back(build.left.points[0]);
}

void shape_insert(Build& build, const Tool& tool) {
    if (!tool.front_angle || !tool.back_angle)
        throw Refusal(tr("The rack gives neither its ISO code nor the angles of its edges."));
    Vec2 front = direction(radians(*tool.front_angle));
    Vec2 back = direction(radians(*tool.back_angle));
    if (front.y + back.y < 0) {
        if (tool.side == "outside") throw Refusal(tr("Its angles are those of an inside tool."));
        build.side = Side::inside;
        front.y = -front.y;
        back.y = -back.y;
    }
    if (std::min(front.y, back.y) < -1e-9)
        throw Refusal(
            tr("One of its edges reaches further in than its nose, so it can only face."));
    const auto angle = [](Vec2 edge) {
        return std::round(std::abs(degrees(heading(edge))) * 1e6) / 1e6;
    };
    const double left = std::max(angle(front), angle(back));
    const double right = std::min(angle(front), angle(back));
    const bool is_round = left == 90 && right == 90;
    if (!is_round && (left - right < 10 || left - right > 150))
        throw Refusal(tr("Its edges must be from 10° to 150° apart."));
    const double edge = is_round ? 0 : needed(tool.edge_length, "edge_length");
    shape_wedge(build, left, right, edge);
    const bool is_triangle = std::abs(left - right - 60) < 1e-3 && !tool.insert.empty();
    if (is_round || is_triangle) return;
    const Vec2 far = build.right.points[0] + build.left.along * edge;
    build.insert.insert(build.insert.end() - 1, far);
    if (far.x > build.right.points[0].x) build.right.points.push_back(far);
    if (far.x < build.left.points[0].x) build.left.points.push_back(far);
}

void shape_blade(Build& build, const Tool& tool) {
    const double width = needed(tool.width, "width");
    if (width < 0.2 || build.nose_radius > width / 2)
        throw Refusal(tr("It is too narrow, or its corner radius is over half its width."));
    const double radius = std::min(build.nose_radius, width / 2 - blade_play);
    const double left = blade_play / 2;
    const double right = width - blade_play / 2;
    add_arc(build.nose, {left + radius, radius}, radius, 180, 270);
    add_arc(build.nose, {right - radius, radius}, radius, 270, 360);
    // Its sides cut only this far up.
    const double side = std::max(radius, width / 3);
    build.left = {{0, 1}, {{left, side}}};
    build.right = {{0, 1}, {{right, side}}};
    build.insert = build.nose;
    build.insert.insert(build.insert.end(), {{right, side}, {left, side}});
}

/// Carries a flank on along its edge, `outwards` in Z, as far as `z` or the height `top`.
Vec2 carry_on(Build::Flank& flank, double outwards, double z, double top) {
    const Vec2 end = flank.points[0];
    if (flank.along.x * outwards > 1e-9 && (z - end.x) * outwards > 0 && top > end.y) {
        const double to_top = flank.along.y > 1e-9 ? (top - end.y) / flank.along.y : infinity;
        flank.points.push_back(end + flank.along * std::min((z - end.x) / flank.along.x, to_top));
        return flank.points.back();
    }
    return end;
}

/// The head is as large as it could be, flush with both edges.
void shape_head(Build& build, double left_z, double right_z, double right_top, double top) {
    const Vec2 left = carry_on(build.left, -1, left_z, top);
    const Vec2 right = carry_on(build.right, 1, right_z, right_top);
    for (const Vec2 point : {build.left.points[0], build.right.points[0], right, Vec2{right.x, top},
                             Vec2{left.x, top}, left}) {
        if (std::ranges::count(build.head, point) == 0) build.head.push_back(point);
    }
}

double top_of(const Points& points) {
    return std::ranges::max(points, {}, &Vec2::y).y;
}

void hold_insert(Build& build, double shank) {
    const double middle = degrees(heading(build.left.along + build.right.along));
    // ISO 5610 sets the tip a quarter of the shank's width beyond its side.
    const double centre = middle < 80 ? 0.75 * shank : middle > 100 ? -0.75 * shank : 0;
    const double half = shank / 2 + shank_air;
    const double top = std::max(1.5 * shank, top_of(build.insert));
    shape_head(build, centre - half, centre + half, top, top);
    build.shank = box(centre - half, centre + half, top, top + 3 * shank);
}

/// A blade or a threading tooth stands out from one corner of its holder, unless that is neutral.
void hold_upright(Build& build, const Tool& tool) {
    const bool is_blade = build.kind == Build::Kind::blade;
    const std::optional<double> reach = tool.reach || !is_blade ? tool.reach : tool.edge_length;
    if (!tool.shank && !reach) return;
    const double left = build.left.points[0].x;
    const double right = build.right.points[0].x;
    const double top =
        std::max(top_of(build.insert), reach.value_or(is_blade ? 4 * (right - left) : 0));
    const double width = std::max(tool.shank.value_or(0), right - left) + 2 * shank_air;
    const double from = tool.hand == "neutral" ? (left + right - width) / 2
                        : tool.hand == "left"  ? right + shank_air - width
                                               : left - shank_air;
    if (top > top_of(build.insert)) shape_head(build, left, right, top, top);
    build.shank = box(from, from + width, top, top + 3 * width);
}

void hold_inside(Build& build, const Tool& tool) {
    const double bar = tool.shank.value_or(0);
    const double least = std::max(top_of(build.insert), bar > 0 ? bar + 0.2 : 0) + bar_play;
    build.min_bore = tool.min_bore.value_or(std::max(least, 1.25 * bar + bar_play));
    if (build.min_bore < least - 1e-9)
        throw Refusal(tr("It needs a bore of {:.3g} mm, which is more than its min_bore.", least));
    build.reach = tool.reach.value_or(bar > 0 ? 4 * bar : infinity);
    if (bar <= 0) return;
    const double back = build.min_bore - bar_play;
    const double belly = back - bar;
    const bool is_insert = build.kind == Build::Kind::insert;
    const double neck = is_insert ? 1.5 * bar : 0;
    shape_head(build, -neck, neck, belly, back);
    // The bar comes out of the insert's edge, or of the head where that is the lower.
    const Vec2 end = build.right.points[0];
    const double start = end.y > belly
                             ? end.x - (end.y - belly) * build.right.along.x / build.right.along.y
                             : std::ranges::max(build.head, {}, &Vec2::x).x;
    build.shank = box(start, std::max(build.reach, start + 1), belly, back);
}

void shape_drill(Build& build, const Tool& tool) {
    // A rack may hold a router's drills too, and on a lathe it is the chuck that spins.
    if (tool.side != "inside" && tool.rpm > fastest_chuck)
        throw Refusal(tr("Its speed is a router's, and too fast for a chuck."));
    const double radius = needed(tool.diameter, "diameter") / 2;
    const double angle = tool.angle.value_or(118);
    if (angle < 30) throw Refusal(tr("Its point angle is too small for a drill."));
    const double point = radius / std::tan(radians(angle) / 2);
    build.side = Side::inside;
    build.reach = std::max(point, tool.flute_length.value_or(10 * radius));
    build.insert = {
        {0, 0}, {point, -radius}, {build.reach, -radius}, {build.reach, radius}, {point, radius}};
}

}  // namespace

Build build_of(const Tool& tool) {
    if (!is_lathe_tool(tool)) throw Refusal(tr("It is not a lathe's tool."));
    Tool full = filled_in(tool);
    if (full.shank == 0) full.shank.reset();
    Build build{.side = full.side == "inside" ? Side::inside : Side::outside,
                .nose_radius = full.nose_radius.value_or(0)};
    if (full.kind == "drill") {
        build.kind = Build::Kind::drill;
        shape_drill(build, full);
        return build;
    }
    if (full.kind == "groove") {
        build.kind = Build::Kind::blade;
        shape_blade(build, full);
    } else if (full.kind == "thread") {
        const bool has_edges = full.front_angle && full.back_angle;
        const double angle =
            has_edges ? std::abs(*full.front_angle - *full.back_angle) : full.angle.value_or(60);
        if (std::abs(angle - 60) > 0.5) throw Refusal(tr("A metric thread takes a 60° tool."));
        build.kind = Build::Kind::thread;
        shape_wedge(build, 120, 60, full.edge_length.value_or(2.5));
    } else {
        shape_insert(build, full);
    }
    if (build.side == Side::inside) {
        hold_inside(build, full);
    } else if (build.kind != Build::Kind::insert) {
        hold_upright(build, full);
    } else if (full.shank) {
        hold_insert(build, *full.shank);
    }
    return build;
}

}  // namespace reticle::turning
