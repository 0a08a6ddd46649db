// Decides which views and which terms of distortion to believe, and whether that is enough.
#include "core/base/refusal.hpp"
#include "core/vision/least_squares.hpp"
#include "core/vision/lens/bundle.hpp"
#include "core/vision/lens/pose.hpp"

namespace reticle::vision {
namespace {

constexpr std::size_t least_views = 4;
constexpr double least_tilt_between = radians(10);
constexpr double most_focal_doubt = 0.01;

constexpr unsigned k1 = 1, k2 = 2, tangential = 4 | 8, k3 = 16, k4 = 32, k5 = 64;
constexpr Terms usual_terms = k1 | k2 | tangential | k3;

/// A view that is given twice would pass for twice the evidence.
std::vector<std::size_t> distinct(const std::vector<BoardView>& views, const Board& board) {
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < views.size(); ++i) {
        if (views[i].width != views[0].width || views[i].height != views[0].height ||
            std::ssize(views[i].points) != std::ptrdiff_t{board.columns} * board.rows) {
            throw Refusal(tr("The views are not all of one board and one camera."));
        }
        const auto same = [&](std::size_t other) {
            return std::ranges::equal(views[i].points, views[other].points,
                                      [](Vec2 a, Vec2 b) { return length(a - b) < 1; });
        };
        if (std::ranges::none_of(chosen, same)) chosen.push_back(i);
    }
    return chosen;
}

void require_enough(std::size_t views) {
    if (views >= least_views) return;
    throw Refusal(tr("Too few different views of the board: {}. It takes {}, and 12 are better.",
                     views, least_views));
}

/// One at a time, since a bad view makes the good ones miss too.
Bundle without_outliers(Bundle bundle, std::vector<std::size_t>& outliers) {
    constexpr double harmless_px = 0.2;
    constexpr double times_usual = 3;
    for (;;) {
        bundle = adjusted(std::move(bundle), usual_terms);
        const double usual = std::sqrt(median_of(bundle.shots, &BoardShot::squared_miss));
        const auto worst = std::ranges::max_element(bundle.shots, {}, &BoardShot::squared_miss);
        if (std::sqrt(worst->squared_miss) <= std::max(harmless_px, times_usual * usual))
            return bundle;
        outliers.insert(std::ranges::upper_bound(outliers, worst->view), worst->view);
        bundle.shots.erase(worst);
        require_enough(bundle.shots.size());
    }
}

/// Boards that are all parallel look the same through a longer lens from further off.
void require_tilts(const Bundle& bundle) {
    double least_cosine = 1;
    const auto normal = [](const BoardShot& shot) {
        return cv::Affine3d(shot.turn).rotation().col(2);
    };
    for (const BoardShot& a : bundle.shots) {
        for (const BoardShot& b : bundle.shots)
            least_cosine = std::min(least_cosine, std::abs(normal(a).dot(normal(b))));
    }
    if (least_cosine < std::cos(least_tilt_between) && bundle.focal_doubt < most_focal_doubt)
        return;
    throw Refusal(
        tr("The views are too alike to give the focal length. Bring the board close, and tilt it "
           "different ways."));
}

double corner_distance(const Lens& lens) {
    return length(highest(lens.centre, Vec2{lens.width - 1.0, lens.height - 1.0} - lens.centre));
}

/// Whether rays further out fail to land further out, somewhere short of the picture's corners.
bool folds(const Lens& lens) {
    constexpr double step = 0.005;
    double reached = 0;
    for (int i = 1; i < 1000; ++i) {
        const double next = length(lens.to_pixel({i * step, 0}) - lens.centre);
        const double stretch = (next - reached) / (step * lens.focal.x);
        if (stretch < 0.05 || stretch > 3) return true;
        if (next > corner_distance(lens)) return false;
        reached = next;
    }
    return true;
}

/// How far the boards went towards the picture's corners, from 0 to 1.
double reach_of(const Bundle& bundle) {
    double reach = 0;
    for (const BoardShot& shot : bundle.shots) {
        for (const cv::Point2d& pixel : shot.pixels)
            reach = std::max(reach, length(Vec2{pixel.x, pixel.y} - bundle.lens.centre));
    }
    return reach / corner_distance(bundle.lens);
}

/// Each term must pay for itself, as in the Bayesian information criterion. A high power of the
/// radius runs wild beyond the boards, so it costs more the less of the picture they covered.
Bundle with_best_terms(const Bundle& usual) {
    const double count = 2.0 * static_cast<double>(usual.shots.size() * usual.board.size());
    const double wildness = std::pow(std::min(reach_of(usual), 1.0), -6);
    std::optional<Bundle> best;
    double least_cost = infinity;
    for (const unsigned radial :
         {k1, k1 | k2, k1 | k4, k1 | k2 | k3, k1 | k2 | k4, k1 | k2 | k4 | k5}) {
        for (const unsigned terms : {radial, radial | tangential}) {
            Bundle trial = adjusted(usual, terms);
            const double price =
                static_cast<double>(Terms(terms).count()) +
                wildness * std::max(0.0, static_cast<double>(Terms(radial).count()) - 2);
            const double cost =
                count * std::log(trial.squared_miss() + 1e-8) + price * std::log(count);
            if (cost >= least_cost || folds(trial.lens)) continue;
            least_cost = cost;
            best = std::move(trial);
        }
    }
    if (!best || best->squared_miss() > 2 * usual.squared_miss() + 0.01)
        throw Refusal(
            tr("The lens cannot be told near the picture's corners. Show the board there too."));
    return *best;
}

}  // namespace

LensFit fit_lens(const std::vector<BoardView>& views, const Board& board) {
    const std::vector<std::size_t> chosen = distinct(views, board);
    require_enough(chosen.size());
    std::vector<std::size_t> outliers;
    // With one term first: the others could bend to suit a focal length that is still far out.
    const Bundle usual =
        without_outliers(adjusted(first_guess(views, chosen, board), k1), outliers);
    const double rms = std::sqrt(usual.squared_miss());
    if (rms > std::max(1.0, std::max(usual.lens.width, usual.lens.height) / 1000.0)) {
        throw Refusal(
            tr("The views disagree by {:.1f} pixels. Keep the board flat, and the zoom and focus "
               "fixed.",
               rms));
    }
    require_tilts(usual);
    const Bundle best = with_best_terms(usual);
    return {best.lens, std::sqrt(best.squared_miss()), best.focal_doubt, outliers};
}

}  // namespace reticle::vision
