#include "tests/shop/bench.hpp"

#include <fmt/core.h>

#include "core/gcode/reader.hpp"

namespace reticle::test {

Bench::Bench(const sim::Design& design) : SimulatedShop(design) {
    if (design.memory.settings.at(22) != 0) {
        switch_on_and_home();
        jog_tool_to({100, 100, 5});
    }
    wait_for(State::idle);
    simulator.wire.tap = [this](std::string_view bytes) { sent += bytes; };
}

void Bench::load(std::string_view text) {
    machine.await(machine.load(std::make_shared<const gcode::Program>(gcode::read_program(text))));
}

std::shared_ptr<const JobPlan> Bench::plan() const {
    const MachineSnapshot now = machine.snapshot();
    return std::make_shared<const JobPlan>(plan_job(now.setup, now.controller));
}

void Bench::cut(std::string_view text) {
    load(text);
    start_cut();
}

std::string Bench::refusal(Machine::Reply reply) const {
    return refusal_of([&] { machine.await(std::move(reply)); });
}

void Bench::keep_holding(Seconds duration) {
    for (const Seconds end = simulator.loop.now() + duration; simulator.loop.now() < end;
         pass(0.03)) {
        machine.renew_jog();
    }
}

std::string strokes(int count, int feed) {
    std::string text;
    for (int line = 1; line <= count; ++line) {
        text += fmt::format("G21 M3 S9000 G1 X{} Y{} Z1 F{}\n", 100 + 2 * line,
                            100 + line % 2 * 0.5, feed);
    }
    return text;
}

std::string refusal_of(const std::function<void()>& deed) {
    try {
        deed();
    } catch (const Refusal& refusal) {
        return refusal.told();
    }
    return "";
}

}  // namespace reticle::test
