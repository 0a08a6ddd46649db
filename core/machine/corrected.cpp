#include "core/machine/corrected.hpp"

#include "core/base/text.hpp"
#include "core/machine/travel_left.hpp"

namespace reticle {
namespace {

void shift(gcode::Action& action, Vec3 by, double top) {
    if (auto* move = std::get_if<gcode::Move>(&action)) {
        move->to = move->to + by;
        move->centre = move->centre + by;
    } else if (auto* absolute = std::get_if<gcode::MachineMove>(&action)) {
        absolute->to = absolute->to + by;
        absolute->to.z = std::min(absolute->to.z, top);
    } else if (auto* stored = std::get_if<gcode::StoredMove>(&action)) {
        if (!stored->relative) stored->via = stored->via + by;
    }
}

}  // namespace

void Corrected::correct(Vec3 by) {
    require_idle(inner_.status());
    error_ = error() + by;
    epoch_ = inner_.status().epoch;
}

const ControllerStatus& Corrected::status() const {
    const Vec3 by = error();
    if (by == Vec3{}) return inner_.status();
    shown_ = inner_.status();
    shown_.position = shown_.position + by;
    if (shown_.touch) shown_.touch = *shown_.touch + by;
    if (shown_.travel) shown_.travel = travel_left(*shown_.travel, by);
    shown_.offsets.g28 = shown_.offsets.g28 + by;
    shown_.offsets.g30 = shown_.offsets.g30 + by;
    return shown_;
}

void Corrected::run(std::shared_ptr<const gcode::Program> program, std::size_t first,
                    std::size_t last) {
    if (const Vec3 by = error(); by != Vec3{}) {
        const std::optional<Travel>& travel = inner_.status().travel;
        const double top = travel ? travel->limits.max.z : infinity;
        auto shifted = std::make_shared<gcode::Program>(*program);
        for (gcode::Step& step : shifted->steps) shift(step.action, by * -1, top);
        program = std::move(shifted);
    }
    inner_.run(std::move(program), first, last);
}

void Corrected::send_lines(const std::vector<std::string>& lines) {
    const auto moves = [](const std::string& line) {
        const std::string text = lower_case(line);
        return text.find_first_of("xyz") != std::string::npos ||
               text.find("g28") != std::string::npos || text.find("g30") != std::string::npos;
    };
    if (error() != Vec3{} && std::ranges::any_of(lines, moves)) {
        throw Refusal(
            tr("Reticle is making up for lost steps, which it cannot do for typed moves. "
               "Home the machine first."));
    }
    inner_.send_lines(lines);
}

}  // namespace reticle
