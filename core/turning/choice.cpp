#include "core/turning/choice.hpp"

#include "core/base/parallel.hpp"
#include "core/turning/drilling.hpp"
#include "core/turning/passes.hpp"

namespace reticle::turning {
namespace {

/// No tool is fetched for less than this.
constexpr double worth_a_change = 0.008;
/// With a very large rack the search stops here, and the best so far is taken.
constexpr std::size_t most_trials = 1500;
constexpr std::size_t most_rounds = 4;

/// A search for the shortest path, where a place is a state of the stock and a step is a visit.
class Search {
public:
    Search(const Blank& blank, const Choosing& choosing)
        : blank_(blank),
          choosing_(choosing),
          best_(first_fit(blank, choosing)),
          best_seconds_(choosing.seconds_of(best_)) {
        for (const auto& [number, saved] : choosing.savings)
            most_saved_ = std::max(most_saved_, saved);
    }

    Chain run() && {
        if (best_.empty()) return {};
        goal_ = best_.back().left;
        states_.push_back({});
        for (std::size_t trials = 0; trials < most_trials; trials += choosing_.cutters.size()) {
            const auto next = std::ranges::min_element(states_, {}, [](const State& state) {
                return state.is_open ? state.seconds : infinity;
            });
            if (!next->is_open || spare_after(*next) <= 0) break;
            if (choosing_.progress)
                choosing_.progress(std::min(1.0, next->seconds / best_seconds_));
            next->is_open = false;
            expand(static_cast<std::size_t>(next - states_.begin()));
        }
        return std::move(best_);
    }

private:
    struct State {
        std::optional<Visit> visit;  ///< none at the start
        std::size_t parent = 0;
        double seconds = 0;
        bool is_open = true;
    };

    /// How long the next visit may take, if the chain is to beat the best.
    double spare_after(const State& state) const {
        return best_seconds_ + most_saved_ - state.seconds - choosing_.change_seconds;
    }

    void expand(std::size_t index) {
        const State& from = states_[index];
        Blank blank = blank_;
        if (from.visit) blank.stock = from.visit->left;
        std::vector<std::optional<Visit>> visits(choosing_.cutters.size());
        in_parallel(visits.size(), [&](std::size_t i) {
            const Cutter* cutter = choosing_.cutters[i];
            if (!from.visit || from.visit->cutter != cutter)
                visits[i] = visit(*cutter, blank, spare_after(from));
        });
        const double start = from.seconds + choosing_.change_seconds;
        for (std::optional<Visit>& made : visits) {
            if (!made || is_down_to(blank.stock, made->left, blank_)) continue;
            const double seconds = start + made->route.seconds;
            add({std::move(made), index, seconds});
        }
    }

    void add(State state) {
        const Skyline& stock = state.visit->left;
        if (is_down_to(stock, goal_, blank_)) {
            Chain chain{*state.visit};
            for (std::size_t i = state.parent; i > 0; i = states_[i].parent)
                chain.insert(chain.begin(), *states_[i].visit);
            if (choosing_.seconds_of(chain) >= best_seconds_) return;
            best_seconds_ = choosing_.seconds_of(chain);
            best_ = std::move(chain);
            return;
        }
        // Different orders of the same tools mostly leave the same stock.
        for (State& other : states_) {
            if (!other.visit || !is_same(stock, other.visit->left)) continue;
            if (other.seconds <= state.seconds) return;
            other.is_open = false;
        }
        states_.push_back(std::move(state));
    }

    bool is_same(const Skyline& a, const Skyline& b) const {
        const auto bulges = [&](const Skyline& one, const Skyline& other) {
            const std::vector<Range> over = ranges_above(one, other, blank_.length(), 0.5);
            return std::ranges::any_of(over, [](Range range) { return range.size() > 0.1; });
        };
        return !bulges(a, b) && !bulges(b, a) && is_down_to(a, b, blank_) &&
               is_down_to(b, a, blank_);
    }

    const Blank& blank_;
    const Choosing& choosing_;
    Chain best_;
    double best_seconds_;
    double most_saved_ = 0;
    Skyline goal_;
    std::vector<State> states_;
};

}  // namespace

double Choosing::seconds_of(const Chain& chain) const {
    double seconds = 0;
    for (const Visit& each : chain) seconds += change_seconds + each.route.seconds;
    const auto saved = chain.empty() ? savings.end() : savings.find(chain.back().cutter->number);
    return saved == savings.end() ? seconds : seconds - saved->second;
}

std::optional<Visit> visit(const Cutter& cutter, const Blank& blank, double most_seconds) {
    return cutter.is(Build::Kind::drill) ? drill_with(cutter, blank)
                                         : cut_with(cutter, blank, most_seconds);
}

bool is_down_to(const Skyline& stock, const Skyline& goal, const Blank& blank) {
    const Skyline least = blank.side == Side::outside ? higher(goal, Skyline(blank.hole)) : goal;
    return ranges_above(stock, least.grown(worth_a_change), blank.length()).empty();
}

Chain first_fit(Blank blank, const Choosing& choosing) {
    Chain chain;
    const std::size_t count = choosing.cutters.size();
    for (std::size_t i = 0, idle = 0; idle < count && i < most_rounds * count; ++i, ++idle) {
        if (choosing.progress) choosing.progress(0);
        std::optional<Visit> made = visit(*choosing.cutters[i % count], blank);
        if (!made || is_down_to(blank.stock, made->left, blank)) continue;
        blank.stock = made->left;
        chain.push_back(std::move(*made));
        idle = 0;
    }
    return chain;
}

Chain quickest(const Blank& blank, const Choosing& choosing) {
    return Search(blank, choosing).run();
}

}  // namespace reticle::turning
