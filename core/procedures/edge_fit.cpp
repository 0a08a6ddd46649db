#include "core/procedures/edge_fit.hpp"

#include <opencv2/core.hpp>

namespace reticle {
namespace {

constexpr std::size_t spare_places = 3;
/// Lengths stand in for angles at this radius, so that all the unknowns are of a size.
constexpr double arm = 100;
/// Before any measurement each unknown is taken to be within this; it settles those left open.
constexpr double unmeasured = 2;
constexpr double most_misfit = 0.3;

/// How far each of the method's own unknowns moves an edge outwards, in the piece's frame.
Vec3 slack_at(const Piece& piece, const EdgePoint& own) {
    switch (piece.method) {
        case Method::edge: return {};
        case Method::corner: return {own.outward.y < -0.999 ? 0 : length(own.at) / arm, 0, 0};
        case Method::rectangle: return {std::abs(own.outward.x), std::abs(own.outward.y), 0};
        case Method::two_holes: {
            const bool second = length(own.at) > bounds_of({piece.edges[0]}).size().x / 2 + 0.01;
            return second ? Vec3{0, 1, own.outward.x} : Vec3{1, 0, 0};
        }
        default: return {1, 0, 0};
    }
}

Contour grown(const Contour& circle, double outwards) {
    const Box2 bounds = bounds_of({circle});
    const bool is_hole = area_of(circle) < 0;
    const Contour round = circle_contour(
        bounds.centre(), std::max(0.01, bounds.size().x + (is_hole ? -2 : 2) * outwards));
    return is_hole ? reversed(round) : round;
}

void take_up(Piece& piece, Vec3 slack) {
    if (piece.method == Method::rectangle) {
        piece.size = piece.size + slack.xy() * 2;
        piece.edges = {box_contour({-piece.size / 2, piece.size / 2})};
    } else if (piece.method == Method::hole) {
        piece.edges = {grown(piece.edges[0], slack.x)};
        piece.size = bounds_of(piece.edges).size();
    } else if (piece.method == Method::two_holes) {
        piece.edges = {grown(piece.edges[0], slack.x),
                       mapped({grown(piece.edges[1], slack.y)}, Affine::shifting({slack.z, 0}))[0]};
        piece.size.x += slack.z;
    }
}

}  // namespace

EdgeFit::EdgeFit(Piece rough, double noise)
    : rough_(std::move(rough)), pivot_(rough_.middle()), noise_(noise), solution_(solve({})) {}

std::size_t EdgeFit::unknowns() const {
    switch (rough_.method) {
        case Method::edge: return 2;
        case Method::rectangle: return 5;
        case Method::two_holes: return 6;
        default: return rough_.is_round ? 3 : 4;
    }
}

bool EdgeFit::has_enough() const {
    return places_.size() >= unknowns() + spare_places;
}

EdgeFit::Row EdgeFit::row_for(const EdgePoint& point) const {
    const Affine to_own = rough_.frame.inverse();
    const Vec3 slack = slack_at(rough_, {to_own(point.at), to_own.linear(point.outward)});
    const double swing = rough_.is_round ? 0 : cross(point.at - pivot_, point.outward) / arm;
    return {point.outward.x, point.outward.y, swing, slack.x, slack.y, slack.z};
}

double EdgeFit::worth(const EdgePoint& point) const {
    const Row row = row_for(point);
    return row.dot(solution_.covariance * row);
}

EdgeFit::Solution EdgeFit::solve(std::optional<std::size_t> without) const {
    // The points at one place share its error, so together they count as one measurement.
    std::vector<std::pair<Row, double>> equations;
    for (std::size_t i = 0; i < places_.size(); ++i) {
        if (i == without) continue;
        auto& [row, value] = equations.emplace_back();
        const double share = 1 / static_cast<double>(places_[i].size());
        for (const vision::SeenEdgePoint& point : places_[i]) {
            row += row_for(point.expected) * share;
            value += point.beyond * share;
        }
    }
    cv::Matx66d information = cv::Matx66d::eye() * std::pow(unmeasured, -2);
    Row pull;
    for (const auto& [row, value] : equations) {
        information += row * row.t() * std::pow(noise_, -2);
        pull += row * (value / (noise_ * noise_));
    }
    Solution solution{{}, information.inv(cv::DECOMP_CHOLESKY)};
    solution.x = solution.covariance * pull;
    for (const auto& [row, value] : equations)
        solution.misfit = std::hypot(solution.misfit, row.dot(solution.x) - value);
    solution.misfit /= std::sqrt(
        std::max(1.0, static_cast<double>(equations.size()) - static_cast<double>(unknowns())));
    return solution;
}

Piece EdgeFit::result(double floor) const {
    Solution best = solution_;
    // One place that alone spoils the fit is a burr or a chip.
    for (std::size_t i = 0; i < places_.size() && has_enough() && solution_.misfit > 4 * noise_;
         ++i) {
        const Solution other = solve(i);
        if (other.misfit < std::min(best.misfit, solution_.misfit / 4)) best = other;
    }
    const double scatter = std::max(1.0, best.misfit / noise_);
    const cv::Matx66d& variance = best.covariance;
    // An edge tells nothing along itself, and is not asked to.
    const Vec2 across = rough_.frame.y_axis;
    const double shift =
        std::sqrt(rough_.method == Method::edge ? worth({pivot_, across})
                                                : std::max(variance(0, 0), variance(1, 1)));
    const double turn = rough_.is_round ? 0 : std::sqrt(variance(2, 2));
    if (places_.size() <= unknowns() || std::max(shift, turn) > unmeasured / 4) {
        throw EdgesUnclear(
            tr("Too little of the edge could be measured. Clear it of chips, and check Z zero and "
               "the thickness."));
    }
    if (best.misfit > most_misfit) {
        throw EdgesUnclear(
            tr("The edges disagree by {:.2f} mm. The piece is rough, or not of that shape.",
               best.misfit));
    }

    Piece piece = rough_;
    const Vec2 moved{best.x[0], best.x[1]};
    piece.frame = Affine::shifting(pivot_ + moved) * Affine::turning(best.x[2] / arm) *
                  Affine::shifting(-pivot_) * rough_.frame;
    piece.residual = best.misfit;
    piece.doubt = {pivot_ + moved, std::hypot(shift * scatter, floor), turn * scatter / arm};
    take_up(piece, {best.x[3], best.x[4], best.x[5]});
    return piece;
}

}  // namespace reticle
