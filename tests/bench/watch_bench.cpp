// The watch for lost steps on the simulator, judged by its truth.
//   watch_bench [SEEDS] [MINUTES] [grbl|marlin|parport|nk105]
#include <random>
#include <utility>

#include <fmt/core.h>

#include "app/wiring/simulated_slips.hpp"
#include "app/wiring/simulated_watch.hpp"
#include "core/gcode/reader.hpp"
#include "core/vision/least_squares.hpp"

namespace reticle {
namespace {

constexpr Box3 field{{60, 60, -5}, {140, 140, 5}};

struct Trial {
    Trial(sim::Firmware firmware, unsigned seed)
        : shop(design_for(false, firmware)), eyes(shop, field, seed % 2 == 0, seed) {
        shop.switch_on_and_home();
        setup = eyes.set_up();
        setup.on_slip = OnSlip::correct;
    }

    watch::Report cut(const std::string& text) {
        shop.jog_tool_to({100, 100, 3});
        Supervisor supervisor(shop.machine, setup, eyes.watchers());
        shop.machine.await(
            shop.machine.load(std::make_shared<const gcode::Program>(gcode::read_program(text))));
        eyes.wait(supervisor, 9);
        shop.start_cut();
        seconds = eyes.see_job_through(supervisor).seconds_run;
        const watch::Report report = supervisor.report();
        shop.machine.await(shop.machine.stop());
        shop.wait_for(State::idle);
        return report;
    }

    SimulatedShop shop;
    SimulatedWatch eyes;
    WatchSetup setup;
    Seconds seconds = 0;
};

void print(std::string_view name, const std::vector<double>& values) {
    fmt::print("{:<44} {:>4} runs, median {:.3f}, worst {:.3f}\n", name, values.size(),
               vision::quantile(values, 0.5), vision::quantile(values, 1));
}

void slips(sim::Firmware firmware, unsigned seeds) {
    std::vector<double> maps;
    std::vector<double> afters;
    std::array<std::vector<double>, 3> holds;
    int missed = 0;
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        Trial trial(firmware, seed);
        maps.push_back(trial.eyes.field_error(trial.setup));
        for (std::size_t axis = 0; axis < 3; ++axis) {
            SlipOrder order{.line = 4};
            order.by[axis] = seed % 4 < 2 ? 0.2 : -0.2;
            const auto orders = arrange_slips(trial.shop, {order});
            const watch::Report report =
                trial.cut("G0 X65 Y75 Z1\nM3 S9000\nG1 Z-1 F300\nX135 F1200\nY125\nX70 Y130\n");
            missed += report.slips.size() == 1 ? 0 : 1;
            if (report.slips.size() != 1) continue;
            holds[axis].push_back(
                trial.eyes.time_to_hold(axis, *orders->at(0).happened, report.slips[0].held));
            if (!report.question)
                afters.push_back(length(trial.shop.simulator.mechanics.tool() - Vec3{70, 130, -1}));
            trial.shop.switch_on_and_home();
        }
    }
    print("Worst error in the field, mm", maps);
    print("Held after a slip along the cut, s", holds[0]);
    print("Held after a slip across it, s", holds[1]);
    print("Held after a slip of Z, s", holds[2]);
    print("Error after the correction, mm", afters);
    fmt::print("Slips that were missed, or counted twice: {}\n", missed);
}

/// Lines, arcs, chains of short segments, plunges and rapids, at 300 to 3000 mm/min.
std::string long_job(double minutes) {
    std::mt19937 engine(1);
    const auto dice = [&](double least, double most) {
        return std::uniform_real_distribution(least, most)(engine);
    };
    std::string text = "G0 Z3\nM3 S9000\n";
    for (double left = minutes; left > 0;) {
        const double feed = std::round(dice(300, 3000));
        Vec2 at{dice(75, 125), dice(75, 125)};
        const double radius = dice(1, 6);
        text += fmt::format("G0 X{:.3f} Y{:.3f}\nG1 Z{:.2f} F300\nG2 I{:.2f} F{}\n", at.x, at.y,
                            dice(-4, 0), radius, feed);
        double way = 2 * pi * radius;
        const double piece = dice(0, 1) < 0.5 ? 0.4 : 25;
        for (double heading = 0; way < 200; heading += dice(-0.3, 0.3) * piece) {
            const Vec2 to = footprint(field).grown(-2).clamp(at + direction(heading) * piece);
            way += length(to - at);
            at = to;
            text += fmt::format("G1 X{:.3f} Y{:.3f}\n", at.x, at.y);
        }
        text += "G0 Z3\n";
        left -= way / feed + 0.02;
    }
    return text;
}

void sound_job(sim::Firmware firmware, double minutes) {
    Trial trial(firmware, 1);
    const watch::Report report = trial.cut(long_job(minutes));
    fmt::print("A sound job of {:.0f} minutes: {} slips, {} needless holds, {:.1f} s unwatched{}\n",
               trial.seconds / 60, report.slips.size(), report.needless_holds, report.unwatched,
               report.question ? ". " + report.question->text : "");
}

}  // namespace
}  // namespace reticle

int main(int argc, char** argv) try {
    using reticle::sim::Firmware;
    const std::string driver = argc > 3 ? argv[3] : "grbl";
    const Firmware firmware = driver == "marlin"    ? Firmware::marlin
                              : driver == "parport" ? Firmware::parport
                              : driver == "nk105"   ? Firmware::nk105
                                                    : Firmware::grbl;
    reticle::slips(firmware, argc > 1 ? static_cast<unsigned>(std::stoul(argv[1])) : 20);
    reticle::sound_job(firmware, argc > 2 ? std::stod(argv[2]) : 60);
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
