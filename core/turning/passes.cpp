#include "core/turning/passes.hpp"

#include <ranges>

#include "core/turning/pass.hpp"

namespace reticle::turning {
namespace {

/// A holder can make a tool nibble its way in. What is left after this many rounds is unreached.
constexpr int most_rounds = 60;
constexpr int most_roughing_passes = 20'000;

int parts_of(double whole, double most) {
    return std::max(1, static_cast<int>(std::ceil(whole / most - 1e-6)));
}

/// A blade goes to each end of a flat and to the bottom of each hollow, and evenly between those.
std::vector<Vec2> plunges_over(const Skyline& limit, Range range, double stride) {
    const std::vector<Vec2> line = limit.within(range);
    std::vector<Vec2> plunges;
    double last = range.from;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const Vec2 at = line[i];
        const double before = i > 0 ? line[i - 1].y - at.y : 1;
        const double after = i + 1 < line.size() ? line[i + 1].y - at.y : 1;
        if (std::min(before, after) < -1e-6 && i + 1 < line.size()) continue;
        const int count = parts_of(at.x - last, stride);
        for (int k = 1; k < count; ++k) {
            const double z = std::lerp(last, at.x, 1.0 * k / count);
            plunges.push_back({z, limit.highest({z, z})});
        }
        plunges.push_back(at);
        last = at.x;
    }
    std::ranges::reverse(plunges);
    return plunges;
}

/// The parts of the ranges where the line does not rise towards -Z.
std::vector<Range> downhill(const Skyline& line, const std::vector<Range>& ranges) {
    std::vector<Range> runs;
    for (const Range range : ranges) {
        const std::vector<Vec2> points = line.within(range);
        runs.push_back(range);
        for (std::size_t i = 1; i < points.size(); ++i) {
            if (points[i].y > points[i - 1].y - 1e-6) continue;
            runs.back().to = points[i - 1].x;
            // A wall with a hollow at its foot is a descent of no length.
            const bool is_wall = i + 1 == points.size() ||
                                 (points[i + 1].x == points[i].x && points[i + 1].y > points[i].y);
            runs.push_back(
                {is_wall ? std::max(points[i - 1].x, points[i].x - 1e-3) : points[i].x, range.to});
        }
    }
    std::erase_if(runs, [](Range run) { return run.size() <= 0; });
    return runs;
}

class Work {
public:
    Work(const Cutter& cutter, const Blank& blank, double most_seconds)
        : cutter_(cutter),
          blank_(blank),
          most_seconds_(most_seconds),
          allowance_(std::min(blank.allowance, cutter.stepdown / 2)),
          pass_(cutter, blank, floor_for(cutter, blank)) {}

    std::optional<Visit> run() && {
        if (cutter_.is(Build::Kind::blade)) {
            groove();
        } else {
            if (cutter_.build.is_left_handed()) pass_.turn_round();
            face();
            rough();
            for (int round = 0; round < most_rounds && in_time() && finish(); ++round) {
            }
        }
        if (!pass_.has_cut() || !in_time()) return std::nullopt;
        return std::move(pass_).finish();
    }

private:
    bool in_time() const { return pass_.seconds() <= most_seconds_; }

    void face() {
        const Build& build = cutter_.build;
        const double extra = blank_.front() - blank_.part.to;
        // The nose must be the nearest of all the tool to the face.

        if (extra < skin || build.side == Side::inside || build.is_left_handed() ||
            pass_.stance().foremost() < -1e-4)
            return;
        const double step = std::min(cutter_.stepdown, 0.75 * build.right.points[0].x);
        if (step < cutter_.stepdown / 4) return;
        const double last = extra > 2 * allowance_ ? std::min(allowance_, step) : 0;
        const int count = parts_of(extra - last, step);
        for (int i = count - 1; i >= 0; --i)
            pass_.face(blank_.part.to + last + (extra - last) * i / count);
        if (last > 0) pass_.face(blank_.part.to);
    }

    /// Level by level, and one hollow at a time, the nearest to the tool's start first.
    void rough() {
        const Skyline floor = pass_.floor().grown(allowance_);
        const double least = std::max(allowance_ / 2, 0.02);
        std::vector<Range> ranges{pass_.range()};
        for (int count = 0; !ranges.empty() && in_time() && count < most_roughing_passes; ++count) {
            const Range range = ranges.back();
            ranges.pop_back();
            const Look look = pass_.look(floor, range);
            const std::vector<Range> work = look.work(look.limit, range, least);
            if (work.empty()) continue;
            ranges.insert(ranges.end(), work.begin(), work.end());
            const Range next = work.back();
            const double top = look.touch.highest(next);
            const double depth = top - look.limit.lowest(next);
            const Skyline path =
                higher(look.limit, Skyline(top - depth / parts_of(depth, cutter_.stepdown)));
            const std::vector<Range> cuts = ranges_above(look.touch, path, next, 1e-3);
            if (cuts.empty()) ranges.pop_back();
            for (const Range cut : cuts | std::views::reverse) pass_.follow(look, path, cut);
        }
    }

    /// One pass over all that is left. False if there was nothing.
    bool finish() {
        const Look look = pass_.look(pass_.floor(), pass_.range(), cutter_.stepdown);
        std::vector<Range> cuts = look.work(look.limit, pass_.range(), skin);
        if (cutter_.is(Build::Kind::blade)) {
            // A blade cuts with its front, so it never climbs: each wall is cut from its top.
            cuts = downhill(look.limit, downhill(look.floor, cuts));
            const Skyline thick = look.touch.shrunk(skin);
            std::erase_if(cuts,
                          [&](Range cut) { return ranges_above(thick, look.limit, cut).empty(); });
        }
        for (const Range cut : cuts | std::views::reverse) pass_.follow(look, look.limit, cut);
        return !cuts.empty();
    }

    /// Plunges wherever there is more than `least` to take. False if that is nowhere.
    bool plunge(const Skyline& floor, double least) {
        const Stance& stance = pass_.stance();
        const Range range = pass_.range();
        const Look look = pass_.look(floor, range);
        const double width = stance.nose.span().size();
        const double stride = std::max(0.9 * (width - 2 * cutter_.build.nose_radius), width / 3);
        const double before = pass_.seconds();
        const std::vector<Range> work = look.work(look.floor, range, least);
        for (const Range each : work | std::views::reverse) {
            for (const Vec2 bottom : plunges_over(look.floor, each, stride)) {
                const double top =
                    std::min(pass_.touch_at(bottom.x - least), pass_.touch_at(bottom.x + least));
                if (top > bottom.y + least && in_time()) pass_.plunge(bottom);
            }
        }
        return pass_.seconds() > before;
    }

    void groove() {
        plunge(pass_.floor().grown(allowance_), std::max(allowance_ / 2, 0.02));
        // For grooves too narrow to leave an allowance in, and what the holder kept the blade from.
        const Skyline floor = pass_.floor().raised(allowance_);
        for (int round = 0; round < most_rounds && plunge(floor, cutter_.stepdown); ++round) {
        }
        for (int round = 0, idle = 0; round < most_rounds && idle < 2 && in_time(); ++round) {
            idle = finish() ? 0 : idle + 1;
            pass_.turn_round();
        }
    }

    const Cutter& cutter_;
    const Blank& blank_;
    double most_seconds_;
    double allowance_;
    Pass pass_;
};

}  // namespace

Skyline floor_for(const Cutter& cutter, const Blank& blank) {
    const Stance stance = cutter.stance(-1);
    const Range range = blank.length().grown(stance.insert.span().size() + 5);
    const Skyline floor = stance.insert.resting_on(blank.keep, range);
    if (blank.side == Side::outside) return higher(floor, Skyline(blank.hole));

    const Build& build = cutter.build;
    double deepest = std::max(range.from, blank.front() + clearance - build.reach);
    const std::vector<Range> tight =
        ranges_above(blank.stock, Skyline(-build.min_bore / 2), range, 1e-6);
    if (!tight.empty()) deepest = std::max(deepest, tight.back().to - stance.foremost() + 0.1);
    return higher(floor, Skyline({{deepest, 0}, {deepest, nothing}}));
}

std::optional<Visit> cut_with(const Cutter& cutter, const Blank& blank, double most_seconds) {
    return Work(cutter, blank, most_seconds).run();
}

}  // namespace reticle::turning
