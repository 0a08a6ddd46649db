#include "core/procedures/watching/sentry.hpp"

#include <utility>

namespace reticle {
namespace {

constexpr Seconds showing_period = 0.1;

bool watches(const std::shared_ptr<const WatchSetup>& setup) {
    return setup && setup->on && setup->calibrated();
}

}  // namespace

Sentry::Sentry(Machine& machine, Calls calls)
    : machine_(machine), calls_(std::move(calls)), thread_([this](const std::stop_token& stop) {
          while (!stop.stop_requested()) {
              take_turn();
              std::this_thread::sleep_for(std::chrono::milliseconds(supervisor_ ? 5 : 50));
          }
      }) {}

Sentry::~Sentry() {
    if (at_work_) machine_.stop();
}

void Sentry::answer(Press press, watch::Answer answer) {
    const std::scoped_lock lock(mutex_);
    answer_ = {press, answer};
}

void Sentry::calibrated_in(std::uint64_t epoch) {
    const std::scoped_lock lock(mutex_);
    epoch_ = epoch;
}

void Sentry::take_orders() {
    auto [setup, cameras] = calls_.orders();
    if (setup == setup_ && cameras == cameras_) return;
    const bool same_eyes =
        supervisor_ && watches(setup) && cameras == cameras_ && setup->cameras == setup_->cameras;
    setup_ = std::move(setup);
    cameras_ = std::move(cameras);
    if (same_eyes) return supervisor_->choose(*setup_);

    supervisor_.reset();
    if (!watches(setup_)) return calls_.show(std::make_shared<const watch::Report>());
    const std::scoped_lock lock(mutex_);
    supervisor_.emplace(machine_, *setup_, cameras_, epoch_);
    supervisor_->log_path = calls_.log_path;
    supervisor_->tell = calls_.tell;
    supervisor_->looked = [this] { show(); };
}

void Sentry::take_turn() {
    std::unique_lock lock(mutex_);
    const auto answer = std::exchange(answer_, {});
    lock.unlock();
    try {
        take_orders();
        if (supervisor_ && answer) supervisor_->answer(answer->first, answer->second);
        if (supervisor_) supervisor_->keep_watch();
    } catch (const Stopped&) {
        return;
    } catch (const Refusal& refusal) {
        calls_.tell(refusal.told());
    } catch (const std::exception& error) {
        calls_.tell(tr("That failed: {}", error.what()));
    }
}

void Sentry::show() {
    const Seconds now = machine_.loop().now();
    if (now - shown_ < showing_period) return;
    shown_ = now;
    auto report = std::make_shared<const watch::Report>(supervisor_->report());
    at_work_ = report->state == watch::Report::State::measuring ||
               report->state == watch::Report::State::correcting;
    calls_.show(std::move(report));
}

}  // namespace reticle
