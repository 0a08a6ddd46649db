#include "core/vision/piece/adjust.hpp"

#include "core/vision/least_squares.hpp"
#include "core/vision/piece/walls.hpp"

namespace reticle::vision::piece {
namespace {

/// All in millimetres: a turn or a scale counts by how far it moves the furthest point.
enum Unknown : std::uint8_t { shift_x, shift_y, turn, bias, scale_x, scale_y, shared };
constexpr int unknown_count = 8;  // it must be even
using Equations = LeastSquares<unknown_count>;

Equations::Row row_for(Vec2 at, Vec2 outward, Freedom freedom) {
    Equations::Row row{outward.x, outward.y, cross(at, outward), 1, 0, 0, 0, 0};
    if (freedom == Freedom::scaled) row[scale_x] = dot(at, outward);
    if (freedom == Freedom::stretched) {
        row[scale_x] = at.x * outward.x;
        row[scale_y] = at.y * outward.y;
    }
    return row;
}

Affine move_for(const Equations::Row& x, double radius, Freedom freedom) {
    const Vec2 scale{x[scale_x], x[freedom == Freedom::scaled ? scale_x : scale_y]};
    return Affine::shifting({x[shift_x], x[shift_y]}) * Affine::turning(x[turn] / radius) *
           Affine::scaling(Vec2::all(1) + scale / radius);
}

}  // namespace

Adjustment adjust(const Affine& placement, std::span<const Offset> offsets, const Leeway& leeway) {
    const Affine frame =
        Affine::shifting(placement.shift) * Affine::turning(heading(placement.x_axis));
    const Affine into_frame = frame.inverse();
    double radius = leeway.cutoff;
    for (const Offset& offset : offsets)
        radius = std::max(radius, length(offset.point.at - frame.shift));
    std::vector<Equations::Row> rows;
    rows.reserve(offsets.size());
    for (const Offset& offset : offsets) {
        rows.push_back(row_for(into_frame(offset.point.at) / radius,
                               into_frame.linear(offset.point.outward), leeway.freedom));
        rows.back()[shared] = offset.shared_doubt;
    }

    Equations::Solution solved;
    double scatter = 1;  // the misfits' variance, over what their doubts promise
    std::vector<double> misfits(offsets.size());
    std::ranges::transform(offsets, misfits.begin(), &Offset::beyond);
    for (const double widening : {3.0, 2.0, 1.4, 1.0, 1.0}) {
        const double usual = median_of(misfits, [](double misfit) { return std::abs(misfit); });
        const double cutoff = std::max(widening * leeway.cutoff, 6 * usual);
        Equations equations;
        double squares = 0;
        double count = 0;
        for (std::size_t i = 0; i < offsets.size(); ++i) {
            const double variance = offsets[i].doubt * offsets[i].doubt;
            const double say = robust_weight(misfits[i], cutoff + 2 * offsets[i].doubt);
            equations.add(rows[i], offsets[i].beyond, say / variance);
            squares += say * misfits[i] * misfits[i] / variance;
            count += say;
        }
        for (int i = 0; i < unknown_count; ++i) equations.damp(i, std::pow(20 * leeway.cutoff, -2));
        equations.damp(bias, std::pow(leeway.bias, -2));
        equations.damp(shared, 1);
        solved = equations.solve().value_or(solved);
        scatter = std::max(1.0, squares / std::max(1.0, count - 2));
        for (std::size_t i = 0; i < offsets.size(); ++i)
            misfits[i] = offsets[i].beyond - rows[i].dot(solved.x);
    }
    // A piece that is too large all round must not pass for a biased one.
    for (double& misfit : misfits) misfit += solved.x[bias];

    const bool slides = std::ranges::all_of(
        rows, [](const Equations::Row& row) { return std::abs(row[shift_x]) < 0.05; });
    const double variance = solved.variance[shift_y] + (slides ? 0 : solved.variance[shift_x]);
    return {.move = frame * move_for(solved.x, radius, leeway.freedom) * into_frame,
            .misfits = std::move(misfits),
            .doubt = std::sqrt(scatter * variance),
            .turn_doubt = std::sqrt(scatter * solved.variance[turn]) / radius};
}

}  // namespace reticle::vision::piece
