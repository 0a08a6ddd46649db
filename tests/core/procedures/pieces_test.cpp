// Finding pieces by their shape, coarsely and then finely.
#include "core/procedures/conclude.hpp"
#include "core/procedures/refine.hpp"
#include "core/procedures/scan.hpp"
#include "tests/core/procedures/table_from_above.hpp"

namespace reticle::test {
namespace {

const Stock stock{12};
const Box2 plate_job{{0, 0}, {100, 100}};
const sim::Pose plate_pose{{270, 90}, 25};

Search outline_of(const sim::Part& part) {
    return {Method::outline, {}, std::make_shared<const Blueprint>(blueprint_of("", part.loops))};
}

void with_eye(TableFromAbove& table, const std::function<void(Eye&)>& deed, double height = 10) {
    Rig rig(table.machine, table.simulator.camera, table.press());
    Eye eye(rig, TableFromAbove::profile().calibration->from(height));
    deed(eye);
}

void refine(TableFromAbove& table, const sim::Scene& scene, Piece& piece, Instrument instrument) {
    if (instrument == Instrument::head)
        return with_eye(table, [&](Eye& eye) { refine_by_camera(eye, piece, stock); });
    table.simulator.mechanics.set_probe_surface(sim::touching(scene, ProbeKit{}.tip));
    Hands hands(table.machine, table.press());
    refine_by_probe(hands, piece, stock, {});
}

sim::Part drilled_plate() {
    sim::Part part = sim::plate();
    part.loops.push_back(sim::circle({20, 30}, 10));
    part.loops.push_back(sim::circle({80, 30}, 12));
    return part;
}

}  // namespace

TEST_CASE("the head camera knows its tilt, so it measures as well from higher up") {
    const TableFromAbove table;
    const Calibration& head = *TableFromAbove::profile().calibration;
    CHECK(head.distance == doctest::Approx(60).epsilon(0.02));
    CHECK(length(head.offset - table.simulator.camera.true_offset(25)) > 0.25);
    CHECK(length(head.from(25).offset - table.simulator.camera.true_offset(25)) < 0.03);
}

TEST_CASE("each way finds a clamped plate from above, and either instrument refines it") {
    struct Way {
        Method method;
        std::vector<Vec2> taps;  ///< on the plate
        Vec2 zero;
        Box2 job;
        double size = 0;
    };
    const std::vector<Way> ways{
        {Method::corner, {{4, -3}}, {}, plate_job},
        {Method::corner, {{3, 97}}, {0, 100}, {{0, -100}, {100, 0}}},
        {Method::rectangle, {{55, 60}}, {50, 50}, {{-50, -50}, {50, 50}}, 100},

        {Method::hole, {{21, 29}}, {20, 30}, {{}, {}}, 10},
        {Method::two_holes, {{21, 29}, {79, 31}}, {20, 30}, {{0, 0}, {60, 10}}, 60}};
    TableFromAbove table;
    const sim::Scene scene = table.lay_parts(drilled_plate(), {plate_pose}, true);
    const Survey survey = table.look();
    for (const Way& way : ways) {
        CAPTURE(static_cast<int>(way.method));
        Search search{way.method};
        for (const Vec2 tap : way.taps)
            search.taps.push_back(table.on_machine(plate_pose.on_table(tap)));
        const sim::Pose truth{plate_pose.on_table(way.zero), plate_pose.degrees};
        const Piece rough = pieces_in({survey}, search).at(0);
        CHECK(table.error_of(rough.placement(way.job), truth, way.job) < 0.1);
        for (const Instrument instrument : {Instrument::head, Instrument::probe}) {
            CAPTURE(static_cast<int>(instrument));
            Piece piece = rough;
            refine(table, scene, piece, instrument);
            CHECK(table.error_of(piece.placement(way.job), truth, way.job) < 0.03);
            CHECK(std::abs(piece.size.x - way.size) < (way.size > 0 ? 0.03 : infinity));
        }
    }
}

TEST_CASE("a wrong thickness is counted in the uncertainty, and refining cures it") {
    TableFromAbove table;
    const sim::Scene scene = table.lay_parts(sim::plate(), {plate_pose});
    Survey survey = table.look(TableFromAbove::profile().overheads[0], 13);
    survey.stock.doubt = 1;
    Piece piece = pieces_in({survey}, {Method::corner, {table.on_machine(plate_pose.shift)}}).at(0);
    const double error = length(piece.frame.shift - table.on_machine(plate_pose.shift));
    CHECK(error > 0.2);
    CHECK(piece.doubt.at(piece.frame.shift) == doctest::Approx(error).scale(0).epsilon(0.3));
    refine(table, scene, piece, Instrument::head);
    CHECK(table.error_of(piece.placement(plate_job), plate_pose, plate_job) < 0.03);
}

TEST_CASE("parking and refining go round keep-out zones") {
    TableFromAbove table;
    const sim::Scene scene = table.lay_parts(sim::plate(), {plate_pose});
    const std::vector<Box2> zones{{{285, 145}, {305, 165}}, {{200, 250}, {560, 270}}};
    table.machine.set_keep_outs(
        {{{table.on_machine(zones[0].min), table.on_machine(zones[0].max)}},
         {{table.on_machine(zones[1].min), table.on_machine(zones[1].max)}}});
    table.simulator.mechanics.record(0);
    for (const Instrument instrument : {Instrument::head, Instrument::probe}) {
        Piece piece = pieces_in({table.look()}, outline_of(sim::plate())).at(0);
        refine(table, scene, piece, instrument);
        CHECK(table.error_of(piece.frame, plate_pose, plate_job) < 0.03);
    }
    CHECK(std::ranges::none_of(table.simulator.mechanics.trace(), [&](const sim::TruePoint& point) {
        return zones[0].grown(3).contains(point.at.xy()) ||
               zones[1].grown(3).contains(point.at.xy());
    }));
}

TEST_CASE("refining refuses a piece that has gone") {
    TableFromAbove table;
    table.lay_parts(sim::cam(), {{{200, 150}, 40}});
    Piece piece = pieces_in({table.look()}, outline_of(sim::cam())).at(0);
    table.simulator.lay(TableFromAbove::bare());
    for (const Instrument instrument : {Instrument::head, Instrument::probe}) {
        CHECK(holds(refusal_of([&] { refine(table, TableFromAbove::bare(), piece, instrument); }),
                    "Too little of the edge"));
    }
}

TEST_CASE("a square's outline offers four ways, each on the piece") {
    TableFromAbove table;
    table.lay_parts(sim::plate(), {plate_pose});
    Alignment alignment;
    alignment.pieces = pieces_in({table.look()}, outline_of(sim::plate()));
    REQUIRE(turns_of(alignment) == 4);
    Vec2 zeros;
    for (int way = 0; way < 4; ++way, turn_round(alignment)) {
        conclude_piece(alignment, plate_job);
        CHECK(length(alignment.fit->placement({50, 50}) -
                     table.on_machine(plate_pose.on_table({50, 50}))) < 0.1);
        zeros = zeros + alignment.fit->placement.shift / 4;
    }
    CHECK(length(zeros - alignment.pieces[0].middle()) < 0.01);
}

TEST_CASE("with only a head camera") {
    TableFromAbove table;
    table.lay_parts(drilled_plate(), {plate_pose}, true);
    const auto near = [&](Vec2 on_plate) {
        return table.on_machine(plate_pose.on_table(on_plate)) + Vec2{1.5, -1};
    };
    Piece piece;
    SUBCASE("a corner's edges are followed, no further than they go") {
        with_eye(table, [&](Eye& eye) {
            piece = find_by_head(eye, {Method::corner, {near({})}}, stock, 250);
        });
        CHECK(table.error_of(piece.placement(plate_job), plate_pose, plate_job) < 0.04);
    }
    SUBCASE("an edge gives the angle") {
        with_eye(table, [&](Eye& eye) {
            piece = find_by_head(eye, {Method::edge, {near({12, 0})}}, stock, 80);
        });
        CHECK(std::abs(degrees(heading(piece.frame.x_axis)) - plate_pose.degrees) < 0.02);
        CHECK(std::abs(dot(piece.frame.shift - table.on_machine(plate_pose.shift),
                           piece.frame.y_axis)) < 0.03);
    }
    SUBCASE("two holes are found") {
        with_eye(table, [&](Eye& eye) {
            piece =
                find_by_head(eye, {Method::two_holes, {near({20, 30}), near({80, 30})}}, stock, 80);
        });
        CHECK(table.error_of(piece.frame, {plate_pose.on_table({20, 30}), plate_pose.degrees},
                             {{}, {60, 10}}) < 0.03);
    }
    SUBCASE("an outline is found in a stitched scan") {
        const Box2 area{table.on_machine({215, 80}), table.on_machine({375, 235})};
        const double height =
            scanning_from(TableFromAbove::profile().calibration->from(10), area, table.status())
                .height;
        with_eye(
            table,
            [&](Eye& eye) {
                piece = pieces_in_scan(scan(eye, area), outline_of(drilled_plate())).at(0);
            },
            height);
        CHECK(table.error_of(piece.frame, plate_pose, plate_job) < 0.8);
        with_eye(table, [&](Eye& eye) { refine_by_camera(eye, piece, stock); });
        CHECK(table.error_of(piece.frame, plate_pose, plate_job) < 0.03);
    }
}

}  // namespace reticle::test
