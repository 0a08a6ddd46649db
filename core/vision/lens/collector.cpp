// Judges views by the board's four corners alone: the lens is not yet known.
#include "core/base/words.hpp"
#include "core/vision/lens.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t wanted_views = 12;
// As fractions of the picture's diagonal.
constexpr double still_within = 0.002;
constexpr double new_beyond = 0.06;
// The far side of a tilted board is shorter than the near one by this fraction.
constexpr double clear_taper = 0.1;

using Corners = std::array<Vec2, 4>;

Corners corners_of(const BoardView& view, const Board& board) {
    const auto columns = static_cast<std::size_t>(board.columns);
    const std::vector<Vec2>& points = view.points;
    return {points.at(0), points.at(columns - 1), points.back(),
            points.at(points.size() - columns)};
}

/// How far the board has moved, whichever corner it is numbered from.
double shift_between(const Corners& a, const Corners& b) {
    double furthest = 0;
    for (const Vec2 corner : a) {
        const auto distance = [corner](Vec2 other) { return length(other - corner); };
        furthest = std::max(furthest, distance(std::ranges::min(b, {}, distance)));
    }
    return furthest;
}

/// Points to the board's near side, in the picture. Zero when it is flat-on.
Vec2 taper_of(const Corners& corners) {
    Vec2 taper;
    for (std::size_t i = 0; i < 2; ++i) {
        const Vec2 one = corners[i + 1] - corners[i];
        const Vec2 opposite = corners[i + 2] - corners[(i + 3) % 4];
        const Vec2 between = corners[i] + one / 2 - (corners[i + 2] - opposite / 2);
        taper = taper + between * (std::log(length(one) / length(opposite)) / length(between));
    }
    return taper;
}

std::string go_to(std::size_t row, std::size_t column) {
    constexpr std::array<std::array<const char*, 3>, 3> places{{
        {for_tr("Show the board at the top left."), for_tr("Show the board at the top."),
         for_tr("Show the board at the top right.")},
        {for_tr("Show the board at the left."), for_tr("Show the board in the middle."),
         for_tr("Show the board at the right.")},
        {for_tr("Show the board at the bottom left."), for_tr("Show the board at the bottom."),
         for_tr("Show the board at the bottom right.")},
    }};
    return translated(places[row][column == 0                                     ? 0
                                  : column + 1 < BoardCollector::coverage_columns ? 1
                                                                                  : 2]);
}

}  // namespace

BoardCollector::Verdict BoardCollector::offer(BoardView view) {
    if (view.width != last_.width || view.height != last_.height) *this = BoardCollector(board_);
    const double diagonal = std::hypot(view.width, view.height);
    const Corners now = corners_of(view, board_);
    const auto alike = [&](const BoardView& kept) {
        const Corners then = corners_of(kept, board_);
        return shift_between(now, then) < new_beyond * diagonal &&
               length(taper_of(now) - taper_of(then)) < clear_taper;
    };
    const bool still = !last_.points.empty() &&
                       shift_between(now, corners_of(last_, board_)) <= still_within * diagonal;
    const Verdict verdict = !still                               ? Verdict::moving
                            : std::ranges::any_of(views_, alike) ? Verdict::seen_before
                                                                 : Verdict::kept;
    if (verdict == Verdict::kept) views_.push_back(view);
    last_ = std::move(view);
    return verdict;
}

BoardCollector::Coverage BoardCollector::coverage() const {
    const auto cell = [](double fraction, std::size_t count) {
        return static_cast<std::size_t>(std::clamp(fraction, 0.0, 0.999) *
                                        static_cast<double>(count));
    };
    Coverage counts{};
    for (const BoardView& view : views_) {
        const Coverage before = counts;
        for (const Vec2 point : view.points) {
            const std::size_t row = cell(point.y / view.height, coverage_rows);
            const std::size_t column = cell(point.x / view.width, coverage_columns);
            counts[row][column] = before[row][column] + 1;
        }
    }
    return counts;
}

std::optional<std::string> BoardCollector::lack() const {
    if (views_.empty()) return go_to(1, 1);
    const Coverage counts = coverage();
    for (std::size_t row = 0; row < coverage_rows; ++row) {
        for (std::size_t column = 0; column < coverage_columns; ++column) {
            if (counts[row][column] == 0) return go_to(row, column);
        }
    }
    Box2 tapers;
    for (const BoardView& view : views_) tapers.add(taper_of(corners_of(view, board_)));
    if (tapers.size().x < 2 * clear_taper)
        return tr("Tilt the board to the left, then to the right.");
    if (tapers.size().y < 2 * clear_taper) return tr("Tilt the board up, then down.");
    if (views_.size() < wanted_views) return tr("Show the board in a new place, or at a new tilt.");
    return std::nullopt;
}

std::string BoardCollector::advice() const {
    return lack().value_or(tr("That is enough views."));
}

}  // namespace reticle::vision
