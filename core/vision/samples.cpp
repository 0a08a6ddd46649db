#include "core/vision/samples.hpp"

namespace reticle::vision {
namespace {

/// The mean of the block of pixels that has this top-left one.
Sample block_at(const InkPicture& picture, int x, int y, int side) {
    int sum = 0;
    for (int row = y; row < y + side; ++row) {
        for (int column = x; column < x + side; ++column) sum += picture.grey(row, column);
    }
    const double grey = static_cast<double>(sum) / (side * side);
    return {Vec2{1.0 * x, 1.0 * y} + Vec2::all((side - 1) / 2.0),
            picture.ink == Ink::light ? grey : 255 - grey};
}

}  // namespace

std::vector<Sample> samples_near(const InkPicture& picture, const MarkModel& model, int side) {
    const Outline& outline = model.outline;
    const double reach = 2.5 + 3 * model.blur;
    const Box2 box = outline.grown(reach).bounds();
    const Vec2 first = picture.bounds().clamp(box.min);
    const Vec2 last = picture.bounds().clamp(box.max) - Vec2::all(side - 1);

    std::vector<Sample> samples;
    for (auto y = static_cast<int>(first.y); y <= last.y; y += side) {
        for (auto x = static_cast<int>(first.x); x <= last.x; x += side) {
            const Vec2 middle = Vec2{1.0 * x, 1.0 * y} + Vec2::all((side - 1) / 2.0);
            const double outside = outline.distance(outline.to_own(middle));
            const double from_edge =
                std::min(std::abs(outside), std::abs(outside + model.stroke.value_or(0)));
            if (from_edge < reach) {
                samples.push_back(block_at(picture, x, y, side));
            } else {
                x += side * static_cast<int>((from_edge - reach) / (1.3 * side));  // none so near
            }
        }
    }
    return samples;
}

// By the golden ratio, since a whole stride could fall in step with the rows and skip a column.
std::vector<Sample> thinned(const std::vector<Sample>& samples, std::size_t most) {
    const double share = static_cast<double>(most) / static_cast<double>(samples.size());
    std::vector<Sample> kept;
    double phase = 0;
    for (const Sample& sample : samples) {
        if (phase < share) kept.push_back(sample);
        phase += std::numbers::phi - 1;
        if (phase >= 1) phase -= 1;
    }
    return kept;
}

}  // namespace reticle::vision
