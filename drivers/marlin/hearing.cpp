// What the driver makes of each reply.
#include <utility>

#include "core/base/text.hpp"
#include "drivers/common/motion.hpp"
#include "drivers/marlin/marlin_controller.hpp"

namespace reticle::marlin {
namespace {

/// M114 gives two decimals.
constexpr double rounding = 0.0075;

}  // namespace

void MarlinController::receive(std::string_view bytes) {
    for (const std::string& text : replies_.take(bytes)) {
        const Reply reply = parse_reply(text);
        const bool is_news =
            std::holds_alternative<Started>(reply) || std::holds_alternative<Identity>(reply);
        if (is_news || (work_.echoing && !std::holds_alternative<Busy>(reply))) {
            status_.show(ConsoleLine::Kind::heard, printable(text, 200));
        }
        if (phase_ == Phase::talking) exchange_.hear(reply);
        if (phase_ == Phase::talking || std::holds_alternative<Started>(reply)) {
            std::visit([this](const auto& each) { hear(each); }, reply);
        }
    }
    advance();
}

/// Lines that were still in the cable have the wrong numbers now, so none of them runs.
void MarlinController::hear(const Started& /*started*/) {
    if (phase_ == Phase::hanging_up) return;
    if (known_.met) {
        const std::string why = tr(
            "The controller restarted, and the position is lost. Check its power, then home it.");
        status_.raise_alarm(why);
        end_job(Streaming::Phase::failed, why);
    }
    forget_board();
    for (const char* implied : {"M5", "M9"}) note_effects(implied);
    enter(Phase::greeted);
}

void MarlinController::hear(const Halted& /*halted*/) {
    hang_up(
        tr("The controller has shut itself down. If it does not come back, switch it off and on."));
}

/// Noise can also make a line unknown, but then it is no line of ours, and is asked for again.
void MarlinController::hear(const Unknown& unknown) {
    const std::optional<Word> code = code_of(unknown.command);
    const auto is = [&](double number) { return code == Word{'M', number}; };
    if (is(113)) known_.keeps_alive = false;
    if (is(5) && std::exchange(known_.spindle_by_hand, false)) {
        status_.tell(tr("The controller cannot stop the spindle. Switch it off by hand."));
    }
    if (!work_.said || !code || code != code_of(work_.said->text)) return;

    const bool for_job = work_.said->whom == Say::For::job;
    if (is(7)) status_.coolant.mist = false;
    if (is(8)) status_.coolant.flood = false;
    if (for_job && (is(3) || is(4))) {
        if (std::exchange(known_.spindle_by_hand, true)) return;
        work_.orders.emplace_front(Hold{tr(
            "The controller cannot start the spindle. Switch it on by hand, then press Resume.")});
    } else if (for_job && (is(7) || is(8))) {
        work_.orders.emplace_front(Hold{tr(
            "The controller cannot start the coolant. Switch it on by hand, then press Resume.")});
    } else if (!for_job || !(is(5) || is(9))) {
        if (is(3) || is(4)) status_.spindle_on = false;
        fail(tr("The controller was built without {}{:g}.", code->letter, code->value));
    }
}

/// An error is acted on only now: one about a spoilt line may be too garbled to tell as that, but
/// a Resend follows it.
void MarlinController::hear(const Ok& /*ok*/) {
    work_.echoing = false;
    if (work_.complaint.empty()) return;
    if (work_.homing != Homing::none) work_.homing = Homing::failed;
    fail(tr("The controller reports an error: {}", std::exchange(work_.complaint, {})));
}

void MarlinController::hear(const Remark& remark) {
    known_.settings.learn(remark.text);
    // Marlin drops the rest of that one move, and would carry on from the wrong place.
    if (remark.text.starts_with("endstops hit") && work_.homing == Homing::none) {
        const std::string why =
            tr("A limit switch was hit, and steps may be lost. Home the machine.");
        status_.raise_alarm(why);
        end_job(Streaming::Phase::failed, why);
        known_.moved = true;
        halt();
    }
}

/// Replies have no checksum, so a position that was not expected must be heard twice.
void MarlinController::hear(const Position& position) {
    if (work_.fix != Fix::asking) return;
    exchange_.round_trip = std::min(loop_.now() - asked_, 0.3);
    if (known_.position_known && !axes_apart(position.at, pacer_.end(), rounding).any()) {
        return finish_fix(pacer_.end());
    }
    if (std::exchange(work_.doubted, position.at) != position.at) return;
    if (known_.position_known) {
        status_.lose_position();
        fail(
            tr("The machine is not where Reticle sent it. It may have met a soft limit, or been "
               "moved from its own screen. Home it."));
    }
    finish_fix(position.at);
}

void MarlinController::finish_fix(Vec3 at) {
    if (std::exchange(known_.rereading, false)) adopt_settings();
    const Homing homing = std::exchange(work_.homing, Homing::none);
    if (homing == Homing::wholly) {
        status_.note_homing();
    } else if (homing == Homing::partly && status_.homed) {
        ++status_.epoch;
    } else if (homing != Homing::none) {
        status_.lose_position();
    }
    if (status_.homed && known_.limits) {
        const Box3 limits{known_.limits->min - zeros_.corner, {}};
        status_.travel = {limits, limits};
    }

    exchange_.confirm_opening();
    pacer_ = Pacer(at);
    status_.position = at - zeros_.corner;
    status_.reported = loop_.now();
    known_.met = known_.position_known = true;
    known_.moved = work_.needs_fix = false;
    work_.fix = Fix::none;
    work_.said.reset();
    work_.steps_sent.clear();
    trouble_.clear();
}

void MarlinController::adopt_settings() {
    // Asked twice, since a garbled limit would pass for a true one. If they differ, the old stand.
    const std::vector<Box3> heard = std::exchange(known_.limits_heard, {});
    const std::optional<Box3> limits =
        heard.size() >= 2 && heard.back() == heard.end()[-2] ? heard.back() : known_.limits;
    const std::vector<double> geometry = known_.settings.geometry();
    const bool changed = geometry != known_.geometry || limits != known_.limits;
    if (known_.met && changed && work_.homing == Homing::none) status_.lose_position();

    known_.geometry = geometry;
    known_.limits = limits;
    zeros_.corner = limits ? limits->max : Vec3{};
    status_.reach = limits ? limits->size() : Vec3{};
    status_.limits = known_.settings.dynamics().axes;
    status_.settings = std::make_shared<const std::vector<FirmwareSetting>>(known_.settings.list());
}

}  // namespace reticle::marlin
