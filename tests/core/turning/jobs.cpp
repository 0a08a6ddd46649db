#include "tests/core/turning/jobs.hpp"

#include <random>

#include "core/base/files.hpp"
#include "core/gcode/adapt.hpp"
#include "core/gcode/save.hpp"
#include "core/turning/tool_shape.hpp"
#include "tests/support/files.hpp"

namespace reticle::test {
namespace {

using namespace turning;

/// The standard's distributions differ from library to library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    /// In tenths of a millimetre, as drawings are, so that exact fits come up.
    double size(double least, double most) {
        return least +
               std::round((most - least) * static_cast<double>(engine_() % 1001) / 100) / 10;
    }
    bool one_in(unsigned count) { return engine_() % count == 0; }

private:
    std::mt19937 engine_;
};

/// From the front backwards, between two radii.
std::vector<Vec2> random_line(Dice& dice, std::size_t features, double least, double most,
                              double longest) {
    std::vector<Vec2> line{{0, dice.size(least, most)}};
    for (std::size_t i = 0; i < features; ++i) {
        const Vec2 at = line.back() - Vec2{dice.size(0.5, longest), 0};
        const double next = dice.size(least, most);
        const double rise = next - at.y;
        line.push_back(at);
        if (dice.one_in(4)) {
            const double width = dice.size(1.5, 5);
            line.insert(line.end(), {{at.x, next}, {at.x - width, next}, {at.x - width, at.y}});
        } else if (dice.one_in(3)) {
            line.push_back({at.x - dice.size(0.5, longest), next});
        } else if (dice.one_in(2)) {
            const bool is_smooth = dice.one_in(2);
            for (int k = 1; k <= 48; ++k) {
                const Vec2 round = direction(pi / 2 * k / 48);
                const Vec2 step =
                    is_smooth ? Vec2{round.y, 1 - round.x} : Vec2{1 - round.x, round.y};
                line.push_back(at + Vec2{-std::abs(rise) * step.x, rise * step.y});
            }
        } else {
            line.push_back({at.x, next});
        }
    }
    line.push_back(line.back() - Vec2{dice.size(1, longest), 0});
    return line;
}

/// Closes the outside along the axis, or along a bore that may be blind.
void add_inside(TurningJob& job, Dice& dice, bool is_bored) {
    const double back = job.outline.back().x;
    std::vector<Vec2> bore{{0, 0}};
    if (is_bored) bore = random_line(dice, 3, 4.5, 7.5, 5);
    std::erase_if(bore, [&](Vec2 point) { return point.x < back + 1; });
    if (is_bored && dice.one_in(3) && bore.size() > 1) {
        bore.push_back({bore.back().x, 0});
    } else if (is_bored && dice.one_in(2)) {
        job.recipe.stock_bore = 8.6;
    }
    bore.push_back({back, bore.back().y});
    job.outline.insert(job.outline.end(), bore.rbegin(), bore.rend());
}

ToolRack random_rack(Dice& dice) {
    ToolRack rack = sample_lathe_rack();
    if (dice.one_in(3)) {
        const double nose = dice.one_in(2) ? 0 : 0.4;
        tool_numbered(rack, 1) = bare_insert(1, 85, 5, nose);
        tool_numbered(rack, 2) = bare_insert(2, 95, dice.one_in(2) ? 175 : 150, nose);
    }
    if (dice.one_in(4)) {
        tool_numbered(rack, 3) = {
            .number = 3, .kind = "insert", .feed = 150, .rpm = 900, .stepdown = 1};
        const bool is_round = dice.one_in(2);
        rack[2].insert = is_round ? "RCMT0602M0" : "SNMG090308";
        rack[2].holder = is_round ? "SRDCN1212F06" : "PSBNR1616H09";
    }
    if (dice.one_in(4)) {
        tool_numbered(rack, 10) = {.number = 10,
                                   .kind = "groove",
                                   .side = "inside",
                                   .feed = 20,
                                   .rpm = 600,
                                   .width = 1.5,
                                   .shank = 5,
                                   .reach = 25,
                                   .min_bore = 8.5};
    }
    std::erase_if(rack, [&](const Tool& tool) {
        return tool.number != 1 && tool.number != 4 && dice.one_in(4);
    });
    return rack;
}

}  // namespace

void TurningJob::add_thread(std::string_view name) {
    const ThreadSize size = thread_size_named(name);
    const std::vector<Stretch> stretches = part().stretches;
    const auto found =
        std::ranges::find_if(stretches, [&](const Stretch& each) { return suits(size, each); });
    recipe.threads.push_back({static_cast<std::size_t>(found - stretches.begin()), size});
}

Bench TurningJob::bench() const {
    const Box2 box = bounds_of({{outline}});
    const double behind = recipe.chuck       ? std::max(0.0, recipe.chuck->gap)
                          : recipe.parts_off ? 20
                                             : 0;
    Bench made{outline,
               {},
               {{box.min.x - behind, recipe.stock_bore / 2},
                {box.max.x + recipe.facing, recipe.stock_diameter / 2}}};
    for (const Tool& tool : rack) made.rack.push_back(filled_in(tool));
    if (recipe.chuck) {
        const double face = box.min.x - recipe.chuck->gap;
        made.chuck = {{face - 30, recipe.stock_diameter / 2}, {face, recipe.chuck->diameter / 2}};
    }
    for (const auto& [index, size] : recipe.threads) {
        // From the major diameter to the minor, and on through a chamfer at either end.
        const Stretch stretch = part().stretches[index];
        const double depth = (stretch.side == Side::inside ? 0.55 : 0.6135) * size.pitch;
        made.threads.push_back({{stretch.extent().min.x - size.pitch, size.diameter / 2 - depth},
                                {stretch.extent().max.x + size.pitch, size.diameter / 2}});
    }
    return made;
}

ToolRack sample_lathe_rack() {
    return read_tool_rack("assets/samples/lathe-tools.toml");
}

Tool bare_insert(int number, double front, double back, double nose_radius) {
    return {.number = number,
            .kind = "insert",
            .side = "outside",
            .feed = 120,
            .rpm = 900,
            .stepdown = 1,
            .front_angle = front,
            .back_angle = back,
            .nose_radius = nose_radius,
            .edge_length = 12};
}

TurningJob sample_job(const std::string& name) {
    const Part part = read_part(std::filesystem::path("assets/samples") / (name + ".dxf"));
    TurningJob job{
        part.section.front().points,
        {.stock_diameter = stock_for(part), .facing = 1, .chuck = Chuck{15, 80}, .parts_off = true},
        sample_lathe_rack()};
    if (name == "bush") job.add_thread("M12x1.25");
    if (name == "stud") job.add_thread("M12x1");
    if (name == "stud") job.add_thread("M18x1.5");
    return job;
}

TurningJob random_job(unsigned seed) {
    Dice dice(seed);
    const bool is_bored = dice.one_in(2);
    TurningJob job{random_line(dice, 5, is_bored ? 9 : 4, 14, 7),
                   {.stock_diameter = dice.size(28, 31)},
                   random_rack(dice)};
    add_inside(job, dice, is_bored);
    if (dice.one_in(2)) job.recipe.facing = dice.size(0.2, 3);
    if (dice.one_in(4)) job.recipe.allowance = dice.size(0, 0.5);
    job.recipe.parts_off = dice.one_in(3);
    if (dice.one_in(2)) job.recipe.chuck = Chuck{dice.size(job.recipe.parts_off ? 5 : -4, 20), 70};
    return job;
}

TurningJob long_job(unsigned seed, std::size_t sides) {
    Dice dice(seed);
    TurningJob job{{{0, 15}},
                   {.stock_diameter = 50, .facing = 1, .chuck = Chuck{15, 100}},
                   sample_lathe_rack()};
    while (job.outline.size() <= sides) {
        const Vec2 at = job.outline.back();
        const double next = std::clamp(at.y + dice.size(-3, 3), 10.0, 24.0);
        const bool is_step = job.outline.size() % 2 == 0 && dice.one_in(2);
        if (next == at.y) continue;
        job.outline.push_back({at.x - (is_step ? 0 : dice.size(0.3, 2.5)),
                               job.outline.size() % 2 == 0 ? next : at.y});
    }
    job.outline.back().x -= 1;
    job.outline.insert(job.outline.end(), {{job.outline.back().x, 0}, {-20, 0}, {-20, 6}, {0, 6}});
    return job;
}

std::string written(const Plan& plan, gcode::Dialect dialect) {
    const ScratchFolder folder;
    gcode::save(folder / "out.nc",
                std::make_shared<const gcode::Program>(gcode::adapt(plan.program, dialect)),
                dialect, false);
    return read_file(folder / "out.nc", 1U << 26U);
}

}  // namespace reticle::test
