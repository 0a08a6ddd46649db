// From pixels to marks: blobs propose, the rim locates, the fit measures, the verdict decides.
#include "core/vision/marks.hpp"

#include "core/vision/blobs.hpp"
#include "core/vision/measure.hpp"

namespace reticle::vision {
namespace {

constexpr double size_tolerance = 0.2;
constexpr double least_any_size = 11;      // so that a mark of 12 px is never lost to rounding
constexpr double most_working_size = 500;  // a larger mark is measured in a halved picture

struct Wanted {
    std::optional<MarkShape> shape;
    double least_px = 0;
    double most_px = 0;
    double most_aspect = usual_most_aspect;

    bool has_size(double size_px, double slack = 0) const {
        return size_px >= least_px - slack && size_px <= most_px + slack;
    }

    /// A mark that is asked for by name must surely be large enough.
    bool takes(const Measured& mark) const {
        const double size = mark.outline.size();
        return has_size(size) && (!shape || has_size(size * (1 - mark.size_doubt)));
    }
};

bool coincide(const Outline& a, const Outline& b, double within) {
    return a.shape == b.shape && length(a.centre - b.centre) + std::abs(a.half - b.half) < within;
}

int working_level(const Pyramid& pyramid, double size_px) {
    const auto level = static_cast<int>(std::ceil(std::log2(size_px / most_working_size)));
    return std::clamp(level, 0, pyramid.levels() - 1);
}

/// Remembers what has been looked at, since most things are proposed several times.
class Visited {
public:
    bool contains(const Blob& blob, double within) const {
        return std::ranges::any_of(blobs_, [&](const Blob& old) {
            return old.ink == blob.ink && coincide(old.outline, blob.outline, within);
        });
    }
    void add(const Blob& blob) { blobs_.push_back(blob); }

private:
    std::vector<Blob> blobs_;
};

std::vector<Measured> measure_all(const Pyramid& pyramid, const Wanted& wanted) {
    std::vector<Measured> marks;
    Visited visited;
    for (const Blob& blob : find_blobs(pyramid, wanted.least_px, wanted.most_px)) {
        if (wanted.shape && blob.outline.shape != wanted.shape) continue;
        if (visited.contains(blob, 1 + 0.02 * blob.outline.size())) continue;
        const int level = working_level(pyramid, blob.outline.size());
        const InkPicture picture{pyramid[level], blob.ink};
        const std::optional<Rim> sketch = sketch_rim(picture, blob.outline.halved(level));
        if (!sketch) continue;

        const Blob located{sketch->outline.halved(-level), blob.ink};
        const double size = located.outline.size();
        if (!wanted.has_size(size, std::ldexp(1 + 2 * sketch->blur, level))) continue;
        if (visited.contains(located, 0.5 + 0.005 * size)) continue;
        visited.add(located);

        if (std::optional<Measured> mark = measure(picture, *sketch, wanted.most_aspect)) {
            mark->outline = mark->outline.halved(-level);
            if (wanted.takes(*mark)) marks.push_back(*mark);
        }
    }
    return marks;
}

SeenMark as_seen(const Measured& mark) {
    const Outline& outline = mark.outline;
    const double turn = -degrees(heading(outline.axis));  // a picture's y runs down
    return {.centre_px = outline.centre,
            .shape = outline.shape,
            .size_px = outline.size(),
            .angle = outline.shape == MarkShape::square ? std::remainder(turn, 90) : 0,
            .score = 1 - mark.fault * mark.fault / 2,
            .aspect = outline.aspect()};
}

/// Best first, and each physical mark once.
std::vector<SeenMark> ranked(std::vector<SeenMark> marks) {
    std::ranges::sort(marks, std::greater{}, &SeenMark::score);
    std::vector<SeenMark> distinct;
    for (const SeenMark& mark : marks) {
        const auto same = [&](const SeenMark& better) {
            return length(better.centre_px - mark.centre_px) < mark.size_px / 4 &&
                   std::abs(better.size_px - mark.size_px) < mark.size_px / 5;
        };
        if (std::ranges::none_of(distinct, same)) distinct.push_back(mark);
    }
    return distinct;
}

bool is_inside_of(const Measured& inner, const Measured& outer) {
    const Outline hollow = outer.outline.grown((outer.hollow - 1) * outer.outline.half);
    return inner.ink != outer.ink && coincide(inner.outline, hollow, 1.5 + 0.1 * hollow.half);
}

std::vector<SeenMark> search(const cv::Mat& picture, const Wanted& wanted) {
    const std::vector<Measured> measured = measure_all(Pyramid(picture), wanted);
    std::vector<SeenMark> marks;
    for (const Measured& mark : measured) {
        // is_hole() cannot see across the very thickest strokes, or through crowded print.
        const auto holds_it = [&](const Measured& other) { return is_inside_of(mark, other); };
        if (std::ranges::none_of(measured, holds_it)) marks.push_back(as_seen(mark));
    }
    return marks;
}

}  // namespace

std::vector<SeenMark> find_marks(const cv::Mat& picture, MarkShape shape, double size_px,
                                 double most_aspect) {
    if (!(size_px > 0)) return {};
    const double leeway = size_tolerance * size_px;
    std::vector<SeenMark> marks =
        search(picture, {shape, size_px - leeway, size_px + leeway, most_aspect});
    for (SeenMark& mark : marks) mark.score *= 1 - 2 * std::abs(mark.size_px / size_px - 1);
    return ranked(marks);
}

std::vector<SeenMark> find_any_marks(const cv::Mat& picture) {
    return ranked(search(picture, {.least_px = least_any_size, .most_px = infinity}));
}

}  // namespace reticle::vision
