#include "core/turning/schedule.hpp"

#include "core/base/refusal.hpp"
#include "core/turning/parting.hpp"
#include "core/turning/passes.hpp"
#include "core/turning/threading.hpp"

namespace reticle::turning {
namespace {

Blank after(Blank blank, const Chain& chain) {
    if (!chain.empty()) blank.stock = chain.back().left;
    return blank;
}

class Scheduler {
public:
    Scheduler(const Part& part, const Recipe& recipe, const Kit& kit, const Progress& progress)
        : part_(part), recipe_(recipe), kit_(kit), progress_(progress) {}

    Schedule run() && {
        made_.outside = outside_of(part_, recipe_, kit_.overrun, kit_.home);
        Choosing turning = choosing(Side::outside, 0, 0.8);
        turning.savings = parting_savings();
        const Chain turned = quickest(made_.outside, turning);

        // The bore is made as soon as the end is faced, while the bar is at its stiffest.
        const auto front_after = [&](std::size_t count) {
            Blank blank = made_.outside;
            if (count > 0) blank.stock = turned[count - 1].left;
            return blank.front();
        };
        std::size_t first = 0;
        while (front_after(first) > front_after(turned.size()) + skin) ++first;
        made_.inside = inside_of(part_, recipe_, made_.outside, front_after(first));
        const Chain bored = quickest(made_.inside, choosing(Side::inside, 0.8, 0.95));

        add(std::span(turned).first(first));
        add(bored);
        add_threads(after(made_.inside, bored));
        add(std::span(turned).subspan(first));
        add_threads(after(made_.outside, turned));
        if (recipe_.parts_off)
            add_parting(after(made_.outside, turned), after(made_.inside, bored));
        return std::move(made_);
    }

private:
    Choosing choosing(Side side, double from, double to) const {
        const auto report = [this, from, to](double fraction) {
            if (progress_) progress_(std::lerp(from, to, fraction));
        };
        return {kit_.shaping(side), recipe_.tool_change_seconds, {}, report};
    }

    void add(std::span<const Visit> visits) {
        for (const Visit& each : visits)
            made_.operations.push_back({Operation::Kind::shaping, each, each.cutter->rpm});
    }

    /// Adds the quickest of what `make` gives for each such tool, or refuses with all their
    /// reasons.
    template <class Make>
    void add_best(Build::Kind kind, Side side, const std::string& failure, Make make) {
        std::optional<Operation> best;
        double least = infinity;
        std::string reasons;
        for (const Cutter& cutter : kit_.cutters) {
            if (!cutter.is(kind) || cutter.build.side != side) continue;
            try {
                Operation operation = make(cutter);
                const bool is_fitted =
                    !made_.operations.empty() && made_.operations.back().visit.cutter == &cutter;
                const double seconds =
                    operation.visit.route.seconds + (is_fitted ? 0 : recipe_.tool_change_seconds);
                if (seconds >= least) continue;
                least = seconds;
                best = std::move(operation);
            } catch (const Refusal& refusal) {
                reasons += " " + tr("Tool {}: {}", cutter.number, refusal.what());
            }
        }
        if (!best) {
            throw Refusal(failure +
                          (reasons.empty() ? " " + tr("The rack has no tool for that.") : reasons));
        }
        made_.operations.push_back(std::move(*best));
    }

    void add_threads(const Blank& blank) {
        for (const Thread& thread : recipe_.threads) {
            const Stretch& stretch = part_.stretches[thread.stretch];
            if (stretch.side != blank.side) continue;
            const std::string name = thread.size.name();
            std::map<const Cutter*, double> short_by;
            const std::string failure = blank.side == Side::inside
                                            ? tr("The inside {} thread cannot be cut.", name)
                                            : tr("The {} thread cannot be cut.", name);
            add_best(Build::Kind::thread, blank.side, failure, [&](const Cutter& cutter) {
                ThreadCut cut = thread_with(cutter, blank, stretch, thread.size);
                short_by[&cutter] = cut.short_by;
                const Affine frame = Affine::scaling({1, blank.side == Side::inside ? -1.0 : 1.0});
                return Operation{Operation::Kind::thread, std::move(cut.visit), cut.rpm,
                                 thread.size, mapped({cut.grooves}, frame).front()};
            });
            const Operation& added = made_.operations.back();
            if (const double gap = short_by[added.visit.cutter]; gap > 0.05) {
                made_.warnings.push_back(
                    tr("The {} thread stops {:.1f} mm short of its end, where the tool has no room "
                       "to run out.",
                       name, gap));
            }
            if (added.rpm < added.visit.cutter->rpm) {
                made_.warnings.push_back(
                    tr("The {} thread is cut at {:g} rpm, so that the feed can keep up.", name,
                       added.rpm));
            }
        }
    }

    void add_parting(const Blank& outside, const Blank& inside) {
        const double hole =
            -inside.stock.highest({outside.part.from - kit_.overrun, outside.part.from});
        add_best(Build::Kind::blade, Side::outside, tr("The part cannot be parted off."),
                 [&](const Cutter& blade) {
                     return Operation{Operation::Kind::parting, part_with(blade, outside, hole),
                                      blade.rpm};
                 });
    }

    /// A blade that is in the post already parts off with no change.
    std::map<int, double> parting_savings() const {
        const auto is_outside = [&](const Thread& thread) {
            return part_.stretches[thread.stretch].side == Side::outside;
        };
        if (!recipe_.parts_off || std::ranges::any_of(recipe_.threads, is_outside)) return {};
        Blank finished = made_.outside;
        finished.stock = finished.keep;
        std::map<int, double> seconds;
        double least = infinity;
        for (const Cutter* blade : kit_.shaping(Side::outside)) {
            if (!blade->is(Build::Kind::blade)) continue;
            try {
                seconds[blade->number] =
                    part_with(*blade, finished, part_.extent().min.y).route.seconds;
                least = std::min(least, seconds[blade->number]);
            } catch (const Refusal&) {
                seconds.erase(blade->number);
            }
        }
        for (auto& [number, each] : seconds)
            each = std::max(0.0, recipe_.tool_change_seconds + least - each);
        return seconds;
    }

    const Part& part_;
    const Recipe& recipe_;
    const Kit& kit_;
    const Progress& progress_;
    Schedule made_;
};

void check_threads(const Part& part, const Recipe& recipe) {
    for (const Thread& thread : recipe.threads) {
        const bool is_sane =
            thread.size.pitch >= 0.1 && thread.size.pitch <= thread.size.diameter / 3;
        if (thread.stretch >= part.stretches.size() || !is_sane ||
            !suits(thread.size, part.stretches[thread.stretch])) {
            throw Refusal(tr("That stretch is not the size for an {} thread.", thread.size.name()));
        }
        if (std::ranges::count(recipe.threads, thread.stretch, &Thread::stretch) > 1)
            throw Refusal(tr("One stretch cannot have two threads."));
    }
}

}  // namespace

std::vector<const Cutter*> Kit::shaping(Side side) const {
    std::vector<const Cutter*> some;
    for (const Cutter& cutter : cutters) {
        if (cutter.build.side == side && !cutter.is(Build::Kind::thread)) some.push_back(&cutter);
    }
    return some;
}

Kit kit_for(const Part& part, const Recipe& recipe, const ToolRack& rack) {
    constexpr double room = 10;
    Kit kit{.overrun = 1.5};
    double longest = 0;
    for (const Tool& tool : rack) {
        try {
            if (recipe.left_out.contains(tool.number)) throw Refusal(tr("It was left out."));
            const Build& build = kit.cutters.emplace_back(cutter_of(tool)).build;
            // Until its offset applies, a long tool stands out beyond where the last one's tip was.
            if (build.side == Side::inside && build.reach < infinity)
                longest = std::max(longest, build.reach);
            for (const auto* piece : {&build.insert, &build.head, &build.shank}) {
                for (const Vec2 point : *piece) longest = std::max(longest, -point.x);
            }
            if (recipe.parts_off && build.kind == Build::Kind::blade && build.side == Side::outside)
                kit.overrun = std::max(kit.overrun, *tool.width + 0.01);
        } catch (const Refusal& refusal) {
            kit.unfit.push_back({tool.number, refusal.what()});
        }
    }
    kit.home = {std::ceil(part.extent().max.x + recipe.facing + longest + room),
                std::ceil(recipe.stock_diameter / 2 + room)};
    return kit;
}

Schedule schedule_for(const Part& part, const Recipe& recipe, const Kit& kit,
                      const Progress& progress) {
    check_threads(part, recipe);
    return Scheduler(part, recipe, kit, progress).run();
}

}  // namespace reticle::turning
