#include "core/vision/piece/inspect.hpp"

namespace reticle::vision::piece {
namespace {

constexpr double least_share_seen = 0.55;
constexpr double longest_chip = 7;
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

    /// A piece that is too small can fill the outline with its walls and its shadow.
    bool is_padded() const {
        if (faces_.empty()) return true;
        const Colour usual = median_colour(faces_);
        std::size_t padded = 0;
        for (std::size_t i = 0; i < good_.size(); ++i) {
            const double depth = furthest_miss / 2 + plan_.pixel();
            const auto other = edges_.nearest_across(moved_out(good_[i], -depth - plan_.pixel()),
                                                     depth - plan_.pixel());
            if (!other) continue;
            const double width = depth + plan_.pixel() - *other;
            const auto strip = colour_out(good_[i], -width / 2);
            const auto deeper = colour_out(good_[i], -width - clear_);
            if (strip && deeper && !alike(*strip, *deeper) && alike(*deeper, usual)) ++padded;
        }
        return 6 * padded > good_.size();
    }

    /// `gap` is a run of stations that do not agree; `whole` if it is all of its contour.
    bool is_wrong(std::span<const CheckedStation> gap, bool whole) const {
        double run = 0;
        double wrong = 0;
        for (const CheckedStation& checked : gap) {
            run += checked.station.length;
            if (contradicts(checked.station.middle)) wrong += checked.station.length;
        }
        const double least = std::max(longest_chip, 15 * plan_.pixel());
        return wrong > std::max(0.45 * run, whole ? 0 : least) && !is_under_clamp(gap);
    }

private:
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
                ends_elsewhere || (std::abs(beyond) > plan_.pixel() && within && without &&
                                   alike(*within, face, 0.1) && !alike(*without, face, 0.1));
        });
        if (ends_elsewhere) return true;
        const auto like_it = std::ranges::count_if(
            surroundings_, [&](const Colour& colour) { return alike(*inside, colour, 0.06); });
        return !alike(*inside, face, 0.1) &&
               40 * like_it > std::ssize(surroundings_);  // bare table
    }

    /// A clamp's two sides run from over the face to well out over the table.
    bool is_under_clamp(std::span<const CheckedStation> gap) const {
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
                if (std::ranges::none_of(crossings, known) &&
                    runs_on(edgel, slant > 0 ? along : -along))
                    crossings.push_back(edgel.at);
            });
        }
        return crossings.size() >= 2;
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
    if (inspector.is_padded()) return false;

    std::vector<CheckedStation> stations = fit.stations;
    for (auto first = stations.begin(), end = first; first != stations.end(); first = end) {
        end = std::find_if(first, stations.end(), [&](const CheckedStation& checked) {
            return checked.station.contour != first->station.contour;
        });
        // Grain can supply a stray reading or two of a hole that is not there.
        if (4 * std::ranges::count(first, end, true, &CheckedStation::agrees) < end - first &&
            inspector.is_wrong({first, end}, true)) {
            return false;
        }
        std::rotate(first, std::ranges::find(first, end, true, &CheckedStation::agrees), end);
        for (auto from = first, to = first; from != end; from = to) {
            from = std::ranges::find(from, end, false, &CheckedStation::agrees);
            to = std::ranges::find(from, end, true, &CheckedStation::agrees);
            if (inspector.is_wrong({from, to}, false)) return false;
        }
    }
    return true;
}

}  // namespace reticle::vision::piece
