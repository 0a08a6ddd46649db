#include "core/gcode/syntax/codes.hpp"

#include <array>
#include <cmath>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/syntax/text.hpp"

namespace reticle::gcode {
namespace {

/// Every whole step from `first` to `last`.
struct Supported {
    char letter;
    double first;
    double last;
    Meaning meaning;
};

// The commonest come first. A cycle's K is Fanuc's spelling of L.
constexpr auto supported = std::to_array<Supported>({
    {'G', 0, 1, {Group::motion, letters("XYZA")}},
    {'G', 2, 3, {Group::motion, letters("XYZAIJKRP")}},
    {'G', 4, 4, {Group::one_shot, letters("P")}},
    {'G', 5.1, 5.1, {Group::no_effect, letters("QR")}},  // Fanuc's look-ahead
    {'G', 7, 8, {Group::diameter}},
    {'G', 10, 10, {Group::one_shot, letters("XYZLPR")}},
    {'G', 15, 15, {Group::no_effect}},  // no polar coordinates
    {'G', 17, 19, {Group::plane}},
    {'G', 20, 21, {Group::units}},
    {'G', 28, 28, {Group::one_shot, letters("XYZUWA")}},
    {'G', 30, 30, {Group::one_shot, letters("XYZUWA")}},
    {'G', 33, 33, {Group::motion, letters("XYZK")}},
    {'G', 33.1, 33.1, {Group::motion, letters("XYZK")}},
    {'G', 40, 40, {Group::compensation}},
    {'G', 41, 42, {Group::compensation, letters("D")}},
    {'G', 41.1, 42.1, {Group::compensation, letters("D")}},
    {'G', 43, 43, {Group::tool_length, letters("H")}},
    {'G', 43.1, 43.1, {Group::tool_length, letters("XYZ")}},
    {'G', 49, 49, {Group::tool_length}},
    {'G', 50, 50, {Group::no_effect}},  // no scaling
    {'G', 52, 52, {Group::one_shot, letters("XYZ")}},
    {'G', 53, 53, {Group::one_shot}},
    {'G', 54, 59, {Group::work_system}},
    {'G', 61, 61, {Group::path_control}},
    {'G', 61.1, 61.1, {Group::path_control}},
    {'G', 64, 64, {Group::path_control, letters("PQ")}},
    {'G', 68, 68, {Group::rotation, letters("XYABR")}},
    {'G', 69, 69, {Group::rotation}},
    {'G', 70, 71, {Group::units}},  // Mach3's inch and millimetre
    {'G', 73, 73, {Group::motion, letters("XYZRLKQIJ")}},
    {'G', 74, 74, {Group::motion, letters("XYZRLKP")}},
    {'G', 76, 76, {Group::motion, letters("ZPIJKRQHEL")}},
    {'G', 80, 80, {Group::motion, letters("XYZA")}},
    {'G', 83, 83, {Group::motion, letters("XYZRLKQPIJ")}},
    {'G', 81, 86, {Group::motion, letters("XYZRLKP")}},
    {'G', 89, 89, {Group::motion, letters("XYZRLKP")}},
    {'G', 90, 91, {Group::distance}},
    {'G', 90.1, 91.1, {Group::arc_distance}},
    {'G', 92, 92, {Group::one_shot, letters("XYZA")}},
    {'G', 92.1, 92.1, {Group::one_shot}},
    {'G', 92.2, 92.2, {Group::one_shot}},
    {'G', 92.3, 92.3, {Group::one_shot}},
    {'G', 93, 95, {Group::feed_mode}},
    {'G', 96, 96, {Group::speed_mode, letters("D")}},
    {'G', 97, 97, {Group::speed_mode}},
    {'G', 98, 99, {Group::cycle_return}},
    {'G', 187, 187, {Group::no_effect, letters("PE")}},  // Haas's smoothing
    {'M', 0, 2, {Group::stop}},
    {'M', 3, 5, {Group::spindle}},
    {'M', 6, 6, {Group::tool_change}},
    {'M', 7, 9, {Group::coolant}},
    {'M', 30, 30, {Group::stop}},
    {'M', 97, 98, {Group::subprogram, letters("PL")}},
    {'M', 99, 99, {Group::subprogram}},
});

/// Everything from `first` to `last`.
struct Unsupported {
    char letter;
    double first;
    double last;
    std::string_view meaning;
};

constexpr auto unsupported = std::to_array<Unsupported>({
    {'G', 5, 5.3, for_tr("a spline")},
    {'G', 12, 13, for_tr("a circular pocket")},
    {'G', 16, 16, for_tr("polar coordinates")},
    {'G', 28.1, 28.1, for_tr("storing a position")},
    {'G', 30.1, 30.1, for_tr("storing a position")},
    {'G', 31, 31, for_tr("probing")},
    {'G', 32, 32, for_tr("Fanuc's threading")},
    {'G', 38.2, 38.5, for_tr("probing")},
    {'G', 43.2, 44, for_tr("an added or negative tool length")},
    {'G', 51, 51, for_tr("scaling")},
    {'G', 54.1, 54.1, for_tr("a work system beyond G59")},
    {'G', 59.1, 59.3, for_tr("a work system beyond G59")},
    {'G', 65, 67, for_tr("a call of a macro in the controller")},
    {'G', 68.2, 68.4, for_tr("a tilted work plane")},
    {'G', 70, 72.2, for_tr("a lathe's roughing cycle")},
    {'G', 87, 88, for_tr("a boring cycle that needs the spindle oriented, or a hand")},
    {'G', 110, 129, for_tr("a work system beyond G59")},
    {'G', 154, 154, for_tr("a work system beyond G59")},
    // Leaving one of these out would change where or when the tool moves.
    {'M', 47, 47, for_tr("starting the program again")},
    {'M', 60, 60, for_tr("a pallet change")},
    {'M', 66, 66, for_tr("waiting for an input")},
    {'M', 70, 73, for_tr("saving or restoring modes")},
    {'M', 198, 198, for_tr("a subprogram in another file")},
});

[[noreturn]] void refuse(const Word& word, std::string_view meaning) {
    throw Refusal(tr("{} ({}) is not supported. Post the program without it.", quote(word.text),
                     translated(meaning)));
}

}  // namespace

void refuse_other_meaning(const Word& word) {
    for (const Unsupported& codes : unsupported) {
        if (codes.letter == word.letter && code(word.value) >= code(codes.first) &&
            code(word.value) <= code(codes.last)) {
            refuse(word, codes.meaning);
        }
    }
}

Meaning meaning_of(const Word& word) {
    const bool in_range = word.value >= 0 && word.value < 1000;
    const int number = in_range ? code(word.value) : 0;
    if (!in_range || std::abs(word.value * 10 - number) > 1e-6)
        refuse(word, for_tr("an unknown code"));

    for (const Supported& codes : supported) {
        if (codes.letter == word.letter && number >= code(codes.first) &&
            number <= code(codes.last) && (number - code(codes.first)) % 10 == 0) {
            return codes.meaning;
        }
    }
    refuse_other_meaning(word);
    if (word.letter == 'G' || number % 10 != 0) refuse(word, for_tr("an unknown code"));
    return {Group::machine_own, letters("PQL")};
}

}  // namespace reticle::gcode
