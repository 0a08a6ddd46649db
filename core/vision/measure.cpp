#include "core/vision/measure.hpp"

#include "core/vision/layers.hpp"
#include "core/vision/verdict.hpp"

namespace reticle::vision {
namespace {

constexpr double plain_size = 60;  // from here up, the rim alone shows a wrong shape

bool is_within(const InkPicture& picture, const Outline& outline, double margin) {
    const Box2 box = outline.bounds().grown(margin);
    return picture.bounds().contains(box.min) && picture.bounds().contains(box.max);
}

std::optional<Evidence> examine(const InkPicture& picture, const Rim& sketch) {
    const std::optional<Rim> rim = trace_rim(picture, sketch.outline, sketch.blur);
    if (!rim) return std::nullopt;

    const std::optional<double> stroke = stroke_inside(picture, *rim);
    std::optional<Rim> inner_rim;
    if (stroke && rim->outline.half - *stroke > 2 + 2 * rim->blur) {
        inner_rim = trace_rim(picture.inverted(), rim->outline.grown(-*stroke), rim->blur);
        if (!inner_rim) return std::nullopt;
    }
    const std::optional<MarkFit> fit = fit_mark(picture, *rim, stroke);
    if (!fit) return std::nullopt;
    Evidence seen{picture.ink, *rim, inner_rim, *fit, faintest_part(picture, fit->model)};
    if (rim->outline.size() < plain_size) seen.departures = departures_from(picture, *fit);
    return seen;
}

/// The fit is the finer while the light is as smooth as its model. A patch of glare spoils and
/// drags it, but leaves the rim where it was.
Vec2 best_centre(const Rim& rim, const MarkFit& fit) {
    const bool spoiled = fit.misfit > fit.grain + 0.025 * rim.contrast;
    const double apart = length(fit.model.outline.centre - rim.outline.centre);
    const bool dragged = apart > 0.08 + 4 * rim.wave_error(rim.scatter());
    return spoiled && dragged ? rim.outline.centre : fit.model.outline.centre;
}

/// Blur draws a curved edge inwards.
Outline unblurred(const MarkModel& model) {
    if (model.outline.shape != MarkShape::circle) return model.outline;
    return model.outline.grown(model.blur * model.blur / model.outline.size());
}

/// A stroke that blur has swallowed may be thinner and darker than it seems.
double size_doubt(const MarkModel& model) {
    if (!model.stroke || *model.stroke > 3.5 * model.blur) return 0;
    return std::min(*model.stroke / 2, 0.8 * model.blur * model.blur) / model.outline.size();
}

}  // namespace

std::optional<Measured> measure(const InkPicture& picture, const Rim& sketch, double most_aspect) {
    if (!is_within(picture, sketch.outline, 0)) return std::nullopt;
    const bool hemmed_in = is_chequer(picture, sketch) || is_hole(picture, sketch);
    if (hemmed_in && !is_on_patch(picture, sketch)) return std::nullopt;
    const std::optional<Evidence> seen = examine(picture, sketch);
    if (!seen) return std::nullopt;
    const double fault = worst_fault(*seen, most_aspect);
    if (!(fault <= 1)) return std::nullopt;  // written so that NaN is refused too

    const MarkModel& model = seen->fit.model;
    Outline outline = unblurred(model);
    outline.centre = best_centre(seen->rim, seen->fit);
    // Some ground must show beyond the edge, or the frame may have cut it.
    if (!is_within(picture, outline, std::min(model.blur, 1.0))) return std::nullopt;
    return Measured{.outline = outline,
                    .ink = picture.ink,
                    .hollow = model.stroke ? 1 - *model.stroke / outline.half : 0,
                    .size_doubt = size_doubt(model),
                    .fault = fault};
}

}  // namespace reticle::vision
