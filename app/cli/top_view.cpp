#include "app/cli/top_view.hpp"

#include <utility>

#include <fmt/core.h>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "core/gcode/arc.hpp"

namespace reticle::cli {
namespace {

constexpr double longest_side_px = 1280;
constexpr double shortest_side_px = 240;
constexpr double margin_px = 64;
constexpr int fraction_bits = 4;  ///< OpenCV draws between pixels in fixed point

// Blue, green, red.
const cv::Scalar paper(252, 251, 250);
const cv::Scalar grid(236, 233, 230);
const cv::Scalar axis(170, 165, 160);
const cv::Scalar label(110, 104, 100);
const cv::Scalar rapid(205, 200, 196);
const cv::Scalar shallow(250, 190, 100);
const cv::Scalar deep(140, 60, 10);
const cv::Scalar ink(30, 28, 26);

/// 1, 2 or 5 times a power of ten.
double round_step_above(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
        if (power * factor >= least) return power * factor;
    }
    return power * 10;
}

/// A picture that is drawn on in program millimetres.
class Canvas {
public:
    explicit Canvas(const Box2& subject)
        : px_per_mm_(longest_side_px / std::max({subject.size().x, subject.size().y, 1.0})) {
        const Vec2 size_px = highest(subject.size() * px_per_mm_, Vec2::all(shortest_side_px)) +
                             Vec2::all(2 * margin_px);
        const Vec2 half = size_px / px_per_mm_ / 2;
        shown_ = {subject.centre() - half, subject.centre() + half};
        image_ = cv::Mat(cvRound(size_px.y), cvRound(size_px.x), CV_8UC3, paper);
    }

    double mm_per_px() const { return 1 / px_per_mm_; }

    void line(Vec2 from, Vec2 to, const cv::Scalar& colour) {
        cv::line(image_, fine(from), fine(to), colour, 1, cv::LINE_AA, fraction_bits);
    }

    void mark(const Mark& mark) {
        const double half = std::max(mark.size / 2, 2 * mm_per_px());
        if (mark.shape == MarkShape::circle) {
            const int radius = cvRound(half * px_per_mm_ * (1 << fraction_bits));
            cv::circle(image_, fine(mark.centre), radius, ink, cv::FILLED, cv::LINE_AA,
                       fraction_bits);
        } else {
            cv::rectangle(image_, fine(mark.centre - Vec2::all(half)),
                          fine(mark.centre + Vec2::all(half)), ink, cv::FILLED, cv::LINE_AA,
                          fraction_bits);
        }
    }

    void fill(const Patch& patch, int place_in_legend) {
        const cv::Scalar colour(patch.rgb & 0xFFU, patch.rgb >> 8U & 0xFFU, patch.rgb >> 16U);
        std::vector<std::vector<cv::Point>> polygons;
        for (const Contour& contour : patch.area) {
            polygons.emplace_back(contour.points.size());
            std::ranges::transform(contour.points, polygons.back().begin(),
                                   [this](Vec2 point) { return fine(point); });
        }
        cv::fillPoly(image_, polygons, colour, cv::LINE_AA, fraction_bits);
        const cv::Point corner(70 + 260 * (place_in_legend % 5), 8 + 18 * (place_in_legend / 5));
        cv::rectangle(image_, corner, corner + cv::Point(12, 12), colour, cv::FILLED);
        cv::putText(image_, patch.legend, corner + cv::Point(18, 11), cv::FONT_HERSHEY_SIMPLEX,
                    0.42, ink, 1, cv::LINE_AA);
    }

    void draw_grid(const gcode::Program& program) {
        const double step = round_step_above(80 * mm_per_px());
        const Vec2 low = shown_.min;
        const Vec2 high = shown_.max;
        for (int i = cvCeil(low.x / step); i * step < high.x; ++i) {
            line({i * step, low.y}, {i * step, high.y}, i == 0 ? axis : grid);
            text({i * step, low.y},
                 fmt::format("{}{:g}", program.is_turning ? 'Z' : 'X', i * step));
        }
        // The lowest row of the picture belongs to the X labels.
        for (int i = cvCeil((low.y + 20 * mm_per_px()) / step); i * step < high.y; ++i) {
            line({low.x, i * step}, {high.x, i * step}, i == 0 ? axis : grid);
            text({low.x, i * step},
                 fmt::format("{}{:g}", program.is_turning ? 'X' : 'Y', i * step));
        }
    }

    std::string png() const {
        std::vector<uchar> bytes;
        cv::imencode(".png", image_, bytes);
        return {bytes.begin(), bytes.end()};
    }

private:
    cv::Point2d pixel(Vec2 point) const {
        return cv::Point2d(point.x - shown_.min.x, shown_.max.y - point.y) * px_per_mm_;
    }
    cv::Point fine(Vec2 point) const { return pixel(point) * (1 << fraction_bits); }

    void text(Vec2 corner, const std::string& words) {
        cv::putText(image_, words, pixel(corner) + cv::Point2d(4, -6), cv::FONT_HERSHEY_SIMPLEX,
                    0.42, label, 1, cv::LINE_AA);
    }

    double px_per_mm_;
    Box2 shown_;
    cv::Mat image_;
};

/// A lathe is seen with Z to the right and X up.
Vec2 seen(const gcode::Program& program, Vec3 point) {
    return program.is_turning ? Vec2{point.z, point.x} : point.xy();
}

Box2 subject_of(const gcode::Program& program, const Box3& bounds) {
    Box2 subject{seen(program, bounds.min), seen(program, bounds.max)};
    for (const Mark& mark : program.marks) {
        subject.add(mark.centre - Vec2::all(mark.size / 2));
        subject.add(mark.centre + Vec2::all(mark.size / 2));
    }
    return subject.empty() ? Box2{{}, {}} : subject;
}

/// Draws the rapids or the cuts, each piece in `colour(z)`.
template <class Colour>
void draw_moves(Canvas& canvas, const gcode::Program& program, bool rapids, Colour colour) {
    std::vector<Vec3> points;
    bool start_is_known = false;
    gcode::for_each_move(program, [&](Vec3 from, const gcode::Move& move) {
        if (!std::exchange(start_is_known, start_is_known || move.known.x)) return;
        if ((move.motion == gcode::Motion::rapid) != rapids) return;
        gcode::trace_move(from, move, canvas.mm_per_px() / 8, points);
        for (std::size_t i = 1; i < points.size(); ++i) {
            canvas.line(seen(program, points[i - 1]), seen(program, points[i]),
                        colour(points[i].z));
        }
    });
}

}  // namespace

std::string top_view_png(const gcode::Program& program, const Box3& bounds) {
    Canvas canvas(subject_of(program, bounds));
    canvas.draw_grid(program);
    draw_moves(canvas, program, true, [](double) { return rapid; });

    // Z0 is the top of the stock, unless all the cutting is above it.
    const double top = bounds.min.z < 0 ? std::min(0.0, bounds.max.z) : bounds.max.z;
    draw_moves(canvas, program, false, [&](double z) {
        const double range = top - bounds.min.z;
        const double depth = range > 0 ? std::clamp((top - z) / range, 0.0, 1.0) : 1;
        return shallow * (1 - depth) + deep * depth;
    });
    for (const Mark& mark : program.marks) canvas.mark(mark);
    return canvas.png();
}

std::string top_view_png(const gcode::Program& program, const Box3& bounds,
                         const std::vector<Patch>& patches) {
    Box2 subject = bounds.empty() && !patches.empty() ? Box2{} : subject_of(program, bounds);
    for (const Patch& patch : patches) {
        for (const Contour& contour : patch.area) {
            for (const Vec2 point : contour.points) subject.add(point);
        }
    }
    // Wide enough for the legend.
    subject.add({subject.min.x + subject.size().y, subject.min.y});
    Canvas canvas(subject);
    canvas.draw_grid(program);
    int place = 0;
    for (const Patch& patch : patches) canvas.fill(patch, place++);
    draw_moves(canvas, program, false, [](double) { return label; });
    for (const Mark& mark : program.marks) canvas.mark(mark);
    return canvas.png();
}

}  // namespace reticle::cli
