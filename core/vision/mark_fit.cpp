#include "core/vision/mark_fit.hpp"

#include "core/vision/least_squares.hpp"
#include "core/vision/samples.hpp"

namespace reticle::vision {
namespace {

constexpr int most_rounds = 10;
constexpr std::size_t most_samples =
    4000;                               // only a large mark has more, and it has accuracy to spare
constexpr double rounding_noise = 0.3;  // of whole grey levels

/// The levels enter the model linearly, so one solution finds them from nothing.
std::optional<MarkModel> with_levels(const MarkModel& model, const std::vector<Sample>& samples) {
    constexpr int first_level = MarkModel::ground_part;
    LeastSquares<6> equations;
    for (std::size_t i = 0; i < samples.size(); i += 1 + samples.size() / 600) {
        const MarkModel::Change response = model.predict(samples[i].pixel).response;
        equations.add(cv::Vec6d(&response[first_level]), samples[i].level, 1);
    }
    const auto levels = equations.solve();
    if (!levels) return std::nullopt;
    MarkModel::Change change;
    std::ranges::copy(levels->x.val, &change[first_level]);
    return model.changed(change);
}

struct Scatter {
    double misfit = 0;
    double grain = 0;
    double noise = 0;
};

/// JPEG removes fine noise and leaves the coarse, which is the kind that moves an edge; so noise
/// is judged by the sums of neighbours. But a miss much smoother than JPEG makes it is not noise:
/// it is a wrong shape or glare, and must not excuse itself.
Scatter scatter_about(const MarkModel& model, const std::vector<Sample>& samples) {
    const auto miss = [&](std::size_t i) {
        return samples[i].level - model.predict(samples[i].pixel).level;
    };
    std::vector<double> sums;
    std::vector<double> differences;
    for (std::size_t i = 1; i < samples.size(); i += 1 + samples.size() / 300) {
        const double here = miss(i);
        const double before = miss(i - 1);
        sums.push_back(std::abs(here + before));
        differences.push_back(std::abs(here - before));
    }
    // Two thirds of normal noise lie within one standard deviation.
    const auto sigma = [](const std::vector<double>& pairs) {
        return std::max(rounding_noise, quantile(pairs, 0.68) / std::numbers::sqrt2);
    };
    const double coarse = sigma(sums);
    const double fine = sigma(differences);
    const double misfit = std::hypot(coarse, fine) / std::numbers::sqrt2;
    const double clumping = std::clamp(coarse / fine, 1.0, 2.0);
    return {misfit, fine, std::min(misfit, 2.5 * fine) * clumping};
}

/// One robust Gauss-Newton step.
std::optional<MarkFit> improved(const MarkModel& model, const std::vector<Sample>& samples,
                                const Scatter& scatter, double contrast) {
    const auto [misfit, grain, noise] = scatter;
    // Print near by must lose its say, but not an edge that the lens has bent a little.
    const double flat_cutoff = 4.5 * misfit + 0.04 * contrast;
    const double bend = 0.5 + 0.01 * model.outline.size();

    LeastSquares<14> equations;
    for (const Sample& sample : samples) {
        const MarkModel::Prediction expected = model.predict(sample.pixel);
        const double miss = sample.level - expected.level;
        const double weight = robust_weight(miss, flat_cutoff + bend * expected.slope);
        if (weight > 0) equations.add(expected.response, miss, weight);
    }
    if (model.outline.shape == MarkShape::circle) equations.damp(MarkModel::turn_part, 1e15);
    // A thin black stroke and a wider grey one blur alike: let neither run away.
    equations.damp(MarkModel::stroke_part, 10 * misfit * misfit);
    equations.damp(MarkModel::blur_part, 10 * misfit * misfit);
    const auto step = equations.solve();
    if (!step) return std::nullopt;

    const double leap =
        std::max(std::abs(step->x[MarkModel::blur_part]) / model.blur,
                 std::abs(step->x[MarkModel::stroke_part]) / model.stroke.value_or(1));
    return MarkFit{model.changed(step->x * (0.3 / std::max(leap, 0.3))), misfit, grain, noise,
                   noise * std::sqrt((step->variance[0] + step->variance[1]) / 2)};
}

bool settled(const MarkFit& fit, const MarkModel& before) {
    const Outline& now = fit.model.outline;
    return length(now.centre - before.outline.centre) < 0.005 + fit.centre_error / 3 &&
           std::abs(now.half - before.outline.half) < 0.05;
}

}  // namespace

std::optional<MarkFit> fit_mark(const InkPicture& picture, const Rim& rim,
                                std::optional<double> stroke) {
    const MarkModel rough{.outline = rim.outline, .blur = rim.blur, .stroke = stroke};
    // Blocks no wider than the blur lose nothing, and save a large mark most of its time.
    const int side = rim.outline.size() < 60 ? 1 : static_cast<int>(rim.blur / 1.3) + 1;
    const std::vector<Sample> samples = samples_near(picture, rough, side);
    const std::vector<Sample> fitted = thinned(samples, most_samples);

    std::optional<MarkModel> model = with_levels(rough, samples);
    if (!model) return std::nullopt;
    std::optional<MarkFit> fit;
    for (int round = 0; round < most_rounds; ++round) {
        fit = improved(*model, fitted, scatter_about(*model, samples), rim.contrast);
        if (!fit || (round > 0 && settled(*fit, *model))) break;
        model = fit->model;
    }
    if (fit) fit->noise *= side;  // a block averages it down
    return fit;
}

}  // namespace reticle::vision
