// Doles out the orders, never more than a quarter of a second ahead of the motors.
#include <utility>

#include "core/gcode/decimal.hpp"
#include "drivers/common/motion.hpp"
#include "drivers/marlin/marlin_controller.hpp"

namespace reticle::marlin {
namespace {

/// A quarter of a second, less the way there and what the pacer may be out by.
constexpr Seconds horizon = 0.23;
/// A held jog begins with less, so that a short press makes a short move.
constexpr Seconds first_horizon = 0.12;
constexpr Seconds piece_time = 0.03;
/// Marlin's queue takes four commands, and it sees M410 only while there is room.
constexpr std::size_t moves_in_flight = 3;
constexpr Seconds heartbeat = 1;
constexpr Seconds longest_drift = 3;
constexpr int most_questions = 12;
constexpr double rounding = 0.001;

}  // namespace

/// One step forward, if one can be taken now.
bool MarlinController::feed() {
    if (work_.fix != Fix::none) return take_fix();
    if (!work_.holding && !work_.orders.empty()) {
        const Order order = work_.orders.front();
        if (std::visit([this](const auto& each) { return obey(each); }, order)) return true;
    } else if (!work_.holding && refill()) {
        return true;
    } else if (unsettled()) {
        return take_fix();
    }
    return known_.met && !unsettled() && loop_.now() - asked_ >= heartbeat && take_fix();
}

bool MarlinController::refill() {
    // What the last line did, or whether it was refused, must be known first.
    if (work_.needs_fix) return false;
    if (script_ && !script_->ended()) {
        work_.orders = script_->take(pacer_.end());
    } else if (!work_.typed.empty()) {
        status_.show(ConsoleLine::Kind::sent, work_.typed.front());
        work_.orders = typist_.take(work_.typed.front(), pacer_.end(), zeros_);
        work_.typed.pop_front();
        if (work_.typed.empty()) reread();
    } else {
        return false;
    }
    return true;
}

bool MarlinController::obey(const Go& go) {
    if (work_.needs_fix) return take_fix();
    // Marlin would cut the move short at its soft limit, and say nothing.
    if (status_.travel && !status_.travel->limits.grown(rounding).contains(go.to - zeros_.corner)) {
        fail(tr("That move would leave the machine's travel."));
        return true;
    }
    if (!(go.feed > 0)) {
        fail(tr("That move has no feed rate."));
        return true;
    }
    if (length(go.to - pacer_.end()) < rounding / 10) {
        work_.orders.pop_front();
        return true;
    }
    if (!exchange_.has_room(moves_in_flight)) return false;

    const Vec3 along = (go.to - pacer_.end()) / length(go.to - pacer_.end());
    const Overrides percent = jogging() ? Overrides{} : status_.overrides;
    const double feed = std::isfinite(go.feed)
                            ? go.feed * percent.feed / 100
                            : limit_along(along, status_.limits.max_rate) * percent.rapid / 100;
    const Seconds duration = std::clamp(exchange_.round_trip / 2.5, piece_time, 2 * piece_time);
    const Pacer::Piece piece = pacer_.cut(go.to, feed / 60, known_.settings.dynamics(), duration);

    const Seconds ahead = work_.task == Task::held_jog
                              ? std::min(horizon, first_horizon + loop_.now() - work_.began)
                              : horizon;
    if (!pacer_.empty() && pacer_.queued_with(piece, loop_.now()) > ahead) return false;
    send(piece);
    if (piece.to != go.to) return true;
    work_.orders.pop_front();
    // The pacer drifts from the truth. After a rapid, a moment at rest leaves no mark.
    work_.needs_fix = script_ && !std::isfinite(go.feed) && loop_.now() - asked_ > longest_drift;
    return true;
}

/// Absolute, so that no rounding adds up. Only what changes is named.
void MarlinController::send(const Pacer::Piece& piece) {
    std::string line = "G1";
    gcode::append_axes(line, "XYZ", axes_apart(piece.to, pacer_.end(), 0), piece.to);
    const double feed = std::max(0.1, std::round(piece.speed * 600) / 10);
    if (std::exchange(known_.feed, feed) != feed) gcode::append_word(line, 'F', feed);
    exchange_.send(std::move(line));
    pacer_.add(piece, loop_.now());
    known_.moved = true;
    if (script_) work_.steps_sent.push_back(script_->step() - 1);
}

bool MarlinController::obey(const Say& say) {
    const bool own = say.whom == Say::For::driver;
    // The driver's own lines may follow one another. Any other is seen to by itself.
    const bool must_wait = own ? work_.said && work_.homing == Homing::none : work_.needs_fix;
    if (must_wait || known_.moved) return take_fix();
    if (!exchange_.has_room(1)) return false;
    exchange_.send(say.text);
    work_.orders.pop_front();
    work_.needs_fix = true;
    work_.echoing = say.whom == Say::For::console;
    if (!own) work_.said = say;
    note_effects(say.text);
    return true;
}

void MarlinController::note_effects(const std::string& line) {
    const Word code = code_of(line).value_or(Word{});
    const auto is = [&](std::initializer_list<double> m_codes) {
        return code.letter == 'M' && std::ranges::count(m_codes, code.value) > 0;
    };
    const std::optional<double> s = value_of(words_of(line).value_or(std::vector<Word>{}), 'S');
    if (code == Word{'G', 28}) {
        work_.homing = line == "G28" || line == "G28XYZ" ? Homing::wholly : Homing::partly;
        known_.position_known = false;
        known_.feed.reset();
        // Homing clears a G92 that another sender left, and the limits are told with that in them.
        work_.orders.insert(work_.orders.begin(), 2, Say{"M211"});
    } else if (is({3, 4, 5})) {
        status_.spindle_on = !is({5});
        status_.rpm = status_.spindle_on ? s.value_or(status_.rpm) : 0;
    } else if (is({7, 8, 9})) {
        status_.coolant = {is({8}) || (is({7}) && status_.coolant.flood),
                           is({7}) || (is({8}) && status_.coolant.mist)};
    } else if (is({211})) {
        known_.rereading = known_.rereading || !work_.echoing;
    } else if (is({18, 81, 84}) && !s) {
        status_.lose_position();  // the motors are let go
    }
}

bool MarlinController::obey(const Wait& wait) {
    if (unsettled()) return take_fix();
    if (!work_.waiting_until) work_.waiting_until = loop_.now() + wait.duration;
    if (loop_.now() < *work_.waiting_until) return false;
    work_.waiting_until.reset();
    work_.orders.pop_front();
    return true;
}

/// It stays at the front, to give the reason, until resume().
bool MarlinController::obey(const Hold& /*hold*/) {
    if (unsettled()) return take_fix();
    work_.holding = true;
    return true;
}

/// The position is asked for until one is believed.
bool MarlinController::take_fix() {
    if (!exchange_.has_room(work_.fix == Fix::none ? moves_in_flight : 1)) return false;
    if (work_.fix == Fix::none) {
        exchange_.send("M400");
        work_.fix = Fix::draining;
        work_.questions = 0;
        work_.doubted.reset();
    } else if (++work_.questions > most_questions) {
        hang_up(tr("The controller does not tell its position. Check the cable for noise."));
    } else {
        exchange_.send("M114");
        work_.fix = Fix::asking;
        asked_ = loop_.now();
    }
    return true;
}

}  // namespace reticle::marlin
