// The operator's own lines, and changes of settings: sending them, and reading what they did.
#include <utility>

#include "core/base/refusal.hpp"
#include "drivers/grbl/grbl_controller.hpp"
#include "drivers/grbl/typed.hpp"

namespace reticle::grbl {

void GrblController::send_lines(const std::vector<std::string>& lines) {
    const bool reads_lines =
        talk_.activity == Activity::alarm || talk_.activity == Activity::checking;
    if (status_.state != State::alarm || !reads_lines) require_idle(status_);
    std::deque<Line> typed;
    for (const std::string& line : fit_for_wire(lines, "?!~")) {
        // GRBL drops a slash, and would run a line that was meant to be skipped.
        if (!line.starts_with('$')) fit_for_wire({line}, "/");
        typed.push_back(read_typed(line));
        require_length(typed.back().text, firmware_.longest_line());
    }
    talk_.typing = !typed.empty();
    talk_.typed = std::move(typed);
    advance();
}

void GrblController::change_setting(const std::string& key, const std::string& value) {
    if (firmware_.flavour() == Flavour::fluidnc) {
        throw Refusal(
            tr("FluidNC keeps its settings in its configuration file. Change them there."));
    }
    send_lines({firmware_.settings().line_to_change(key, value)});
}

/// Homing follows the motor round. Where it has been seen to find its switch, it is turned back.
/// Where it has not, it may well have been running away from the switch, and now will not.
void GrblController::reverse(std::size_t axis) {
    if (!status_.features.reversing || axis > 2) return Controller::reverse(axis);
    const auto flip = [&](int key) {
        return fmt::format("${}={}", key, firmware_.settings().mask(key) ^ (1U << axis));
    };
    const bool keeps_homing = homing_sense() == proven_homing_sense_;
    send_lines(keeps_homing ? std::vector{flip(3), flip(23)} : std::vector{flip(3)});
    if (status_.can_home && !keeps_homing) {
        status_.tell(tr("{} will now home the other way too. Keep a hand on Stop when it does.",
                        "XYZ"[axis]));
    }
}

/// Which way each motor turns to find its switch.
unsigned GrblController::homing_sense() const {
    return firmware_.settings().mask(3) ^ firmware_.settings().mask(23);
}

/// Plain G-code follows on, so that a macro's moves join up. All else waits for rest.
void GrblController::feed_typed() {
    const bool plain_next =
        !talk_.typed.empty() && talk_.typed.front().effect == Line::Effect::moves_may_follow;
    if (talk_.typed_moves && !plain_next) {
        talk_.typed_moves = false;
        return send(Line{"G4 P0.01"});
    }
    if (!talk_.typed_moves && !(at_rest() && talk_.report_is_current)) return;
    if (talk_.typed.empty()) return finish_typing();

    status_.show(ConsoleLine::Kind::sent, talk_.typed.front().typed);
    send(std::move(talk_.typed.front()));
    talk_.typed.pop_front();
}

void GrblController::finish_typing() {
    talk_.typing = false;
    if (talk_.activity == Activity::checking) return;  // which a reset ends, and undoes
    if (firmware_.laser_mode() && talk_.activity == Activity::idle)
        talk_.commands.push_back({"M5"});
    read_settings();
    read_offsets();
}

/// What a line changed is read before the next goes, as a Stop may come at any moment.
void GrblController::finish_typed(const Line& line) {
    using enum Line::Effect;
    const bool checking = talk_.activity == Activity::checking;
    if (line.effect == wiped || (checking && compact(line.text) == "$C")) {
        reset();  // GRBL restarts by itself here, but not every firmware does
        if (line.effect == wiped) to_restore_.reset();
    } else if (line.effect == moves_may_follow) {
        talk_.typed_moves = true;
    } else if (line.effect == offsets_changed && !checking) {
        talk_.commands.push_back({"G4 P0.01"});  // the line may have held a move too
        read_offsets();
    } else if (line.effect == settings_changed) {
        read_settings();
        read_offsets();
    } else if (line.effect == motors_changed) {
        lose_position();
    }
}

}  // namespace reticle::grbl
