#include "core/watch/course.hpp"

#include <utility>

namespace reticle::watch {
namespace {

constexpr Seconds fixes_kept = 60;
constexpr double on_path = 0.1;
/// A report is in whole motor steps, so the nearest part of the path may not be the true one.
constexpr double as_near = 0.015;
constexpr double longest_piece = 2;
constexpr double fastest_machine = 60'000;
/// Looked through when the machine is not where it could have got to.
constexpr Seconds far_ahead = 20;

/// mm/min
double top_speed(const gcode::Action& action, bool rapid, Vec3 way,
                 const gcode::MotionLimits& limits) {
    if (const auto* move = std::get_if<gcode::Move>(&action); move && !rapid && !move->has_a)
        return std::max(move->feed, 0.01F);
    if (const auto* move = std::get_if<gcode::MachineMove>(&action); move && !rapid)
        return move->feed;
    double speed = fastest_machine;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (way[axis] != 0)
            speed = std::min(speed, limits.max_rate[axis] * length(way) / std::abs(way[axis]));
    }
    return speed;
}

}  // namespace

Course::Course(std::shared_ptr<const MachinePath> path, const gcode::Program& program,
               const gcode::MotionLimits& limits)
    : places_(path->size()) {
    for (std::size_t i = 1; i < path->size(); ++i) {
        const PathPoint& end = (*path)[i];
        const Vec3 way = end.at() - (*path)[i - 1].at();
        const double speed = top_speed(program.steps[end.step].action, end.rapid, way, limits);
        places_[i] = places_[i - 1] + length(way) / speed * 60;
    }
    if (path->size() > 1) path_ = std::move(path);
}

std::size_t Course::segment_at(Seconds place) const {
    const auto end = std::lower_bound(places_.begin() + 1, places_.end() - 1, place);
    return static_cast<std::size_t>(end - places_.begin());
}

Vec3 Course::point_at(Seconds place) const {
    const std::size_t i = segment_at(place);
    const Seconds taken = places_[i] - places_[i - 1];
    const double share = taken > 0 ? std::clamp((place - places_[i - 1]) / taken, 0.0, 1.0) : 1;
    return (*path_)[i - 1].at() * (1 - share) + (*path_)[i].at() * share;
}

std::optional<Course::Places> Course::find(Vec3 position, Places within) const {
    std::vector<std::pair<double, Seconds>> near;  // distance and place
    for (std::size_t i = segment_at(within.first), last = segment_at(within.last); i <= last; ++i) {
        const Vec3 from = (*path_)[i - 1].at();
        const Vec3 to = (*path_)[i].at();
        const double share = nearest_fraction(position, from, to);
        const Seconds place = std::lerp(places_[i - 1], places_[i], share);
        const double distance = length(from + (to - from) * share - position);
        if (distance <= on_path && place >= within.first && place <= within.last)
            near.emplace_back(distance, place);
    }
    if (near.empty()) return std::nullopt;
    const double least = std::ranges::min(near).first;
    std::erase_if(near, [&](const auto& each) { return each.first > least + as_near; });
    return Places{near.front().second, near.back().second};
}

void Course::add(PositionReport report, int feed_override, Seconds doubt) {
    const double asked = feed_override / 100.0;
    Fix fix{report, {}, std::max(asked, std::exchange(last_override_, asked))};

    if (path_) {
        const Seconds since = fixes_.empty() ? 1 : report.time - fixes_.back().time;
        const Seconds slack = 2 * doubt + 0.03;
        reach_.last += std::max(fix.pace, 1.0) * (since + slack);
        fix.places = find(report.position, {reach_.first - slack, reach_.last});
        if (!fix.places)
            fix.places = find(report.position, {reach_.first, reach_.last + far_ahead});
    }
    if (fix.places) {
        const auto first = path_->begin() + static_cast<long>(segment_at(reach_.first));
        const auto last = path_->begin() + static_cast<long>(segment_at(fix.places->last));
        // The feed override does not slow a rapid.
        if (first <= last && std::any_of(first, last + 1, [](auto& end) { return end.rapid; }))
            fix.pace = std::max(fix.pace, 1.0);

        reach_ = *fix.places;
    }
    const bool moved = !fixes_.empty() && fixes_.back().position != fix.position;
    keep(fix);
    feeding_ = moved && (!fix.places || !(*path_)[segment_at(fix.places->last)].rapid);
}

void Course::keep(const Fix& fix) {
    feeding_ = false;
    fixes_.push_back(fix);
    while (fixes_.front().time < fix.time - fixes_kept) fixes_.pop_front();
}

Course::Places Course::bounds(const Fix& before, const Fix& after, Seconds time, Seconds doubt) {
    const Places from = *before.places;
    const Places to = *after.places;
    const Seconds taken = after.time - before.time;
    // It went faster than it was told to, so nothing is known but the ends.
    if (to.first - from.last > after.pace * (taken + 2 * doubt + 0.005))
        return {from.first, to.last};
    const Seconds least = std::max(from.first, to.first - after.pace * (after.time - time));
    const Seconds most = std::min(to.last, from.last + after.pace * (time - before.time));
    return {std::min(least, most), std::max(least, most)};
}

std::optional<Stretch> Course::between(Seconds from, Seconds to) const {
    const auto second = std::ranges::upper_bound(fixes_, from, {}, &Fix::time);
    const auto last = std::ranges::lower_bound(fixes_, to, {}, &Fix::time);
    if (second == fixes_.begin() || last == fixes_.end() || last < second) return std::nullopt;
    const auto first = second - 1;
    const bool on_course = std::all_of(first, last + 1, [](const Fix& fix) { return fix.places; });
    if (std::all_of(first, last, [&](const Fix& fix) { return fix.position == last->position; })) {
        return Stretch{
            {last->position},
            on_course ? stretch({first->places->first, first->places->first}).step : std::nullopt};
    }
    if (!on_course) return std::nullopt;
    const Seconds doubt = (to - from) / 2;
    const Places places{bounds(*first, *second, from, doubt).first,
                        bounds(*(last - 1), *last, to, doubt).last};
    // In a rapid half a millisecond is over the threshold, and nothing is spoilt by waiting.
    const Seconds more = (*path_)[segment_at(places.first)].rapid ? 2 * doubt : 0;
    return stretch({places.first - more, places.last + more});
}

Stretch Course::stretch(Places places) const {
    const std::size_t first = segment_at(places.first);
    Stretch result{{point_at(places.first)}, (*path_)[first].step};
    const auto go_to = [&](Vec3 end) {
        const Vec3 start = result.points.back();
        const int pieces = static_cast<int>(std::ceil(length(end - start) / longest_piece));
        for (int i = 1; i <= pieces; ++i)
            result.points.push_back(start + (end - start) * i / pieces);
    };
    for (std::size_t i = first; i < segment_at(places.last); ++i) go_to((*path_)[i].at());
    go_to(point_at(places.last));
    return result;
}

}  // namespace reticle::watch
