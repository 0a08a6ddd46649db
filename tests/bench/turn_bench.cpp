// Turning: the planner's speed, the gain over first fit, and what the judge finds on random parts.
// `turn_bench [speed | shapes FIRST COUNT | show SEED]`, from the project's root.
#include <chrono>

#include <fmt/core.h>

#include "core/turning/schedule.hpp"
#include "tests/core/turning/jobs.hpp"

namespace reticle::test {
namespace {

using namespace turning;

/// The outside's minutes with the tools in the rack's order, and with those that are chosen.
std::pair<double, double> minutes_outside(const TurningJob& job) {
    const Part part = job.part();
    const Kit kit = kit_for(part, job.recipe, job.rack);
    const Blank blank = outside_of(part, job.recipe, kit.overrun, kit.home);
    const Choosing choosing{kit.shaping(Side::outside), job.recipe.tool_change_seconds};
    return {choosing.seconds_of(first_fit(blank, choosing)) / 60,
            choosing.seconds_of(quickest(blank, choosing)) / 60};
}

void measure(const std::string& name, const TurningJob& job) {
    double least = infinity;
    double least_cpu = infinity;
    for (int run = 0; run < 3; ++run) {
        const auto start = std::chrono::steady_clock::now();
        const std::clock_t cpu = std::clock();
        job.plan();
        least = std::min(
            least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        least_cpu = std::min(least_cpu, static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC);
    }
    const auto [first, chosen] = minutes_outside(job);
    const std::string faults = judge(written(job.plan()), job.bench()).told();
    fmt::print("{:<14}{:6.3f} s, {:6.3f} s of CPU; first fit {:5.1f} min, chosen {:5.1f} min; {}\n",
               name, least, least_cpu, first, chosen, faults.empty() ? "no faults" : faults);
}

void speed() {
    for (const char* name : {"shaft", "bush", "stud"}) measure(name, sample_job(name));
    for (unsigned seed = 1; seed <= 5; ++seed)
        measure(fmt::format("200 sides, {}", seed), long_job(seed, 200));
}

void shapes(unsigned first, unsigned count) {
    unsigned faulty = 0;
    unsigned refused = 0;
    double worst = 0;
    for (unsigned seed = first; seed < first + count; ++seed) {
        try {
            const TurningJob job = random_job(seed);
            const Plan plan = job.plan();
            const Verdict verdict = judge(written(plan), job.bench());
            worst = std::max(worst, std::abs(verdict.left_area - plan.unreached_area));
            if (verdict.faults.empty() && std::abs(verdict.left_area - plan.unreached_area) < 0.5)
                continue;
            fmt::print("{}: {:.2f} mm2 left, {:.2f} reported. {}\n", seed, verdict.left_area,
                       plan.unreached_area, verdict.told());
            ++faulty;
        } catch (const Refusal& refusal) {
            fmt::print("{}: {}\n", seed, refusal.what());
            ++refused;
        }
    }
    fmt::print(
        "{} parts: {} with faults, {} refused. The unreached area is off by {:.2f} mm2 at most.\n",
        count, faulty, refused, worst);
}

/// The program of one random part, and then its outline.
void show(unsigned seed) {
    const TurningJob job = random_job(seed);
    fmt::print("{}", written(job.plan()));
    for (const Vec2 point : job.outline) fmt::print("({:g} {:g})", point.x, point.y);
}

}  // namespace
}  // namespace reticle::test

int main(int count, char** arguments) try {
    const std::vector<std::string> words(arguments + 1, arguments + count);
    const auto number = [&](std::size_t i, unsigned usual) {
        return i < words.size() ? static_cast<unsigned>(std::stoul(words[i])) : usual;
    };
    if (words.empty() || words[0] == "speed") reticle::test::speed();
    if (words.empty() || words[0] == "shapes") reticle::test::shapes(number(1, 1), number(2, 300));
    if (!words.empty() && words[0] == "show") reticle::test::show(number(1, 1));
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
