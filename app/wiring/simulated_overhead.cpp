#include "app/wiring/simulated_overhead.hpp"

#include "core/procedures/travel.hpp"
#include "core/vision/lens.hpp"

namespace reticle {
namespace {

constexpr int board_views = 12;
constexpr double safe_height = 10;
/// Of the picture, in which nothing is laid: the reference marks are there.
constexpr Vec2 rim_px{110, 45};

/// The part of the table under a part of the picture, at `above` the bed.
Vec2 ground_at(const sim::OverheadMounting& mounting, Vec2 pixel, double above) {
    const auto seen = [&](Vec2 table) { return mounting.pixel(with_z(table, above), 0); };
    Vec2 table = mounting.position;
    for (int i = 0; i < 20; ++i) {
        const Affine step{
            seen(table + Vec2{1, 0}) - seen(table), seen(table + Vec2{0, 1}) - seen(table), {}};
        table = table + step.inverse()(pixel - seen(table));
    }
    return table;
}

std::vector<Vec2> corners_at(const sim::OverheadMounting& mounting, Vec2 inset, double above) {
    const Box2 picture{inset, Vec2{1279, 719} - inset};
    std::vector<Vec2> corners;
    for (const Vec2 pixel : box_contour(picture).points)
        corners.push_back(ground_at(mounting, pixel, above));
    return corners;
}

/// The box that is square to the machine and inside all four.
Box2 within(std::vector<Vec2> corners) {
    std::ranges::sort(corners, {}, &Vec2::x);
    Box2 box{corners[1], corners[2]};
    std::ranges::sort(corners, {}, &Vec2::y);
    return {{box.min.x, corners[1].y}, {box.max.x, corners[2].y}};
}

cv::Mat parked_picture(SimulatedShop& shop, const Tie& tie) {
    Hands hands(shop.machine, shop.machine.press_now());
    park_for(hands, tie);
    return still_picture(shop.simulator.overhead, shop.simulator.loop, [&] { hands.wait(0); });
}

LensCalibration calibrate_lens(SimulatedShop& shop) {
    sim::OverheadCamera& camera = shop.simulator.overhead;
    std::vector<vision::BoardView> views;
    for (const sim::BoardPose& pose : camera.board_poses(1, board_views)) {
        camera.show_board(pose);
        shop.simulator.loop.wait(1);
        try {
            views.push_back(vision::find_board(camera.latest().value().picture, {}));
        } catch (const Refusal&) {
            continue;  // the others will do, or the fit refuses
        }
    }
    camera.show_board({});
    const vision::LensFit fit = vision::fit_lens(views, {});
    return {fit.lens, fit.rms, fit.focal_doubt};
}

void zero_z_at(SimulatedShop& shop, Vec3 table) {
    shop.jog_tool_to(table);
    shop.machine.await(shop.machine.set_zero(z_axis));
    shop.wait_for(State::idle);
}

}  // namespace

sim::Scene bare_table(const sim::OverheadMounting& mounting, double bed, unsigned seed) {
    sim::Scene scene{.bed = bed, .seed = seed};
    for (const Vec2 place : corners_at(mounting, {55, 55}, 0))
        scene.stickers.push_back({place, MarkShape::circle, std::round(mounting.height / 40)});
    return scene;
}

Box2 scrap_area(const sim::OverheadMounting& mounting) {
    const Box2 seen = within(corners_at(mounting, rim_px, scrap_thickness));
    return {simulated_table.clamp(seen.min), simulated_table.clamp(seen.max)};
}

sim::Solid scrap_on(const Box2& area, double bed) {
    return {{sim::rectangle(area.grown(4))}, {}, bed, bed + scrap_thickness, sim::Stuff::scrap};
}

sim::OverheadMounting hung_to_see(sim::OverheadMounting mounting, const Box2& area,
                                  double thickness) {
    for (int attempt = 0; attempt < 20; ++attempt) {
        const Box2 seen = within(corners_at(mounting, {rim_px.x, 12}, thickness));
        if (seen.contains(area.min) && seen.contains(area.max)) break;
        // By no more than it must, so that the piece is still seen from the side.
        const Vec2 beyond = (area.min - seen.clamp(area.min)) + (area.max - seen.clamp(area.max));
        mounting.position = mounting.position + beyond * 1.05;
        if (area.size().x > 0.95 * seen.size().x || area.size().y > 0.95 * seen.size().y)
            mounting.height *= 1.1;
    }
    return mounting;
}

Overhead set_up_overhead(SimulatedShop& shop, const sim::Scene& bare) {
    const sim::OverheadMounting mounting = shop.simulator.overhead.true_mounting();
    const double bed = bare.bed;
    const Tie parked{.park = shop.machine.snapshot().controller.travel.value().clear.max.xy()};
    shop.simulator.lay(bare);
    {
        Hands hands(shop.machine, shop.machine.press_now());
        park_for(hands, parked);
    }
    Overhead camera{std::string(simulated_address), calibrate_lens(shop)};

    const Box2 area = scrap_area(mounting);
    sim::Scene with_scrap = bare;
    with_scrap.solids = {scrap_on(area, bed)};
    shop.simulator.lay(with_scrap);
    const Vec2 table_to_machine =
        shop.machine.snapshot().controller.position.xy() - shop.simulator.mechanics.tool().xy();
    const Rings rings{{area.min + table_to_machine, area.max + table_to_machine},
                      shop.measured(scrap_thickness),
                      bare.seed};
    const Vec3 zero = shop.machine.snapshot().controller.offsets.origin;
    zero_z_at(shop, with_z(area.centre(), bed + scrap_thickness));
    {
        Hands hands(shop.machine, shop.machine.press_now());
        cut_rings(hands, rings, safe_height);
        hands.put_zero(z_axis, zero);
    }
    camera.tie = tie_to_rings(parked_picture(shop, parked), camera.lens->lens, rings);
    camera.tie->park = parked.park;

    shop.simulator.lay(bare);
    camera.tie->references = find_references(parked_picture(shop, parked), *camera.tie);
    return camera;
}

Survey look_from_above(SimulatedShop& shop, const Overhead& camera, const Stock& stock) {
    return survey_of(parked_picture(shop, camera.tie.value()), camera, stock);
}

std::string engraving_for(const sim::Loops& part) {
    const Vec2 middle = sim::bounds_of(part).centre();
    std::vector<Vec2> line;
    for (const Vec2 point : part.at(0)) {
        const Vec2 inner = middle + (point - middle) * 0.75;
        if (line.empty() || length(inner - line.back()) > 1) line.push_back(inner);
    }
    std::string text =
        fmt::format("G21 G90\nG0 Z12\nM3 S12000\nG0 X{:.3f} Y{:.3f}\nG1 Z-0.3 F300\nF1500\n",
                    line.back().x, line.back().y);
    for (const Vec2 point : line) text += fmt::format("G1 X{:.3f} Y{:.3f}\n", point.x, point.y);
    return text + "G0 Z12\nM5\nM2\n";
}

Blueprint blueprint_of(const std::string& name, const sim::Loops& part) {
    Blueprint blueprint{name};
    for (const std::vector<Vec2>& loop : sim::Solid{part}.on_table())
        blueprint.contours.push_back({loop});
    return blueprint;
}

}  // namespace reticle
