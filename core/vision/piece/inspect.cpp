#include "core/vision/piece/inspect.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double least_share_seen = 0.6;
constexpr double longest_chip = 9;
constexpr double widest_slot = 15;
constexpr double lightest_slot = 80;  // grey levels
constexpr double widest_clamp = 60;
constexpr double furthest_miss = 3.5;  // beyond this a wrong edge shows by its colours

class Inspector {
public:
    Inspector(const Plan& plan, const EdgeMap& edges, const ShapeFit& fit)
        : plan_(plan), edges_(edges), clear_(3 * plan.pixel()) {
        for (const CheckedStation& checked : fit.stations) {
            const EdgePoint& point = checked.station.middle;
            const auto face = colour_out(point, -clear_);
            if (!checked.agrees || !face) continue;
            good_.push_back(point);
            faces_.push_back(*face);
            const double wall = plan.walls().width_at(point);
            for (const double out :
                 {std::max(wall / 2, clear_), wall + clear_, wall + 4, wall + 12}) {
                if (const auto colour = colour_out(point, out)) surroundings_.push_back(*colour);
            }
        }
    }

    bool has_one_face() const {
        if (faces_.empty()) return false;
        const Colour usual = median_colour(faces_);
        const auto like_it = std::ranges::count_if(
            faces_, [&](const Colour& face) { return alike(face, usual, 0.25); });
        return 10 * like_it > 7 * std::ssize(faces_);
    }

    /// A piece that is too small can fill the outline with its walls and its shadow.
    bool is_padded() const {
        const Colour usual = median_colour(faces_);
        std::size_t padded = 0;
        for (const EdgePoint& good : good_) {
            const double depth = furthest_miss / 2 + plan_.pixel();
            const auto other = edges_.nearest_across(moved_out(good, -depth - plan_.pixel()),
                                                     depth - plan_.pixel());
            if (!other) continue;
            const double width = depth + plan_.pixel() - *other;
            const auto strip = colour_out(good, -width / 2);
            const auto deeper = colour_out(good, -width - clear_);
            if (strip && deeper && !alike(*strip, *deeper) && alike(*deeper, usual)) ++padded;
        }
        return 6 * padded > good_.size();
    }

    bool is_mostly_wrong(std::span<const CheckedStation> contour) const {
        const auto [run, wrong] = lengths_of(contour);
        return wrong > 0.3 * run;
    }

    /// `gap` is a run of stations that do not agree.
    bool is_wrong(std::span<const CheckedStation> gap) const {
        const auto [run, wrong] = lengths_of(gap);
        if (wrong <= 0.45 * std::min(run, widest_clamp)) return false;
        // A dark piece has no edge to be seen where it lies across a slot.
        const Colour face = face_near(gap[0].station.middle.at);
        const auto like_face = [&](const Colour& colour) { return alike(colour, face); };
        const bool like_a_slot =
            face[0] < lightest_slot && std::ranges::any_of(surroundings_, like_face);
        const double least = std::max(like_a_slot ? widest_slot : longest_chip, 15 * plan_.pixel());
        return wrong > least && !is_under_clamp(gap);
    }

private:
    /// Of all the stations, and of those that the picture contradicts.
    std::pair<double, double> lengths_of(std::span<const CheckedStation> stations) const {
        double run = 0;
        double wrong = 0;
        for (const auto& [station, misfit, agrees] : stations) {
            run += station.length;
            // Where there is an edge after all, it was only too faint or too cluttered to read.
            if (agrees || edges_.nearest_across(station.middle, 0.8 * plan_.pixel())) continue;
            if (misfit || contradicts(station.middle)) wrong += station.length;
        }
        return {run, wrong};
    }

    std::optional<Colour> colour_out(const EdgePoint& point, double by) const {
        return plan_.colour_at(moved_out(point, by).at);
    }

    /// From the nearest good stations, since the light changes across a piece.
    Colour face_near(Vec2 at) const {
        std::vector<std::pair<double, std::size_t>> order;
        order.reserve(good_.size());
        for (std::size_t i = 0; i < good_.size(); ++i)
            order.emplace_back(length(good_[i].at - at), i);
        std::ranges::sort(order);
        order.resize(std::min<std::size_t>(order.size(), 15));
        std::vector<Colour> colours;
        colours.reserve(order.size());
        for (const auto& [distance, i] : order) colours.push_back(faces_[i]);
        return median_colour(colours);
    }

    bool contradicts(const EdgePoint& point) const {
        const auto inside = colour_out(point, -clear_);
        const auto outside = colour_out(point, plan_.walls().width_at(point) + clear_);
        if (!inside || !outside) return false;
        const Colour face = face_near(point.at);
        if (alike(*inside, face, 0.1) && alike(*outside, face, 0.1)) return true;  // it goes on
        bool ends_elsewhere = false;
        edges_.each_across(point, furthest_miss, [&](double beyond) {
            const auto within = colour_out(point, beyond - clear_);
            const auto without = colour_out(point, beyond + clear_);
            ends_elsewhere =
                ends_elsewhere ||
                (std::abs(beyond) > plan_.pixel() && within && without &&
                 alike(*within, face, 0.1) && !alike(*without, face, 0.1) &&
                 (beyond > 0 || is_like_table(*without) || could_be_shadow_on(*without, face)));
        });
        if (ends_elsewhere) return true;
        return !alike(*inside, face, 0.1) && is_like_table(*inside);
    }

    bool is_like_table(const Colour& colour) const {
        const auto like_it = std::ranges::count_if(
            surroundings_, [&](const Colour& other) { return alike(colour, other, 0.06); });
        return 40 * like_it > std::ssize(surroundings_);
    }

    /// A clamp reaches from over the face to well out over the table. Its own shadow may hide one
    /// of its sides, and the table may be of its colour, so two signs of four will do.
    bool is_under_clamp(std::span<const CheckedStation> gap) const {
        const EdgePoint& first = gap.front().station.middle;
        const EdgePoint& last = gap.back().station.middle;
        const EdgePoint& middle = gap[gap.size() / 2].station.middle;
        if (length(last.at - first.at) > widest_clamp) return false;
        int signs = sides_across(gap);
        // A slot stands out from the table too, but fills less of the gap.
        const auto cover = colour_out(middle, -clear_);
        const auto covered = std::ranges::count_if(gap, [&](const CheckedStation& checked) {
            const auto colour = colour_out(checked.station.middle, -clear_);
            return cover && colour && alike(*colour, *cover);
        });
        if (5 * covered >= 3 * std::ssize(gap))
            signs +=
                int{differs_beside(middle, first.at, -1)} + int{differs_beside(middle, last.at, 1)};
        return signs >= 2;
    }

    /// Whether what hides `middle` goes on outward, and is unlike the table beyond the gap's `end`.
    bool differs_beside(const EdgePoint& middle, Vec2 end, double sense) const {
        const auto cover = colour_out(middle, -clear_);
        int differing = 0;
        for (const double out : {8.0, 14.0, 22.0}) {
            const auto own = colour_out(middle, out);
            std::vector<Colour> beside;
            for (const double along : {8.0, 13.0, 18.0, 23.0, 28.0}) {
                const EdgePoint point{end + left_of(middle.outward) * (sense * along),
                                      middle.outward};
                if (const auto colour = colour_out(point, out)) beside.push_back(*colour);
            }
            if (!own || !cover || beside.empty()) continue;
            if (alike(*own, *cover, 0.1) && !alike(*own, median_colour(beside), 0.04)) ++differing;
        }
        return differing >= 2;
    }

    /// How many straight edges cross the outline there, and run on.
    int sides_across(std::span<const CheckedStation> gap) const {
        std::vector<Vec2> crossings;
        for (const CheckedStation& checked : gap) {
            const EdgePoint& point = checked.station.middle;
            const Vec2 within = moved_out(point, -clear_ - 1).at;
            edges_.each_in(square_about(within, 5), [&](const Edgel& edgel) {
                const Vec2 along = left_of(edgel.normal);
                const double slant = dot(along, point.outward);
                if (std::abs(slant) < 0.5 ||
                    std::abs(dot(edgel.at - within, point.outward)) > plan_.pixel())
                    return;
                const auto known = [&](Vec2 other) { return length(other - edgel.at) < 4; };
                if (std::ranges::none_of(crossings, known) && is_on_face(edgel) &&
                    runs_on(edgel, slant > 0 ? along : -along))
                    crossings.push_back(edgel.at);
            });
        }
        return static_cast<int>(crossings.size());
    }

    /// With the face to one side of it, and not running with the piece's own edge, wall or shadow.
    bool is_on_face(const Edgel& edgel) const {
        const EdgePoint nearest = std::ranges::min(
            good_, {}, [&](const EdgePoint& good) { return length(good.at - edgel.at); });
        if (std::abs(dot(edgel.normal, nearest.outward)) > 0.9) return false;
        const Colour face = face_near(edgel.at);
        return std::ranges::any_of(std::array{-4.0, -1.0, 1.0, 4.0}, [&](double side) {
            const auto colour = colour_out({edgel.at, edgel.normal}, side * clear_);
            return colour && (alike(*colour, face) ||
                              (could_be_shadow_on(*colour, face) && !is_like_table(*colour)));
        });
    }

    bool runs_on(const Edgel& edgel, Vec2 way) const {
        constexpr int probes = 10;
        int found = 0;
        for (int i = 0; i < probes; ++i) {
            const EdgePoint probe{edgel.at + way * (clear_ + 2 + i), edgel.normal};
            if (edges_.nearest_across(probe, plan_.pixel() * (1.5 + 0.2 * i))) ++found;
        }
        return found >= 7;
    }

    const Plan& plan_;
    const EdgeMap& edges_;
    double clear_;  ///< of an edge's blur
    std::vector<EdgePoint> good_;
    std::vector<Colour> faces_;         ///< inside each of those
    std::vector<Colour> surroundings_;  ///< walls, shadow and table, outside them
};

}  // namespace

bool is_as_drawn(const Plan& plan, const EdgeMap& edges, const ShapeFit& fit, double roughness) {
    const double most_residual = 0.6 * tolerance_for(plan.pixel()) + roughness / 2;
    if (fit.share_seen < least_share_seen || fit.residual > most_residual) return false;
    const Inspector inspector(plan, edges, fit);
    if (!inspector.has_one_face() || inspector.is_padded()) return false;

    std::vector<CheckedStation> stations = fit.stations;
    // One that agrees in the midst of a gap has read something on the clamp.
    for (std::size_t i = 1; i + 1 < stations.size(); ++i) {
        if (!fit.stations[i - 1].agrees && !fit.stations[i + 1].agrees)
            stations[i] = {stations[i].station};
    }
    for (auto first = stations.begin(), end = first; first != stations.end(); first = end) {
        end = std::find_if(first, stations.end(), [&](const CheckedStation& checked) {
            return checked.station.contour != first->station.contour;
        });
        // A hole that is a little off is met here and there, and so leaves only short gaps.
        if (inspector.is_mostly_wrong({first, end})) return false;
        std::rotate(first, std::ranges::find(first, end, true, &CheckedStation::agrees), end);
        for (auto from = first, to = first; from != end; from = to) {
            from = std::ranges::find(from, end, false, &CheckedStation::agrees);
            to = std::ranges::find(from, end, true, &CheckedStation::agrees);
            if (inspector.is_wrong({from, to})) return false;
        }
    }
    return true;
}

}  // namespace reticle::vision::piece
