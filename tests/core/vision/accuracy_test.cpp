// How well marks are measured, over random pictures.
#include <doctest/doctest.h>

#include "core/vision/marks.hpp"
#include "tests/core/vision/trials.hpp"

namespace reticle::test {
namespace {

struct Accuracy {
    Errors centre;
    Errors angle;
    Errors size;

    void add(const Trial& trial, const std::vector<vision::SeenMark>& marks) {
        REQUIRE(marks.size() == 1);
        CHECK(marks[0].shape == trial.shape);
        centre.add(length(marks[0].centre_px - trial.print.centre));
        size.add(marks[0].size_px / trial.print.size - 1);
        if (trial.shape != MarkShape::square) return;
        CHECK(std::abs(marks[0].angle) <= 45);
        angle.add(std::remainder(marks[0].angle - trial.print.angle, 90));
    }
};

Accuracy accuracy_over(int count, Quality quality, const std::function<void(Trial&)>& alter = {}) {
    Accuracy accuracy;
    for (int number = 0; number < count; ++number) {
        CAPTURE(number);
        Trial trial = mark_trial(number, quality).cropped();
        if (alter) alter(trial);
        accuracy.add(trial, vision::find_marks(trial.picture(), trial.shape, trial.print.size));
    }
    return accuracy;
}

TEST_CASE("clean marks are measured within 0.03 px") {
    const Accuracy accuracy = accuracy_over(60, Quality::clean);
    CHECK(accuracy.centre.worst() < 0.03);
    CHECK(accuracy.angle.worst() < 0.1);
    CHECK(accuracy.size.worst() < 0.02);
}

TEST_CASE("poor marks are measured within 0.08 px RMS") {
    const Accuracy accuracy = accuracy_over(200, Quality::poor);
    CHECK(accuracy.centre.rms() < 0.04);
    CHECK(accuracy.centre.worst() < 0.25);
    CHECK(accuracy.angle.rms() < 0.15);
}

TEST_CASE("marks of 12 px are measured") {
    const auto shrink = [](Trial& trial) {
        const Figure figure = trial.shape == MarkShape::circle ? disc() : square();
        trial.print.figure = trial.print.angle < 0 ? figure : outlined(figure, 0.17);
        trial.print.size = 12;
    };
    CHECK(accuracy_over(20, Quality::clean, shrink).centre.worst() < 0.06);
}

TEST_CASE("marks are found on a print that is 8 % longer one way") {
    const auto stretch = [](Trial& trial) {
        trial.print.figure = squashed(trial.print.figure, 1.08);
    };
    CHECK(accuracy_over(24, Quality::clean, stretch).centre.worst() < 0.03);
}

TEST_CASE("marks are found anywhere behind a lens with 4 % distortion") {
    for (int number = 0; number < 24; ++number) {
        CAPTURE(number);
        Trial trial = mark_trial(number, Quality::poor);
        trial.conditions.barrel = 0.04;
        const auto marks = vision::find_marks(trial.picture(), trial.shape, trial.print.size);
        REQUIRE(marks.size() == 1);
        // The lens moves the middle of a large outline away from the picture of its centre.
        CHECK(length(marks[0].centre_px - trial.print.centre) < 0.1 + 0.008 * trial.print.size);
    }
}

TEST_CASE("marks that nearly fill a frame, or a large photo, are measured") {
    for (const int side : {480, 1401}) {
        for (int number = 0; number < 4; ++number) {
            Trial trial = mark_trial(number, Quality::clean);
            trial.conditions.frame = {side + 100, side};
            trial.print = {trial.print.figure, Vec2::all(side / 2.0 + 0.3), 0.94 * side, 1};
            Accuracy accuracy;
            accuracy.add(trial, vision::find_marks(trial.picture(), trial.shape, side));
            CHECK(accuracy.centre.worst() < 0.03);
        }
    }
}

TEST_CASE("a mark of unknown shape and size is found, once") {
    Accuracy accuracy;
    for (int number = 0; number < 60; ++number) {
        CAPTURE(number);
        Trial trial = mark_trial(number, Quality::poor).cropped();
        accuracy.add(trial, vision::find_any_marks(trial.picture()));
    }
    CHECK(accuracy.centre.rms() < 0.04);
}

TEST_CASE("glare gives the true centre or nothing") {
    int found = 0;
    for (int number = 0; number < 120; ++number) {
        CAPTURE(number);
        Trial trial =
            mark_trial(number, number % 3 == 0 ? Quality::clean : Quality::poor).cropped();
        const Print& print = trial.print;
        trial.conditions.glare = {print.centre + direction(number) * (print.size / 2),
                                  print.size * trial.random.uniform(0.15, 0.6),
                                  trial.random.uniform(20.0, 300.0)};
        for (const auto& mark : vision::find_marks(trial.picture(), trial.shape, print.size)) {
            CHECK(length(mark.centre_px - print.centre) < 0.5);
            ++found;
        }
    }
    CHECK(found > 10);
}

}  // namespace
}  // namespace reticle::test
