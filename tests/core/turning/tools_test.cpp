#include <doctest/doctest.h>

#include "core/base/refusal.hpp"
#include "core/turning/tool_shape.hpp"
#include "tests/core/turning/jobs.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using namespace turning;
using doctest::Contains;

Tool coded(const char* insert, const char* holder) {
    return {.number = 1, .kind = "insert", .insert = insert, .holder = holder};
}

TEST_CASE("ISO codes give the edges, the nose and the shank") {
    struct Row {
        const char* insert;
        const char* holder;
        std::array<double, 5> figures;
        const char* name;
    };
    for (const Row& row : std::initializer_list<Row>{
             {"CNMG120408", "PCLNR2020K12", {85, 5, 0.8, 12, 20}, "right-hand 80° insert"},
             {"cnmg 12 04 08-PM", "PCLNL 2525M 12", {95, 175, 0.8, 12, 25}, "left-hand 80° insert"},
             {"VCMT160404", "SVJCL", {93, 128, 0.4, 16, 20}, "left-hand 35° insert"},
             {"DCMT11T304", "SDNCN1616H11", {117.5, 62.5, 0.4, 11, 16}, "neutral 55° insert"},
             {"TNMG160412", "MTJNR2020K16", {87, 27, 1.2, 16, 20}, "right-hand 60° insert"},
             {"WNMG080408", "", {85, 5, 0.8, 8, 0}, "right-hand 80° insert"},
             {"SNMG120408", "PSBNR2020K12", {105, 15, 0.8, 12, 20}, "right-hand 90° insert"},
             {"RCMT0803M0", "SRDCN2020K08", {90, 90, 4, 8, 20}, "8 mm round insert"},
             {"CCMT060204", "S12M-SCLCR06", {275, 355, 0.4, 6, 12}, "boring bar"}}) {
        CAPTURE(row.insert);
        const Tool tool = filled_in(coded(row.insert, row.holder));
        CHECK(std::array{*tool.front_angle, *tool.back_angle, *tool.nose_radius, *tool.edge_length,
                         tool.shank.value_or(0)} == row.figures);
        CHECK(described(tool) == row.name);
        CHECK(shape_of(tool).holder.empty() == !tool.shank);
    }
    Tool worn = coded("CNMG120408", "PCLNR2020K12");
    worn.nose_radius = 0.75;
    CHECK(filled_in(worn).nose_radius == 0.75);
}

TEST_CASE("a tool that makes no sense is refused") {
    CHECK_THROWS_WITH(shape_of(coded("CNMG432", "")), Contains("not an insert's ISO code"));
    CHECK_THROWS_WITH(shape_of(coded("CNMG120408", "PCLN")), Contains("not a holder's"));
    CHECK_THROWS_WITH(shape_of(coded("DCMT070204", "PCLNR2020K12")), Contains("does not fit"));
    CHECK_THROWS_WITH(shape_of(bare_insert(1, 85, 84, 0)), Contains("apart"));
    CHECK_THROWS_WITH(shape_of(bare_insert(1, 85, -5, 0)), Contains("only face"));
    CHECK_THROWS_WITH(shape_of(bare_insert(1, 85, 5, 11)), Contains("nose radius"));
    CHECK_THROWS_WITH(shape_of({.kind = "groove"}), Contains("no width"));
}

TEST_CASE("the tip is where a face and a diameter are touched") {
    const auto box_of = [](const Tool& tool) { return bounds_of({shape_of(tool).insert}); };
    CHECK(length(box_of(coded("CNMG120408", "PCLNR")).min) < 1e-9);
    const Box2 left = box_of(coded("CNMG120408", "PCLNL"));
    CHECK(length(Vec2{left.max.x, left.min.y}) < 1e-9);
    const Box2 bar = box_of(coded("CCMT060204", "S12M-SCLCR06"));
    CHECK(length(Vec2{bar.min.x, bar.max.y}) < 1e-9);
    const Box2 neutral = box_of(coded("DCMT070204", "SDNCN"));
    CHECK(length(Vec2{neutral.centre().x, neutral.min.y}) < 1e-9);
}

TEST_CASE("a lathe's rack is saved with all its keys") {
    ToolRack rack = sample_lathe_rack();
    rack[3].hand = "left";
    rack[3].x_offset = -1.5;
    const ScratchFolder folder;
    write_tool_rack(folder / "tools.toml", rack);
    CHECK(read_tool_rack(folder / "tools.toml") == rack);
    CHECK(read_tool_rack(folder.write("a.toml", "[[tool]]\nnumber = 1\ninsert = 'CNMG120408'"))
              .at(0)
              .kind == "insert");
}

TEST_CASE("a stretch is offered the threads of its size") {
    const Part part = sample_job("bush").part();
    const Stretch& bore = part.stretches.at(*stretch_near(part, {-8, -5}, 1));
    CHECK(bore.side == Side::inside);
    CHECK(sizes_for(bore) == std::vector<ThreadSize>{{12, 1.25}});
    CHECK(sizes_for(part.stretches.at(*stretch_near(part, {-5, 11}, 1))).size() == 4);
    CHECK(sizes_for(part.stretches.at(*stretch_near(part, {-10, 12.5}, 1))).empty());
    CHECK(!stretch_near(part, {-5, 20}, 1));
    CHECK(thread_size_named("m18") == ThreadSize{18, 2.5});
    for (const char* name : {"", "M", "12x1", "M13", "M12x0", "M12x1,25"})
        CHECK_THROWS_AS(thread_size_named(name), Refusal);
}

}  // namespace
}  // namespace reticle::test
