#include "app/wiring/simulated_shop.hpp"

#include "app/wiring/drivers.hpp"
#include "app/wiring/real_machine.hpp"
#include "assets/assets.hpp"
#include "core/gcode/reader.hpp"
#include "core/machine/pendant.hpp"
#include "core/procedures/calibrate.hpp"
#include "core/procedures/conclude.hpp"
#include "core/procedures/tour.hpp"

namespace reticle {
namespace {

constexpr double look_height = 5;
constexpr double jog_feed = 6000;

std::unique_ptr<Controller> driver_for(sim::Simulator& simulator) {
    switch (simulator.firmware) {
        case sim::Firmware::parport: return simulated_parport(simulator);
        case sim::Firmware::nk105: return simulated_nk105(simulator);
        case sim::Firmware::marlin:
            return make_controller("marlin", simulator.loop, simulator.wire);
        default: return make_controller("grbl", simulator.loop, simulator.wire);
    }
}

}  // namespace

std::string sample_text() {
    return std::string(asset("samples/" + std::string(sample_name)));
}

std::string poster_text() {
    return std::string(asset("samples/" + std::string(poster_name)));
}

gcode::Program sample_program() {
    return gcode::read_program(sample_text());
}

sim::Design design_for(bool laser, sim::Firmware firmware) {
    sim::Design design;
    design.build.laser = laser;
    design.memory = sim::Memory::router(design.build, firmware);
    return design;
}

sim::Print sample_print(const std::optional<sim::Pose>& pose) {
    sim::Print print =
        sim::print_for(sample_program(), pose.value_or(sim::Pose{{190, 130}, 8, {1.0012, 0.9995}}));
    print.caption = "OPEN";
    return print;
}

bool fits_table(const gcode::Program& program, const sim::Pose& pose) {
    const Box2 sheet = sim::print_for(program, pose).footprint();
    return simulated_table.contains(sheet.min) && simulated_table.contains(sheet.max);
}

sim::Pose natural_pose(const gcode::Program& program) {
    if (fits_table(program, {})) return {};
    return {.shift = simulated_table.centre() - sim::print_for(program, {}).sheet.centre()};
}

SimulatedShop::SimulatedShop(const sim::Design& design)
    : simulator(design),
      driver(driver_for(simulator)),
      machine(simulator.loop, controller),
      random_(design.seed) {}

void SimulatedShop::wait_until(const std::function<bool(const MachineSnapshot&)>& done,
                               Seconds patience) {
    const Seconds give_up = simulator.loop.now() + patience;
    while (!done(machine.snapshot())) {
        if (simulator.loop.now() > give_up) {
            throw Refusal("The simulated machine is stuck. " + machine.snapshot().notice);
        }
        simulator.loop.wait(0.02);
    }
}

void SimulatedShop::wait_for(State state) {
    wait_until([state](const MachineSnapshot& now) { return now.controller.state == state; });
}

void SimulatedShop::learn_pendant() {
    press_as_asked(simulator, controller);
    simulator.loop.wait(1);
    machine.await(machine.use_pendant(machine.press_now(), &Pendant::begin_lesson));
    wait_until(
        [](const MachineSnapshot& now) {
            const std::optional<Lesson>& lesson = now.controller.pendant_view->lesson;
            return lesson && lesson->finished();
        },
        300);
    machine.await(machine.use_pendant(machine.press_now(),
                                      [](Pendant& pendant) { pendant.end_lesson(true); }));
}

void SimulatedShop::switch_on_and_home() {
    if (simulator.firmware == sim::Firmware::nk105) learn_pendant();
    wait_until([](const MachineSnapshot& now) {
        return now.controller.state == State::idle || now.controller.state == State::alarm;
    });
    machine.await(machine.home(machine.press_now()));
    wait_for(State::idle);
}

void SimulatedShop::jog_tool_to(Vec3 table) {
    const Vec3 distance = table - simulator.mechanics.tool();
    std::vector<Vec3> legs{with_z(distance.xy(), 0)};
    if (!machine.snapshot().controller.features.diagonals)
        legs = {{distance.x, 0, 0}, {0, distance.y, 0}};
    legs.insert(distance.z > 0 ? legs.begin() : legs.end(), {0, 0, distance.z});
    for (const Vec3 leg : legs) {
        if (length(leg) < 0.01) continue;
        machine.await(machine.jog_step(machine.press_now(), leg, jog_feed));
        wait_for(State::idle);
    }
}

void SimulatedShop::park_camera_over(Vec2 table) {
    std::uniform_real_distribution<double> unit(0, 1);
    const double angle = 2 * pi * unit(random_);
    const Vec2 miss = direction(angle) * (3 * std::sqrt(unit(random_)));
    const Vec2 tool = table + miss - simulator.camera.true_offset(look_height);
    jog_tool_to(with_z(tool, look_height));
    if (length(simulator.mechanics.tool().xy() - tool) > 0.5) {
        throw Refusal("The mark lies beyond the camera's travel. Move the piece onto the table.");
    }
}

void SimulatedShop::lay(const sim::Print& print) {
    simulator.mechanics.fresh_stock();
    simulator.camera.lay(std::make_shared<const sim::Print>(print));
}

Stock SimulatedShop::measured(double thickness) {
    return {std::max(0.0, thickness + std::uniform_real_distribution(-0.02, 0.02)(random_))};
}

Calibration SimulatedShop::calibrate() {
    const Vec2 mark{440, 330};
    const Vec2 scrap = mark + Vec2{25, 0};
    lay({.marks = {{mark, MarkShape::circle, 4}}, .sheet = Box2{mark, mark}.grown(45)});
    const auto with_rig = [this](const auto& step) {
        Rig rig(machine, simulator.camera, machine.press_now());
        return step(rig);
    };

    park_camera_over(mark);
    CalibrationDraft draft = with_rig(learn_optics);
    jog_tool_to(with_z(scrap, look_height));
    with_rig([&](Rig& rig) { make_dot(rig, draft); });
    park_camera_over(scrap);
    return with_rig([&](Rig& rig) { return find_dot(rig, draft); });
}

Alignment SimulatedShop::align(const gcode::Program& program, const sim::Pose& pose,
                               const Calibration& calibration, align::Material material) {
    park_camera_over(pose.on_table(program.marks.front().centre));
    Rig rig(machine, simulator.camera, machine.press_now());
    Eye eye(rig, calibration);
    Alignment alignment(program.marks);
    find_all_marks(eye, alignment, material);
    alignment.shared_doubt = head_doubt(calibration, {});
    conclude(alignment, material);
    machine.await(machine.place(alignment.fit->placement, alignment.epoch, alignment.warp));
    visit_cut_line(eye, program, alignment.fit->placement, [](const View&) {});
    return alignment;
}

void SimulatedShop::start_cut() {
    wait_for(State::idle);
    const MachineSnapshot now = machine.snapshot();
    machine.await(
        machine.confirm(std::make_shared<const JobPlan>(plan_job(now.setup, now.controller))));
    simulator.mechanics.record(simulator.loop.now());
    machine.await(machine.start_cut(machine.press_now()));
}

void SimulatedShop::see_to_job() {
    const MachineSnapshot now = machine.snapshot();
    if (now.job.phase == JobProgress::Phase::changing_tool) {
        machine.await(machine.continue_cut(machine.press_now(), true));
    } else if (now.controller.state == State::paused) {
        machine.await(machine.resume(machine.press_now()));
    }
}

JobProgress SimulatedShop::see_job_through() {
    for (; machine.snapshot().job.under_way(); simulator.loop.wait(0.1)) see_to_job();
    return machine.snapshot().job;
}

}  // namespace reticle
