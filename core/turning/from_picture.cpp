// Finds the axis of a traced silhouette, which may lie any way round.
#include <opencv2/core/mat.hpp>

#include "core/base/refusal.hpp"
#include "core/geometry/region.hpp"
#include "core/geometry/simplify.hpp"
#include "core/turning/sources.hpp"

namespace reticle::turning {
namespace {

Vec2 centroid_of(const Contours& region) {
    Vec2 moment;
    for (const Contour& contour : region) {
        for (std::size_t i = 0; i < contour.sides(); ++i)
            moment = moment + (contour.points[i] + contour.end_of(i)) *
                                  cross(contour.points[i], contour.end_of(i));
    }
    return moment / (6 * area_of(region));
}

/// How far a shape that is centred on the origin is from its own mirror image.
class Mirror {
public:
    Mirror(const Contours& shape, double pixel) : shape_(simplified(shape, pixel / 4)) {
        double around = 0;
        for (const Contour& contour : shape_) around += length_of(contour);
        points_ = points_along(shape_, around / 240);
    }

    /// The root mean square, for an axis at that angle.
    double misfit(double angle) const {
        const Affine flip = Affine::turning(2 * angle) * Affine::scaling({1, -1});
        double sum = 0;
        for (const EdgePoint& point : points_) {
            const Vec2 image = flip(point.at);
            double nearest = infinity;
            for (const Contour& contour : shape_) {
                for (std::size_t i = 0; i < contour.sides(); ++i)
                    nearest = std::min(
                        nearest, distance_to_segment(image, contour.points[i], contour.end_of(i)));
            }
            sum += nearest * nearest;
        }
        return std::sqrt(sum / static_cast<double>(points_.size()));
    }

    /// The best of `count` angles across `width` radians round `angle`, and then ever more closely.
    double best_near(double angle, double width, int count) const {
        while (width > 1e-5) {
            const double middle = angle;
            double least = infinity;
            for (int i = -count / 2; i <= count / 2; ++i) {
                const double tried = middle + width * i / count;
                if (const double off = misfit(tried); off < least) {
                    least = off;
                    angle = tried;
                }
            }
            width *= 2.0 / count;
            count = 6;
        }
        return angle;
    }

private:
    Contours shape_;
    std::vector<EdgePoint> points_;
};

/// Sides that are level or upright to within the tracing's error are made exactly so.
Contours squared_up(const Contours& region, double pixel) {
    Contours tidy = simplified(region, pixel / 2);
    for (Contour& contour : tidy) {
        for (std::size_t i = 0; i < contour.sides(); ++i) {
            Vec2& from = contour.points[i];
            Vec2& to = contour.points[(i + 1) % contour.points.size()];
            const Vec2 size{std::abs(to.x - from.x), std::abs(to.y - from.y)};
            if (size.y < pixel && size.x > 12 * pixel) from.y = to.y = (from.y + to.y) / 2;
            if (size.x < pixel && size.y > 6 * pixel) from.x = to.x = (from.x + to.x) / 2;
        }
        for (Vec2& point : contour.points) point.y = point.y < pixel ? 0 : point.y;
    }
    return united(tidy);
}

/// Without specks and highlights. A section through a tube is in two pieces.
Contours silhouette_of(const artwork::Artwork& traced, bool is_photograph) {
    Contours shape = filled(traced.whole.area);
    if (shape.empty()) throw Refusal(tr("There is no part to be seen in the picture."));
    const double largest = area_of(shape.front());
    std::erase_if(shape, [&](const Contour& piece) { return area_of(piece) < largest / 2; });
    if (is_photograph) shape.resize(1);
    return shape;
}

}  // namespace

Section section_of_picture(const artwork::Artwork& traced, bool is_photograph) {
    const double pixel = traced.picture_covers.size().x / traced.picture->cols;
    Contours shape = silhouette_of(traced, is_photograph);
    const Box2 box = bounds_of(shape);
    if (is_photograph && !(traced.picture_covers.grown(-pixel).contains(box.min) &&
                           traced.picture_covers.grown(-pixel).contains(box.max)))
        throw Refusal(
            tr("The part runs off the picture. Lay it wholly in view, on a plain ground."));
    shape = mapped(shape, Affine::shifting(-centroid_of(shape)));

    const Mirror mirror(shape, pixel);
    const double tolerance = 0.6 * pixel + 0.002 * length(box.size());
    const auto along = [&](double angle) {
        return bounds_of(mapped(shape, Affine::turning(-angle))).size().x;
    };
    double angle = mirror.best_near(0, pi, 120);
    // A plain roller has two axes of symmetry, and is most likely longer than it is thick.
    const double across = mirror.best_near(angle + pi / 2, 0.05, 6);
    if (mirror.misfit(across) < tolerance && along(across) > along(angle)) angle = across;
    const bool is_whole = mirror.misfit(angle) < tolerance;
    const bool is_level = is_whole && std::abs(std::sin(angle)) < 0.01;

    Section section{.warnings = traced.warnings};
    const std::optional<double> side =
        is_photograph ? std::nullopt : straight_side(shape, 1.5 * pixel);
    if (side && !is_level && (!is_whole || box.size().x > box.size().y)) {
        section.warnings.push_back(
            tr("The picture is taken as half of the part, with its straight side as the axis."));
        section.region = squared_up(enclosed_with_axis(about_axis(shape, *side)), pixel);
        return section;
    }
    if (!is_whole) {
        throw Refusal(
            tr("The shape in the picture is not the same on both sides of any line, so it has no "
               "axis. "
               "Look straight down on the part, with no shadow beside it."));
    }
    shape = mapped(shape, Affine::turning(std::cos(angle) < 0 ? pi - angle : -angle));
    const Contours both = united(shape, mapped(shape, Affine::scaling({1, -1})));
    section.region = squared_up(enclosed_with_axis(both), pixel);
    if (is_photograph || !is_level) section.region = facing_front(section.region);
    return section;
}

}  // namespace reticle::turning
