#include "core/vision/piece/shape_fit.hpp"

namespace reticle::vision::piece {
namespace {

/// Runs of stations that agree and show about the same wall. A long stretch tells a thin wall or
/// shadow from the edge where a single station is too noisy to.
std::vector<Stretch> stretches_of(std::span<const Station> stations,
                                  std::span<const CheckedStation> checked, const Gauge& gauge) {
    const std::size_t longest = std::clamp<std::size_t>(stations.size() / 8, 1, 4);
    const auto belongs = [&](std::size_t first, std::size_t i) {
        const double widening = gauge.walls().width_at(stations[i].middle) -
                                gauge.walls().width_at(stations[first].middle);
        return i < first + longest && checked[i].agrees &&
               stations[i].contour == stations[first].contour &&
               dot(stations[i].middle.outward, stations[first].middle.outward) > 0.95 &&
               std::abs(widening) < 0.5 * gauge.pixel() &&
               std::abs(*checked[i].misfit - *checked[first].misfit) < 0.7 * gauge.pixel();
    };
    std::vector<Stretch> stretches;
    for (std::size_t first = 0, end = 1; first < stations.size(); first = end++) {
        if (!checked[first].agrees) continue;
        while (end < stations.size() && belongs(first, end)) ++end;
        stretches.push_back(stations.subspan(first, end - first));
    }
    return stretches;
}

Offset offset_of(Stretch stretch, const Reading& reading, const Gauge& gauge) {
    EdgePoint mean;
    for (const Station& station : stretch) {
        mean.at = mean.at + station.middle.at / static_cast<double>(stretch.size());
        mean.outward = mean.outward + station.middle.outward;
    }
    return {{mean.at, unit(mean.outward)},
            reading.beyond,
            std::hypot(reading.doubt, 0.05 * gauge.pixel()),
            reading.by_gamma};
}

/// Reads each station alone, moves them all onto the edges, and notes which agree.
ShapeFit first_fit(std::vector<Station>& stations, const Affine& placement, const Gauge& gauge,
                   const Leeway& leeway, double within) {
    std::vector<Offset> offsets;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < stations.size(); ++i) {
        const Stretch alone(&stations[i], 1);
        const auto reading = gauge.read(alone, within);
        if (!reading) continue;
        offsets.push_back(offset_of(alone, *reading, gauge));
        owners.push_back(i);
    }
    const Adjustment adjusted = adjust(placement, offsets, leeway);
    ShapeFit fit{.placement = adjusted.move * placement};
    fit.stations.reserve(stations.size());
    double whole = 0;
    for (Station& station : stations) {
        station = mapped(station, adjusted.move);
        fit.stations.push_back({station});
        whole += station.length;
    }
    for (std::size_t i = 0; i < owners.size(); ++i) {
        CheckedStation& checked = fit.stations[owners[i]];
        checked.misfit = adjusted.misfits[i];
        checked.agrees = std::abs(adjusted.misfits[i]) < leeway.cutoff + offsets[i].doubt;
        if (checked.agrees) fit.share_seen += checked.station.length / whole;
    }
    return fit;
}

}  // namespace

ShapeFit fit_shape(const Shot& shot, const Contours& shape, const Affine& placement,
                   Freedom freedom, double pixel) {
    const double tolerance = tolerance_for(pixel);
    const double within = tolerance + 1.3 * pixel;
    std::vector<Station> stations = stations_on(mapped(shape, placement), pixel);
    Gauge gauge(shot, stations, within);
    ShapeFit fit =
        first_fit(stations, placement, gauge, {freedom, tolerance, gauge.bias()}, within);

    const std::vector<Stretch> stretches = stretches_of(stations, fit.stations, gauge);
    gauge.tune(stretches);
    std::vector<Offset> offsets;
    for (const Stretch stretch : stretches) {
        if (const auto reading = gauge.read(stretch, tolerance + 0.6 * pixel))
            offsets.push_back(offset_of(stretch, *reading, gauge));
    }
    if (offsets.size() < 3 || 2 * offsets.size() < stretches.size()) fit.share_seen = 0;
    const Adjustment adjusted =
        adjust(fit.placement, offsets, {freedom, 0.4 * pixel, gauge.bias()});
    fit.placement = adjusted.move * fit.placement;
    // What is wrong on one side only, or more at one end, does not average away.
    fit.doubt = std::hypot(adjusted.doubt, 0.7 * gauge.bias());
    fit.turn_doubt = adjusted.turn_doubt;

    double squares = 0;
    double weights = 1e-9;
    for (std::size_t i = 0; i < offsets.size(); ++i) {
        const double weight = 1 / std::pow(std::max(offsets[i].doubt, 0.2 * pixel), 2);
        squares += weight * adjusted.misfits[i] * adjusted.misfits[i];
        weights += weight;
    }
    fit.residual = std::sqrt(squares / weights);
    return fit;
}

SeenPiece piece_of(const ShapeFit& fit, const Contours& shape) {
    const Affine rigid =
        Affine::shifting(fit.placement.shift) * Affine::turning(heading(fit.placement.x_axis));
    return {.placement = rigid,
            .edges = mapped(shape, rigid.inverse() * fit.placement),
            .residual = fit.residual,
            .doubt = fit.doubt,
            .turn_doubt = fit.turn_doubt,
            .share_seen = fit.share_seen};
}

}  // namespace reticle::vision::piece
