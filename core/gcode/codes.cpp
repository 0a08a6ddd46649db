#include "core/gcode/codes.hpp"

#include <array>
#include <cmath>

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/gcode/text.hpp"

namespace reticle::gcode {
namespace {

/// Every whole step from `first` to `last`.
struct Supported {
    char letter;
    double first;
    double last;
    Group group;
};

constexpr auto supported = std::to_array<Supported>({
    {'G', 0, 3, Group::motion},
    {'G', 4, 4, Group::one_shot},
    {'G', 8, 8, Group::always_so},    // X is a radius
    {'G', 15, 15, Group::always_so},  // no polar coordinates
    {'G', 17, 19, Group::plane},
    {'G', 20, 21, Group::units},
    {'G', 28, 28, Group::one_shot},
    {'G', 30, 30, Group::one_shot},
    {'G', 40, 40, Group::always_so},  // no cutter compensation
    {'G', 43, 43, Group::tool_length},
    {'G', 49, 49, Group::tool_length},
    {'G', 50, 50, Group::always_so},  // no scaling
    {'G', 53, 53, Group::one_shot},
    {'G', 54, 59, Group::work_system},
    {'G', 61, 61, Group::path_control},
    {'G', 61.1, 61.1, Group::path_control},
    {'G', 64, 64, Group::path_control},
    {'G', 69, 69, Group::always_so},  // no rotation
    {'G', 80, 80, Group::motion},
    {'G', 90, 91, Group::distance},
    {'G', 90.1, 91.1, Group::arc_distance},
    {'G', 92, 92, Group::one_shot},
    {'G', 92.1, 92.1, Group::one_shot},
    {'G', 94, 94, Group::always_so},  // feed per minute
    {'G', 97, 99, Group::always_so},  // S is rpm; retract modes of cycles
    {'M', 0, 2, Group::stop},
    {'M', 3, 5, Group::spindle},
    {'M', 6, 6, Group::tool_change},
    {'M', 7, 9, Group::coolant},
    {'M', 30, 30, Group::stop},
});

/// Everything from `first` to `last`.
struct Unsupported {
    char letter;
    double first;
    double last;
    std::string_view meaning;
};

constexpr auto unsupported = std::to_array<Unsupported>({
    {'G', 5, 5.3, "a spline"},
    {'G', 7, 7, "a lathe's diameter mode"},
    {'G', 10, 10, "setting stored offsets"},
    {'G', 16, 16, "polar coordinates"},
    {'G', 28.1, 28.1, "storing a position"},
    {'G', 30.1, 30.1, "storing a position"},
    {'G', 31, 31, "probing"},
    {'G', 33, 33.1, "threading or tapping"},
    {'G', 38.2, 38.5, "probing"},
    {'G', 41, 42.1, "cutter compensation"},
    {'G', 43.1, 44, "a tool length given in the program"},
    {'G', 51, 51, "scaling"},
    {'G', 52, 52, "a local offset"},
    {'G', 59.1, 59.3, "a work system beyond G59"},
    {'G', 68, 68, "coordinate rotation"},
    {'G', 73, 74, "a canned cycle"},
    {'G', 76, 76, "a threading or boring cycle"},
    {'G', 81, 89, "a canned cycle"},
    {'G', 92.2, 92.3, "suspending or restoring G92"},
    {'G', 93, 93, "inverse-time feed"},
    {'G', 95, 95, "feed per revolution"},
    {'G', 96, 96, "constant surface speed"},
    // Leaving one of these out would change where or when the tool moves.
    {'M', 60, 60, "a pallet change"},
    {'M', 66, 66, "waiting for an input"},
    {'M', 70, 73, "saving or restoring modes"},
    {'M', 97, 99, "a subprogram"},
});

[[noreturn]] void refuse(const Word& word, std::string_view meaning) {
    throw Refusal(fmt::format("{} ({}) is not supported. Post the program without it.",
                              quote(word.text), meaning));
}

}  // namespace

Group group_of(const Word& word) {
    const bool in_range = word.value >= 0 && word.value < 1000;
    const int number = in_range ? code(word.value) : 0;
    if (!in_range || std::abs(word.value * 10 - number) > 1e-6) refuse(word, "an unknown code");

    for (const Supported& codes : supported) {
        if (codes.letter == word.letter && number >= code(codes.first) &&
            number <= code(codes.last) && (number - code(codes.first)) % 10 == 0) {
            return codes.group;
        }
    }
    for (const Unsupported& codes : unsupported) {
        if (codes.letter == word.letter && number >= code(codes.first) &&
            number <= code(codes.last)) {
            refuse(word, codes.meaning);
        }
    }
    if (word.letter == 'G' || number % 10 != 0) refuse(word, "an unknown code");
    return Group::machine_own;
}

}  // namespace reticle::gcode
