#include "drivers/grbl/explain.hpp"

#include <map>

#include <fmt/core.h>

namespace reticle::grbl {

std::string explain_error(int code) {
    static const std::map<int, std::string_view> causes{
        {1, "a word does not start with a letter"},
        {2, "a number is missing or malformed"},
        {3, "it does not know that command"},
        {4, "a value may not be negative"},
        {5, "homing is switched off in its settings"},
        {6, "the step pulse is too short"},
        {7, "its settings were unreadable and have gone back to the defaults"},
        {8, "it is too busy for that command"},
        {9, "it is locked by an alarm or a jog"},
        {10, "soft limits need homing to be switched on"},
        {11, "the line is too long"},
        {12, "that is faster than it can step"},
        {13, "the safety door is open"},
        {14, "the text is too long to store"},
        {15, "the jog would leave the machine's travel"},
        {16, "the jog is malformed"},
        {17, "laser mode needs a PWM output"},
        {20, "it was not built to run that code"},
        {21, "two codes on the line contradict each other"},
        {22, "no feed rate is set"},
        {23, "a code must be a whole number"},
        {24, "two codes on the line both want the axis words"},
        {25, "a word appears twice"},
        {26, "the axis words are missing"},
        {27, "the line number is out of range"},
        {28, "a P or L value is missing"},
        {29, "it has no such work system"},
        {30, "G53 needs G0 or G1"},
        {31, "nothing on the line uses the axis words"},
        {32, "the arc has no end point in its plane"},
        {33, "the arc does not end on its own circle"},
        {34, "the arc's radius is too small to reach its end"},
        {35, "the arc has no centre in its plane"},
        {36, "the line has words left over"},
        {37, "the tool length is on the wrong axis"},
        {38, "the tool number is above 255"},
    };
    const auto found = causes.find(code);
    return fmt::format("The controller refused a command: {} (error {}).",
                       found == causes.end() ? "its manual lists the cause" : found->second, code);
}

std::string explain_alarm(int code) {
    static const std::map<int, std::string_view> texts{
        {1, "A limit switch was hit, and steps may be lost. Home the machine."},
        {2, "A move would have left the machine's travel. Unlock, then check the zero."},
        {3, "The controller was reset while moving, and steps may be lost. Home the machine."},
        {4, "The probe was already touching. Lift it clear, then unlock."},
        {5, "The probe touched nothing. Check its lead, then unlock."},
        {6, "Homing was interrupted. Home the machine again."},
        {7, "The safety door opened during homing. Close it and home again."},
        {8, "A switch stayed closed after homing. Check its wiring and the pull-off ($27)."},
        {9, "Homing found no switch. Check the wiring and the travel ($130 to $132)."},
        {10, "Homing found only one of an axis's two switches. Check the wiring."},
    };
    const auto found = texts.find(code);
    return fmt::format(
        "{} (Alarm {})",
        found == texts.end() ? "The controller halted; see its manual." : found->second, code);
}

bool alarm_keeps_position(int code) {
    return code == 2 || code == 4 || code == 5;
}

}  // namespace reticle::grbl
