#include "core/procedures/survey.hpp"

#include <opencv2/imgproc.hpp>

#include "core/procedures/rig.hpp"
#include "core/procedures/travel.hpp"

namespace reticle {
namespace {

constexpr int frames_averaged = 4;
constexpr Seconds camera_patience = 10;
/// Two frames differ by a movement if this share of their pixels differs by that many grey levels.
constexpr double moving_share = 0.001;
constexpr double moving_levels = 30;
/// A reference mark may seem to be this far off, in pixels, with the camera where it was.
constexpr double steady_px = 0.3;
constexpr double reference_reach_px = 40;
/// Radians: how well a flat pattern of rings tells the way that a ray leans.
constexpr double ray_doubt = 0.001;
constexpr double close_up_radius_px = 36;

bool shows_movement(const cv::Mat& a, const cv::Mat& b) {
    cv::Mat change;
    cv::absdiff(a, b, change);
    cv::resize(change, change, {}, 0.25, 0.25, cv::INTER_AREA);
    return cv::countNonZero(change.reshape(1) > moving_levels) >
           moving_share * static_cast<double>(change.total() * 3);
}

void check_references(Survey& survey) {
    const Tie& tie = *survey.camera.tie;
    if (tie.references.empty()) {
        return survey.warnings.push_back(
            tr("The overhead camera has no reference marks, so a bump would go unseen."));
    }
    const auto seen =
        references_in(survey.shot.picture, tie, reference_reach_px * survey.mm_per_px());
    std::vector<double> shifts;
    for (std::size_t i = 0; i < seen.size(); ++i) {
        if (seen[i]) shifts.push_back(length(*seen[i] - tie.references[i].centre));
    }
    if (shifts.size() < 2) {
        throw Refusal(
            tr("The overhead camera sees {} of its {} reference marks. Uncover them; if they are "
               "clear, the camera has moved.",
               shifts.size(), seen.size()));
    }
    std::ranges::sort(shifts, std::greater());
    // A camera that has turned about one mark leaves that one in place, but no second.
    const double limit = steady_px * survey.mm_per_px();
    const bool one_slipped =
        shifts.size() >= 3 && shifts[0] > limit && shifts[1] <= limit && shifts[0] > 3 * shifts[1];
    survey.drift = shifts[one_slipped ? 1 : 0];
    if (survey.drift > limit) {
        throw Refusal(
            tr("The overhead camera has moved: its reference marks are {:.2f} mm off. Tie it "
               "again, on the Setup screen.",
               survey.drift));
    }
    if (one_slipped)
        survey.warnings.push_back(tr("One reference mark has slipped by {:.2f} mm.", shifts[0]));
}

double slant(const Survey& survey, Vec2 table) {
    const Vec3 point = with_z(table, survey.stock.thickness);
    return survey.shot.viewpoint.shows(point) ? length(survey.shot.viewpoint.parallax(point))
                                              : infinity;
}

std::vector<Piece> pieces_in(const Survey& survey, const Search& search) {
    std::vector<Piece> pieces = pieces_in(survey.shot, search);
    for (Piece& piece : pieces) {
        // A corner's own place matters, though its edges run on towards the middle of the picture.
        const Doubt common =
            survey.doubt_at(piece.edges.front().closed ? piece.middle() : piece.frame.shift);
        piece.doubt.shift = std::hypot(piece.doubt.shift, common.shift);
        if (!piece.is_round) piece.doubt.turn = std::hypot(piece.doubt.turn, common.turn);
        const double radius = close_up_radius_px * survey.mm_per_px();
        for (const Vec2 place : telling_places(piece)) {
            piece.close_ups.push_back(survey.close_up(
                place, piece.method == Method::hole ? std::max(radius, piece.size.x) : radius));
        }
    }
    return pieces;
}

/// Two cameras may both see one piece.
void add_unless_known(std::vector<Piece>& pieces, Piece piece) {
    const Vec2 size = bounds_of(piece.edges).size();
    const auto same = std::ranges::find_if(pieces, [&](const Piece& known) {
        return length(known.middle() - piece.middle()) < std::min(size.x, size.y) / 4;
    });
    if (same == pieces.end()) return pieces.push_back(std::move(piece));
    if (piece.doubt.shift < same->doubt.shift) *same = std::move(piece);
}

}  // namespace

Doubt Survey::doubt_at(Vec2 table) const {
    const Tie& tie = *camera.tie;
    const double lean = length(shot.viewpoint.parallax(with_z(table, stock.thickness)));
    const double of_heights = lean * std::hypot(stock.doubt, tie.height_doubt);
    const double of_lens = std::abs(stock.thickness - tie.height) *
                           std::hypot(lean * camera.lens->focal_doubt, ray_doubt);
    const double of_tie = std::hypot(tie.miss, drift / 2);
    return {table, std::hypot(of_heights, of_lens, of_tie), of_tie / tie.span};
}

double Survey::mm_per_px() const {
    const Viewpoint& view = shot.viewpoint;
    return view.mm_per_px(with_z(view.to_table(view.lens.centre, shot.height), shot.height));
}

View Survey::whole_view() const {
    return rectified(shot, ground_under(shot.viewpoint, shot.height), mm_per_px());
}

View Survey::close_up(Vec2 table, double radius) const {
    return rectified(shot, Box2{table, table}.grown(radius), std::min(mm_per_px(), radius / 80));
}

void park_for(Hands& hands, const Tie& tie) {
    if (!tie.park)
        throw Refusal(
            tr("The overhead camera was tied with no controller connected. Tie it again, on the "
               "Setup screen."));
    hands.say(tr("Parking"));
    lift_to_top(hands);
    find_way_to(hands, *tie.park, 0);
    hands.wait_for_idle();
}

cv::Mat still_picture(Camera& camera, const Clock& clock, const std::function<void()>& wait) {
    const Seconds from = clock.now() + longest_lag;
    while (clock.now() < from) wait();
    std::vector<Frame> frames;
    bool any = false;
    for (; std::ssize(frames) < frames_averaged; wait()) {
        if (clock.now() > from + camera_patience) {
            throw Refusal(
                any ? tr("Something moves under the overhead camera, or its light flickers.")
                    : tr("The camera gives no picture. ") + camera.trouble());
        }
        const std::optional<Frame> frame = camera.latest();
        if (!frame || frame->arrived < from ||
            (!frames.empty() && frame->number == frames.back().number))
            continue;
        any = true;
        if (!frames.empty() && (frame->picture.size != frames[0].picture.size ||
                                shows_movement(frame->picture, frames[0].picture)))
            frames.clear();
        frames.push_back(*frame);
    }
    // No sensor is free of noise.
    if (cv::norm(frames.front().picture, frames.back().picture, cv::NORM_INF) == 0) {
        throw Refusal(tr("The overhead camera's picture has frozen."));
    }
    cv::Mat sum = cv::Mat::zeros(frames[0].picture.size(), CV_32FC3);
    for (const Frame& frame : frames) cv::accumulate(frame.picture, sum);
    sum.convertTo(sum, CV_8U, 1.0 / frames_averaged);
    return sum;
}

std::vector<std::optional<Vec2>> references_in(const cv::Mat& picture, const Tie& tie,
                                               double reach) {
    std::vector<std::optional<Vec2>> places;
    for (const Mark& mark : tie.references) {
        const Box2 area = Box2{mark.centre, mark.centre}.grown(reach + mark.size);
        const View view = rectified({picture, tie.viewpoint}, area,
                                    tie.viewpoint.mm_per_px(with_z(mark.centre, 0)));
        const std::vector<Sighting> seen = sightings(view, mark.shape, mark.size);
        places.push_back(seen.empty() ? std::nullopt : std::optional(seen.front().table));
    }
    return places;
}

Survey survey_of(const cv::Mat& picture, const Overhead& camera, const Stock& stock) {
    if (!camera.tie) throw Refusal(tr("Set up the overhead camera on the Setup screen first."));
    const Viewpoint& viewpoint = camera.tie->viewpoint;
    require_size(picture, viewpoint.lens.width, viewpoint.lens.height);
    if (stock.thickness > viewpoint.eye.z / 2)
        throw Refusal(tr("The stock is too tall for the overhead camera."));
    Survey survey{{picture, viewpoint, stock.thickness}, camera, stock};
    check_references(survey);
    return survey;
}

std::vector<std::string> warnings_of(const std::vector<Survey>& surveys) {
    std::vector<std::string> all;
    for (const Survey& survey : surveys)
        all.insert(all.end(), survey.warnings.begin(), survey.warnings.end());
    return all;
}

std::vector<Piece> pieces_in(const std::vector<Survey>& surveys, const Search& search) {
    if (!search.taps.empty()) {
        const auto worst_slant = [&](const Survey& each) {
            return std::max(slant(each, search.taps.front()), slant(each, search.taps.back()));
        };
        const Survey& best = *std::ranges::min_element(surveys, {}, worst_slant);
        if (std::isinf(worst_slant(best)))
            throw Refusal(tr("That place is out of the overhead camera's view."));
        return pieces_in(best, search);
    }
    std::vector<Piece> pieces;
    std::optional<Refusal> first_refusal;
    for (const Survey& survey : surveys) {
        try {
            for (Piece& piece : pieces_in(survey, search))
                add_unless_known(pieces, std::move(piece));
        } catch (const Refusal& refusal) {
            if (!first_refusal) first_refusal = refusal;
        }
    }
    if (pieces.empty())
        throw first_refusal.value_or(Refusal(tr("No piece of that outline is in view.")));
    const double row = length(bounds_of(pieces[0].edges).size()) / 2;
    std::ranges::sort(pieces, {}, [&](const Piece& each) {
        return std::pair(-std::round(each.middle().y / row), each.middle().x);
    });
    return pieces;
}

}  // namespace reticle
