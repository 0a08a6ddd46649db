#include "tests/core/vision/trials.hpp"

#include <opencv2/imgproc.hpp>

namespace reticle::test {
namespace {

Conditions conditions_of(Quality quality, cv::RNG& random) {
    if (quality == Quality::clean) return {};
    Conditions conditions = poor_conditions(random);
    if (quality == Quality::poor) return conditions;
    double& darker = conditions.ink < conditions.paper ? conditions.ink : conditions.paper;
    darker = std::max(conditions.ink, conditions.paper) - 50;
    conditions.light_fall = 0.5;
    conditions.blur = 2.5;
    conditions.noise = 5;
    conditions.jpeg_quality = 30;
    return conditions;
}

void add_both_kinds(std::vector<LookAlike>& all, const LookAlike& filled) {
    all.push_back(filled);
    all.push_back({"outlined " + filled.name, filled.taken_for, outlined(filled.figure, 0.12)});
}

}  // namespace

Trial Trial::cropped() const {
    const int side = std::min(cvCeil(2 * print.size) + 40, conditions.frame.height);
    Trial small = *this;
    small.conditions.frame = {side, side};
    small.conditions.light_fall *= static_cast<double>(side) / conditions.frame.width;
    small.print.centre =
        Vec2::all(side / 2.0) + Vec2{std::fmod(print.centre.x, 8), std::fmod(print.centre.y, 8)};
    return small;
}

cv::Mat Trial::picture() {
    return photograph({print}, conditions, random);
}

Trial mark_trial(int number, Quality quality) {
    cv::RNG random(0x9E3779B97F4A7C15U * static_cast<std::uint64_t>(number + 1));
    const Conditions conditions = conditions_of(quality, random);
    const bool round = number % 2 == 0;
    Print print{.figure = round ? disc() : square(),
                .size = 25 * std::pow(10, random.uniform(0.0, 1.0))};
    const double margin = 0.72 * print.size + 6;
    print.centre.x = random.uniform(margin, conditions.frame.width - margin);
    print.centre.y = random.uniform(margin, conditions.frame.height - margin);
    print.angle = number % 5 == 0 ? 0 : random.uniform(-45.0, 45.0);
    const double stroke = std::max(2 / print.size, random.uniform(0.0, 0.25));
    if (number % 4 >= 2) print.figure = outlined(print.figure, stroke);
    return {round ? MarkShape::circle : MarkShape::square, print, conditions, random};
}

std::vector<LookAlike> look_alikes() {
    constexpr MarkShape as_circle = MarkShape::circle;
    constexpr MarkShape as_square = MarkShape::square;
    std::vector<LookAlike> all;
    add_both_kinds(all, {"ellipse", as_circle, squashed(disc(), 1.2)});
    add_both_kinds(all, {"rectangle", as_square, squashed(square(), 1.2)});
    add_both_kinds(all, {"square", as_circle, square()});
    add_both_kinds(all, {"circle", as_square, disc()});
    add_both_kinds(all, {"blob", as_circle, lobed(3, 0.07)});
    for (const MarkShape shape : {as_circle, as_square}) {
        add_both_kinds(all, {"rounded square", shape, rounded_square(0.6)});
        for (const int sides : {3, 5, 6, 8}) {
            add_both_kinds(all, {std::to_string(sides) + "-gon", shape, polygon(sides)});
        }
        for (const char character : std::string("ODQC0G")) {
            all.push_back({{character}, shape, letter(character, cv::FONT_HERSHEY_SIMPLEX, 50)});
        }
    }
    all.push_back({"broken ring", as_circle, broken(outlined(disc(), 0.12), 25)});
    all.push_back({"broken box", as_square, broken(outlined(square(), 0.12), 25)});
    return all;
}

Trial look_alike_trial(const LookAlike& look_alike, int number, Quality quality) {
    Trial trial = mark_trial(number, quality);
    trial.shape = look_alike.taken_for;
    trial.print.figure = look_alike.figure;
    return trial;
}

void Errors::add(double error) {
    ++count_;
    squares_ += error * error;
    worst_ = std::max(worst_, std::abs(error));
}

}  // namespace reticle::test
