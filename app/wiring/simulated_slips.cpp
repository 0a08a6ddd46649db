#include "app/wiring/simulated_slips.hpp"

namespace reticle {
namespace {

constexpr Seconds tick_period = 0.002;
/// A snapshot costs more than a tick, and the tool gets nowhere in this many from a standstill.
constexpr int ticks_a_snapshot = 10;
/// More than a step, and than the board's arcs stray from the path.
constexpr double slack = 0.01;

/// Follows what the motors were told along the job's path. That knows nothing of slips, and each
/// path begins where the tool rests, so corrections need no allowing for either.
class Saboteur {
public:
    Saboteur(SimulatedShop& shop, std::vector<SlipOrder> wanted)
        : orders(std::move(wanted)), shop_(shop), mechanics_(shop.simulator.mechanics) {}

    void tick() {
        if (std::ranges::all_of(orders, [](const auto& o) { return o.happened.has_value(); }))
            return;
        if (ticks_++ % ticks_a_snapshot == 0) look_at_job();
        if (!cutting_) return;
        follow(mechanics_.turned() + to_machine_);
        for (std::size_t i = 0; i < orders.size(); ++i) {
            if (orders[i].happened || come_ < due_[i] - slack) continue;
            orders[i].happened = shop_.simulator.loop.now();
            mechanics_.slip(orders[i].by, shop_.simulator.loop.now());
        }
    }

    std::vector<SlipOrder> orders;

private:
    void look_at_job() {
        const JobProgress job = shop_.machine.snapshot().job;
        cutting_ = job.phase == JobProgress::Phase::cutting && job.path && !job.path->empty();
        if (cutting_ && job.path != path_) take_up(job);
        turned_before_ = mechanics_.turned();
    }

    void take_up(const JobProgress& job) {
        path_ = job.path;
        const MachinePath& path = *path_;
        at_ = path.front().at();
        to_machine_ = at_ - turned_before_.value_or(mechanics_.turned());
        segment_ = 1;
        come_ = 0;
        lengths_.assign(path.size(), 0);
        for (std::size_t i = 1; i < path.size(); ++i)
            lengths_[i] = lengths_[i - 1] + length(path[i].at() - path[i - 1].at());
        due_.clear();
        for (const SlipOrder& order : orders) due_.push_back(middle_of(order.line, *job.plan));
    }

    /// As a length along the path. The way back into a job belongs to no line.
    double middle_of(std::uint32_t line, const JobPlan& plan) const {
        const MachinePath& path = *path_;
        const auto line_of = [&](const PathPoint& point) {
            return point.step < plan.lead_in ? 0 : plan.program->steps[point.step].line;
        };
        const auto first = std::ranges::find_if(
            path.begin() + 1, path.end(), [&](const auto& to) { return line_of(to) >= line; });
        const auto end = std::ranges::find_if(first, path.end(),
                                              [&](const auto& to) { return line_of(to) != line; });
        const auto length_before = [&](auto point) {
            return lengths_.begin()[point - path.begin() - 1];
        };
        return (length_before(first) + length_before(end)) / 2;
    }

    /// To the nearest place that the tool can have come to, as a path may cross or retrace itself.
    void follow(Vec3 tool) {
        const MachinePath& path = *path_;
        double nearest = length(tool - at_);
        const double from = come_;
        const double reach = come_ + 2 * nearest + slack;
        for (std::size_t i = segment_; i < path.size() && lengths_[i - 1] <= reach; ++i) {
            const double span = lengths_[i] - lengths_[i - 1];
            if (span == 0) continue;
            const Vec3 start = path[i - 1].at();
            const Vec3 along = (path[i].at() - start) / span;
            const double come = std::min({std::max(lengths_[i - 1] + dot(tool - start, along),
                                                   std::max(from, lengths_[i - 1])),
                                          reach, lengths_[i]});
            const Vec3 place = start + along * (come - lengths_[i - 1]);
            if (length(tool - place) >= nearest) continue;
            nearest = length(tool - place);
            at_ = place;
            come_ = come;
            segment_ = i;
        }
    }

    SimulatedShop& shop_;
    sim::Mechanics& mechanics_;
    std::uint64_t ticks_ = 0;
    bool cutting_ = false;
    std::optional<Vec3> turned_before_;  ///< at the last snapshot

    std::shared_ptr<const MachinePath> path_;
    std::vector<double> lengths_;  ///< up to each of its points
    std::vector<double> due_;      ///< for each order
    Vec3 to_machine_;
    std::size_t segment_ = 1;
    double come_ = 0;
    Vec3 at_;
};

}  // namespace

std::shared_ptr<const std::vector<SlipOrder>> arrange_slips(SimulatedShop& shop,
                                                            std::vector<SlipOrder> orders) {
    const auto saboteur = std::make_shared<Saboteur>(shop, std::move(orders));
    if (!saboteur->orders.empty()) {
        shop.simulator.loop.post([saboteur] { saboteur->tick(); });
        shop.simulator.loop.every(tick_period, [saboteur] { saboteur->tick(); });
    }
    return {saboteur, &saboteur->orders};
}

}  // namespace reticle
