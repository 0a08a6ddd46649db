#include "core/procedures/alignment.hpp"

#include "core/align/search.hpp"
#include "core/align/symmetry.hpp"

namespace reticle {
namespace {

/// How far from the crosshair the operator may have left the first mark.
constexpr double parking_slack = 12;
constexpr double overhead_slack = 3;
/// One standard deviation of a crosshair that is set by eye.
constexpr double by_hand_doubt = 0.05;

class MarkNotFound : public Refusal {
    using Refusal::Refusal;
};

/// The sides of the patch of table within which one view shows a whole mark.
std::pair<Vec2, Vec2> view_steps(const Optics& optics, const Mark& mark) {
    const double diagonal = mark.shape == MarkShape::square ? std::sqrt(2.0) : 1;
    const double lost_px = mark.size * diagonal * 1.1 / optics.mm_per_px() + 24;
    if (mark.size / optics.mm_per_px() > 0.8 * std::min(optics.width, optics.height)) {
        throw Refusal(tr("A {:g} mm mark is too large for the camera's view.", mark.size));
    }
    if (mark.size / optics.mm_per_px() < 12) {
        throw Refusal(
            tr("A {:g} mm mark is too small for the camera. Marks are given in "
               "millimetres, even in a G20 program.",
               mark.size));
    }
    const auto step = [&](int pixels) { return std::max(pixels - lost_px, pixels / 8.0); };
    return {optics.mm_per_column * step(optics.width), optics.mm_per_row * step(optics.height)};
}

/// The sighting in the likeliest region, if one is plainly better than the rest.
std::optional<Sighting> choose(std::vector<Sighting> seen,
                               const std::vector<align::Region>& regions,
                               const Alignment& alignment, std::size_t index) {
    std::erase_if(seen, [&](const Sighting& each) {
        const auto same = [&](const align::Match& known) {
            return length(known.machine - each.table) < each.size / 2;
        };
        const auto holds = [&](const align::Region& region) { return region.holds(each.table); };
        return std::ranges::any_of(alignment.matches(), same) ||
               std::ranges::none_of(regions, holds);
    });
    const auto off = [&](const Sighting& each) { return length(each.table - regions[0].expected); };
    std::ranges::sort(seen, {}, off);
    if (seen.size() > 1 && off(seen[1]) < 1.3 * off(seen[0]) + 0.5) {
        throw MarkNotFound(
            tr("Two things could be mark {}. Put the crosshair on the right one.", index + 1));
    }
    return seen.empty() ? std::nullopt : std::optional(seen.front());
}

std::optional<Measurement> search(Eye& eye, const std::vector<align::Region>& regions,
                                  const Alignment& alignment, std::size_t index) {
    const Mark& mark = alignment.marks[index];
    const auto [across, down] = view_steps(eye.optics(), mark);
    std::vector<Vec2> route = align::search_route(regions, across, down);
    // The operator may have jogged to it.
    const auto here = [&](const align::Region& region) { return region.holds(eye.aim(), 5); };
    if (length(route[0] - eye.aim()) > 1 && std::ranges::any_of(regions, here)) {
        route.insert(route.begin(), eye.aim());
    }

    for (const Vec2 place : route) {
        if (!eye.can_see(place)) continue;
        const View view = eye.look_at(place);
        std::optional<Sighting> seen =
            choose(sightings(view, mark.shape, mark.size), regions, alignment, index);
        if (!seen) {
            eye.rig().say(tr("Searching for mark {}", index + 1));
            continue;
        }
        if (!eye.can_see(seen->table)) {
            throw Refusal(
                tr("The camera cannot get over mark {}. Move the piece further "
                   "inside the travel, and clear of the clamps.",
                   index + 1));
        }
        seen->size = mark.size;
        if (auto measured = eye.centre_on(*seen)) return measured;
    }
    return std::nullopt;
}

FoundMark as_found(const Measurement& measured) {
    return {measured.sighting.table, measured.sighting.turn, measured.view,
            measured.sighting.aspect};
}

std::vector<align::Region> regions_for(const Eye& eye, const Alignment& alignment,
                                       std::size_t index, align::Material material) {
    if (!alignment.expected.empty())
        return {{alignment.expected[index], alignment.expected[index], 0, overhead_slack}};
    if (index == 0) return {{eye.aim(), eye.aim(), 0, parking_slack}};
    return align::regions_for(alignment.marks[index].centre, alignment.matches(), material);
}

void begin_or_check_epoch(const Eye& eye, Alignment& alignment) {
    const std::uint64_t epoch = eye.rig().status().epoch;
    if (alignment.matches().empty()) alignment.epoch = epoch;
    if (alignment.epoch != epoch) throw Refusal(tr("The machine was homed or reset. Start again."));
}

/// On a sheet turned far round, the search for the second mark may meet another one first, which
/// lies as far from the first. These are the alignments in which it is taken for such a rival.
std::vector<Alignment> rival_readings(const Alignment& alignment, align::Material material) {
    std::vector<Alignment> rivals;
    if (alignment.matches().size() != 2 || !alignment.expected.empty()) return rivals;
    const auto second = std::ranges::find_if(alignment.found.begin() + 1, alignment.found.end(),
                                             &std::optional<FoundMark>::has_value);
    const auto index = static_cast<std::size_t>(second - alignment.found.begin());
    for (std::size_t other = 1; other < alignment.marks.size(); ++other) {
        if (other == index || !align::look_alike(alignment.marks[other], alignment.marks[index]))
            continue;
        Alignment rival = alignment;
        std::swap(rival.found[index], rival.found[other]);
        if (align::objection(align::best_fit(rival.matches()), material).empty())
            rivals.push_back(rival);
    }
    return rivals;
}

/// Whether some other reading of the second mark leads to a third. If so it is adopted.
bool try_rivals(Eye& eye, Alignment& alignment, align::Material material) {
    const Vec2 expected = eye.aim();
    for (Alignment& rival : rival_readings(alignment, material)) {
        const std::size_t index = *rival.next();
        auto regions = align::regions_for(rival.marks[index].centre, rival.matches(), material);
        regions.resize(1);
        if (const auto measured = search(eye, regions, rival, index)) {
            rival.found[index] = as_found(*measured);
            alignment = std::move(rival);
            return true;
        }
    }
    if (length(eye.aim() - expected) > 1) eye.look_at(expected);
    return false;
}

}  // namespace

bool Alignment::is_cut(const Piece& one) const {
    const Vec2 size = bounds_of(one.edges).size();
    return std::ranges::any_of(cut_pieces, [&](Vec2 middle) {
        return length(middle - one.middle()) < std::min(size.x, size.y) / 2;
    });
}

std::vector<align::Match> Alignment::matches() const {
    std::vector<align::Match> result;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        if (found[i] && !found[i]->left_out)
            result.push_back({marks[i].centre, found[i]->table, found[i]->turn, found[i]->doubt});
    }
    return result;
}

std::optional<std::size_t> Alignment::next() const {
    std::optional<std::size_t> best;
    double best_lever = infinity;
    for (std::size_t i = 0; i < marks.size(); ++i) {
        double lever = infinity;
        for (const align::Match& match : matches()) {
            lever = std::min(lever, length(marks[i].centre - match.program));
        }
        if (!found[i] && (!best || lever < best_lever))
            std::tie(best, best_lever) = std::pair(i, lever);
    }
    return best;
}

void find_next_mark(Eye& eye, Alignment& alignment, align::Material material) {
    begin_or_check_epoch(eye, alignment);
    const std::size_t index = alignment.next().value();
    const Mark& mark = alignment.marks[index];
    eye.rig().say(tr("Finding mark {} of {}", index + 1, alignment.marks.size()));

    const std::vector<align::Region> regions = regions_for(eye, alignment, index, material);
    if (const std::optional<Measurement> measured = search(eye, regions, alignment, index)) {
        alignment.found[index] = as_found(*measured);
        return;
    }

    const bool reachable = eye.can_see(regions[0].expected);
    if (reachable) eye.look_at(regions[0].expected);
    throw MarkNotFound(tr("Mark {}, a {:g} mm {}, was not found. {}", index + 1, mark.size,
                          mark.shape == MarkShape::circle ? tr("circle") : tr("square"),
                          reachable
                              ? tr("Put the crosshair on it, and check the light and Z zero.")
                              : tr("It seems to lie beyond the camera's travel: move the piece.")));
}

void find_all_marks(Eye& eye, Alignment& alignment, align::Material material,
                    const std::function<void()>& progressed) {
    while (alignment.next()) {
        try {
            find_next_mark(eye, alignment, material);
        } catch (const MarkNotFound&) {
            if (!try_rivals(eye, alignment, material)) throw;
        }
        progressed();
    }
}

void mark_at_crosshair(Eye& eye, Alignment& alignment) {
    begin_or_check_epoch(eye, alignment);
    const View view = eye.look_at(eye.aim());
    for (const align::Match& known : alignment.matches()) {
        if (length(known.machine - view.centre) < 1) {
            throw Refusal(tr("The crosshair is still on a mark that has been found."));
        }
    }
    alignment.found[alignment.next().value()] = {view.centre, std::nullopt, view,         1,
                                                 true,        false,        by_hand_doubt};
}

}  // namespace reticle
