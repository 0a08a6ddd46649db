#include "drivers/sim/watch_camera.hpp"

#include <opencv2/imgproc.hpp>

#include "drivers/sim/watch_film.hpp"
#include "drivers/sim/watch_luck.hpp"
#include "drivers/sim/watch_scenery.hpp"

namespace reticle::sim {
namespace {

/// The optics spread an edge over this many pixels each way.
constexpr double edge_spread = 2.2;
const cv::Rect whole_picture(0, 0, watch_width, watch_height);
const cv::Rect beside_post(post_width, 0, watch_width - post_width, watch_height);

cv::Rect square_round(Vec2 middle, double reach) {
    return {cv::Point(cvFloor(middle.x - reach), cvFloor(middle.y - reach)),
            cv::Point(cvCeil(middle.x + reach) + 1, cvCeil(middle.y + reach) + 1)};
}

/// Blue, green and red.
cv::Vec3d dot_colour(const WatchMounting& mounting) {
    const std::array<cv::Vec3d, 4> stickers{
        {{30, 45, 205}, {55, 165, 30}, {150, 40, 200}, {195, 85, 25}}};
    return stickers.at(static_cast<std::size_t>(Dice(mounting, Dice::For::looks).between(0, 4)));
}

/// Adds how much of each pixel the spot covers. `corner` is the pixel at which `cover` begins.
void add_cover(cv::Mat_<float>& cover, Vec2 corner, const Spot& spot) {
    const double area = cross(spot.first, spot.second);
    const double radius = std::sqrt(std::abs(area));
    const double inner = std::pow(std::max(0.0, 1 - edge_spread / radius), 2);
    const double outer = std::pow(1 + edge_spread / radius, 2);
    const Vec2 first = spot.first / area;
    const Vec2 second = spot.second / area;
    for (int row = 0; row < cover.rows; ++row) {
        for (int column = 0; column < cover.cols; ++column) {
            const Vec2 at = corner + Vec2{1.0 * column, 1.0 * row} - spot.middle;
            const Vec2 on_dot{cross(at, second), cross(first, at)};
            const double squared = dot(on_dot, on_dot);
            if (squared >= outer) continue;
            const double in =
                squared <= inner ? 1 : 0.5 + (1 - std::sqrt(squared)) * radius / (2 * edge_spread);
            cover(row, column) += static_cast<float>(in * in * in * (10 + in * (6 * in - 15)));
        }
    }
}

}  // namespace

class WatchCamera::Stage {
public:
    Stage(const Clock& clock, const Mechanics& mechanics, const WatchMounting& mounting)
        : view(mounting),
          luck(mounting),
          clock_(clock),
          mechanics_(mechanics),
          mounting_(mounting),
          colour_(dot_colour(mounting)),
          backdrop_(paint_backdrop(mounting, view)),
          painted_landmark_(view.landmark_pixel()),
          carrier_(paint_carrier(mounting, view)),
          plate_(paint_plate(view)),
          film_(mounting, backdrop_),
          next_(luck.first_from(clock.now() - 1)) {}

    Frame latest(bool is_disturbed, bool is_hidden) {
        const Seconds now = clock_.now();
        std::optional<std::int64_t> newest;
        for (;; ++next_) {
            const std::optional<Seconds> arrives = luck.arrives(next_, is_disturbed);
            if (!arrives) continue;
            if (*arrives > now) break;
            newest = next_;
            frame_ = {{}, *arrives, frame_.number + 1};
        }
        if (newest) frame_.picture = render(*newest, is_disturbed, is_hidden);
        return frame_;
    }

    void bump(double angle) {
        view.tip(angle);
        const Vec2 shift = view.landmark_pixel() - painted_landmark_;
        cv::Mat shifted;
        cv::warpAffine(backdrop_, shifted, cv::Matx23d(1, 0, shift.x, 0, 1, shift.y),
                       backdrop_.size(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
        film_ = WatchFilm(mounting_, shifted);
    }

    std::mutex mutex;  ///< guards all but `luck`
    WatchView view;
    const WatchLuck luck;
    double gauge = 0;

private:
    cv::Mat render(std::int64_t exposure, bool is_disturbed, bool is_hidden) {
        const Seconds time = luck.begins(exposure) + WatchLuck::exposure_time / 2;
        film_.begin(exposure, is_disturbed ? luck.gain(exposure) : 1);
        const Vec3 head = mechanics_.smooth_head_at(time);
        const std::optional<Spot> target = view.spot(head);

        std::vector<Vec3> gauges = gauge == 0 ? std::vector<Vec3>{} : view.gauge_directions();
        if (target) lay(carrier_, target->middle);
        for (Vec3& aside : gauges) {
            aside = aside * gauge;
            if (const auto spot = view.spot(head, aside)) lay(plate_, spot->middle);
        }
        draw_dot(time, {});
        for (const Vec3 aside : gauges) draw_dot(time, aside);

        if (target && is_hidden) draw_cover(*target, {.aside = {0.3, 0.2}, .size = 3});
        if (target && is_disturbed) {
            if (const auto cover = luck.cover(time)) draw_cover(*target, *cover);
            if (const auto chip = luck.chip(time, false)) draw_chip(target->middle, *chip);
        }
        if (const auto chip = luck.chip(time, true); chip && is_disturbed)
            draw_chip(view.landmark_pixel(), *chip);
        return film_.finish();
    }

    /// To the nearest pixel, which is why its plate reaches well beyond the dot.
    void lay(const Cutout& cutout, Vec2 middle) {
        const int half = cutout.picture.cols / 2;
        const cv::Point corner(cvRound(middle.x) - half, cvRound(middle.y) - half);
        const cv::Rect area = cv::Rect(corner, cutout.picture.size()) & beside_post;
        if (area.empty()) return;
        cutout.picture(area - corner).convertTo(lit_cutout_, -1, film_.light_at(middle));
        lit_cutout_.copyTo(film_.open(area), cutout.mask(area - corner));
    }

    /// Where the dot was at even times through the exposure, under a pixel apart.
    std::vector<Spot> smear(Seconds time, Vec3 aside) const {
        const auto at = [&](double share) {
            const Seconds then = time + (share - 0.5) * WatchLuck::exposure_time;
            return view.spot(mechanics_.smooth_head_at(then), aside);
        };
        const std::optional<Spot> first = at(0);
        const std::optional<Spot> last = at(1);
        if (!first || !last) return {};
        const int count = std::min(1 + cvCeil(length(last->middle - first->middle)), 12);
        std::vector<Spot> spots;
        for (int i = 0; i < count; ++i) {
            if (const std::optional<Spot> spot = at((i + 0.5) / count)) spots.push_back(*spot);
        }
        return spots;
    }

    void draw_dot(Seconds time, Vec3 aside) {
        const std::vector<Spot> spots = smear(time, aside);
        cv::Rect area;
        for (const Spot& spot : spots)
            area |= square_round(spot.middle, spot.reach() + edge_spread + 1);
        area &= beside_post;
        if (area.empty()) return;

        const Vec2 corner{1.0 * area.x, 1.0 * area.y};
        cv::Mat_<float> cover(area.size(), 0.0F);
        for (const Spot& spot : spots) add_cover(cover, corner, spot);
        cv::Mat_<cv::Vec3b> part = film_.open_finely(area);
        const double each = 1 / static_cast<double>(spots.size());
        for (int row = 0; row < part.rows; ++row) {
            for (int column = 0; column < part.cols; ++column) {
                const double share = cover(row, column) * each;
                if (share == 0) continue;
                const double light = film_.light_at(corner + Vec2{1.0 * column, 1.0 * row});
                part(row, column) =
                    cv::Vec3d(part(row, column)) * (1 - share) + colour_ * (light * share);
            }
        }
    }

    /// A hose or a glove.
    void draw_cover(const Spot& target, const Intruder& cover) {
        const double radius = target.reach() * cover.size;
        draw_oval(target.middle + cover.aside * target.reach(), {radius, radius}, 0, {52, 50, 48},
                  beside_post);
    }

    void draw_chip(Vec2 near, const Intruder& chip) {
        const double radius = view.dot_radius() * chip.size;
        draw_oval(near + chip.aside * view.dot_radius(), {radius, radius / 2}, chip.turn,
                  {135, 170, 195}, whole_picture);
    }

    void draw_oval(Vec2 middle, Vec2 radii, double turn, const cv::Scalar& colour, cv::Rect room) {
        const cv::Rect area = square_round(middle, radii.x + 2) & room;
        if (area.empty()) return;
        const cv::RotatedRect oval(cv::Point2d(middle.x - area.x, middle.y - area.y),
                                   cv::Size2d(2 * radii.x, 2 * radii.y),
                                   static_cast<float>(degrees(turn)));
        cv::Mat part = film_.open_finely(area);
        cv::ellipse(part, oval, colour * film_.light_at(middle), cv::FILLED, cv::LINE_AA);
    }

    const Clock& clock_;
    const Mechanics& mechanics_;
    WatchMounting mounting_;
    cv::Vec3d colour_;
    cv::Mat backdrop_;
    Vec2 painted_landmark_;
    Cutout carrier_;
    Cutout plate_;
    cv::Mat lit_cutout_;
    WatchFilm film_;
    std::int64_t next_;  ///< the first exposure that has not yet arrived
    Frame frame_;
};

WatchCamera::WatchCamera(const Clock& clock, const Mechanics& mechanics,
                         const WatchMounting& mounting)
    : stage_(std::make_unique<Stage>(clock, mechanics, mounting)) {}

WatchCamera::~WatchCamera() = default;

std::optional<Frame> WatchCamera::latest() {
    if (!plugged_in) return std::nullopt;
    const std::scoped_lock lock(stage_->mutex);
    return stage_->latest(disturbed, hidden);
}

std::string WatchCamera::trouble() const {
    return plugged_in ? "" : "The simulated camera is unplugged.";
}

void WatchCamera::bump(double degrees) {
    const std::scoped_lock lock(stage_->mutex);
    stage_->bump(radians(degrees));
}

void WatchCamera::show_gauge(double distance) {
    const std::scoped_lock lock(stage_->mutex);
    stage_->gauge = distance;
}

Vec2 WatchCamera::true_target_pixel(Vec3 tool) const {
    const std::scoped_lock lock(stage_->mutex);
    return stage_->view.target_pixel(tool);
}

Vec2 WatchCamera::true_landmark_pixel() const {
    const std::scoped_lock lock(stage_->mutex);
    return stage_->view.landmark_pixel();
}

Seconds WatchCamera::first_arrival_after(Seconds time) const {
    for (std::int64_t exposure = stage_->luck.first_from(time);; ++exposure) {
        if (disturbed && stage_->luck.cover(stage_->luck.begins(exposure))) continue;
        if (const auto arrives = stage_->luck.arrives(exposure, disturbed)) return *arrives;
    }
}

}  // namespace reticle::sim
