#include "drivers/sim/watch_scenery.hpp"

#include <opencv2/imgproc.hpp>

#include "drivers/sim/watch_luck.hpp"

namespace reticle::sim {
namespace {

constexpr int fraction_bits = 4;
constexpr double blur = 0.9;
constexpr double plate_radii = 2.3;

cv::Scalar steel(double level) {
    return {level * 1.04, level, level * 0.96};
}

/// Draws about a point, askew.
struct Brush {
    cv::Mat picture;
    Vec2 origin;
    double skew = 0;

    cv::Point place(Vec2 at) const {
        const Vec2 along = direction(skew);
        const Vec2 fine =
            (origin + along * at.x + Vec2{-along.y, along.x} * at.y) * (1U << fraction_bits);
        return {cvRound(fine.x), cvRound(fine.y)};
    }
    void bar(Vec2 from, Vec2 to, const cv::Scalar& colour) const {
        const std::vector<cv::Point> corners{place(from), place({to.x, from.y}), place(to),
                                             place({from.x, to.y})};
        cv::fillConvexPoly(picture, corners, colour, cv::LINE_AA, fraction_bits);
    }
    void disc(Vec2 at, double radius, const cv::Scalar& colour) const {
        cv::circle(picture, place(at), cvRound(radius * (1U << fraction_bits)), colour, cv::FILLED,
                   cv::LINE_AA, fraction_bits);
    }
    void bolt(Vec2 at, double radius) const {
        disc(at, radius * 1.3, steel(165));
        disc(at, radius, steel(62));
        std::array<cv::Point, 6> socket;
        for (unsigned i = 0; i < 6; ++i)
            socket.at(i) = place(at + direction(i * pi / 3) * (radius * 0.6));
        cv::fillConvexPoly(picture, socket, steel(15), cv::LINE_AA, fraction_bits);
    }
};

void paint_bed(const Brush& brush, Dice& dice) {
    for (int slot = -4; slot <= 4; ++slot) {
        const double y = slot * 170.0 + 60;
        brush.bar({-800, y - 18}, {800, y + 18}, steel(128));
        brush.bar({-800, y - 11}, {800, y + 11}, steel(38));
    }
    brush.bar({-190, -200}, {330, 190}, {112, 134, 152});
    for (const Vec2 clamp : {Vec2{-190, -110}, Vec2{330, 60}}) {
        brush.bar(clamp - Vec2{70, 24}, clamp + Vec2{70, 24}, steel(72));
        brush.bolt(clamp + Vec2{clamp.x < 0 ? -35.0 : 35.0, 0}, 13);
    }
    for (int chip = 0; chip < 120; ++chip) {
        const Vec2 at{dice.within(520), dice.within(400)};
        brush.bar(at, at + Vec2{dice.between(2, 7), dice.between(1, 4)}, {150, 172, 188});
    }
}

void paint_gantry(const Brush& brush) {
    brush.bar({-800, -230}, {800, 170}, steel(84));
    for (const double y : {-170.0, 110.0}) {
        brush.bar({-800, y - 20}, {800, y + 20}, steel(150));
        for (int bolt = -5; bolt <= 5; ++bolt) brush.bolt({bolt * 130.0, y}, 8);
    }
    brush.bar({-800, -44}, {800, -16}, steel(55));
    for (int thread = -50; thread <= 50; ++thread)
        brush.bar({thread * 14.0, -44}, {thread * 14.0 + 6, -16}, steel(135));
    brush.bar({-800, 290}, {800, 600}, steel(112));
    brush.bar({-170, 250}, {330, 290}, {112, 134, 152});
}

void paint_post(cv::Mat& picture, Vec2 landmark) {
    picture.colRange(0, post_width) = steel(118);
    picture.colRange(post_width - 8, post_width) = steel(66);
    const Brush brush{picture, landmark};
    brush.bar({-46, 8}, {46, 44}, steel(196));
    const cv::Point corner(cvRound(landmark.x) - 41, cvRound(landmark.y) + 34);
    cv::putText(picture, "No 47", corner, cv::FONT_HERSHEY_SIMPLEX, 0.8, steel(25), 2, cv::LINE_AA);
    brush.bolt({0, -14}, 14);
}

Cutout cut_out(const cv::Mat& drawn) {
    Cutout cutout;
    cv::inRange(drawn, cv::Scalar::all(30), cv::Scalar::all(255), cutout.mask);
    // The sockets of bolts are as dark as the surround.
    cv::floodFill(cutout.mask, {0, 0}, 128);
    cutout.mask = cutout.mask != 128;
    cv::GaussianBlur(drawn, cutout.picture, {}, blur);
    return cutout;
}

Brush blank(double reach, double skew) {
    const int half = cvCeil(reach);
    return {cv::Mat::zeros(2 * half + 1, 2 * half + 1, CV_8UC3), Vec2::all(half), skew};
}

}  // namespace

cv::Mat paint_backdrop(const WatchMounting& mounting, const WatchView& view) {
    const bool above = mounting.role == WatchMounting::Role::xy;
    cv::Mat picture(watch_height, watch_width, CV_8UC3, steel(above ? 98 : 48));
    const Brush brush{picture, {watch_width / 2.0, watch_height / 2.0}, view.skew()};
    Dice dice(mounting, Dice::For::looks, 1);
    above ? paint_bed(brush, dice) : paint_gantry(brush);
    paint_post(picture, view.landmark_pixel());
    cv::GaussianBlur(picture, picture, {5, 5}, blur);
    return picture;
}

Cutout paint_carrier(const WatchMounting& mounting, const WatchView& view) {
    const double plate = plate_radii * view.dot_radius();
    const double half = plate + 22;
    const Brush brush = blank(half * 1.18 + 3, view.skew());
    brush.bar(Vec2::all(-half), Vec2::all(half), steel(40));
    brush.bar(Vec2::all(3 - half), Vec2::all(half - 3), steel(mounting.moving_table ? 140 : 70));
    for (int corner = 0; corner < 4; ++corner)
        brush.bolt(direction((corner + 0.5) * pi / 2) * (half * 1.1), 6);
    brush.disc({}, plate, cv::Scalar::all(200));
    return cut_out(brush.picture);
}

Cutout paint_plate(const WatchView& view) {
    const double plate = plate_radii * view.dot_radius();
    const Brush brush = blank(plate + 3, 0);
    brush.disc({}, plate, cv::Scalar::all(200));
    return cut_out(brush.picture);
}

}  // namespace reticle::sim
