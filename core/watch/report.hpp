// What the watch for lost steps has to show.
#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vec.hpp"
#include "core/machine/clock.hpp"

namespace reticle::watch {

/// One frame, held against where the machine should have been.
struct Sample {
    Seconds time = 0;  ///< of the exposure, on the machine's clock
    Vec3 planned;      ///< machine coordinates
    Vec3 error;        ///< seen less planned
    Axes seen;         ///< the axes of `error` that this frame's camera measures
    std::uint32_t line = 0;
};

struct Slip {
    enum class Outcome {
        waiting,    ///< for the operator's answer
        corrected,  ///< and the job went on from where it was held
        redone,     ///< the same, from the last good point
        accepted,   ///< the operator went on without a correction
        left,       ///< the job was stopped, or was over
    };
    std::uint32_t line = 0;  ///< where it first showed
    Vec3 error;              ///< measured at rest
    Seconds held = 0;        ///< when, on the machine's clock
    Outcome outcome = Outcome::waiting;
};

/// The job is held, and the operator must choose. Stop is always a choice.
struct Question {
    std::string text;
    bool can_correct = false;  ///< else the only other is to go on
};

enum class Answer { correct, redo, go_on };

struct Report {
    enum class State {
        off,  ///< not set up, or switched off
        watching,
        not_watching,
        measuring,  ///< it has held the job
        correcting,
        asking,
    };
    State state = State::off;
    std::string why;  ///< it is not watching, and what to do about it
    std::optional<Question> question;
    double threshold = 0;
    Axes axes;  ///< that are watched

    std::array<std::optional<Vec2>, 2> targets;  ///< the pixel at which each camera has its own
    std::vector<Sample> recent;                  ///< the last half minute's, thinned

    // Of the present job, or the last.
    /// Where the tool was seen, in machine coordinates. Each is an unbroken stretch.
    std::shared_ptr<const std::vector<std::vector<Vec3>>> seen;
    std::vector<Slip> slips;
    int needless_holds = 0;
    Seconds unwatched = 0;  ///< of its feed moves
    std::filesystem::path log;
};

struct AxisCheck {
    double backlash = 0;       ///< mm
    double repeatability = 0;  ///< mm: the range of the stops, coming from one side
    /// The millimetres truly moved for each one asked. It takes a gauge dot along this axis.
    std::optional<double> scale;
};

/// A firmware setting that would be better at another value.
struct Suggestion {
    std::string key;
    std::string meaning;
    std::string present;
    std::string value;
};

struct CheckUp {
    std::array<std::optional<AxisCheck>, 3> axes;  ///< none for one that is not watched
    std::vector<Suggestion> suggestions;
    std::vector<std::string> advice;
};

}  // namespace reticle::watch
