#include "drivers/grbl/explain.hpp"

#include <map>

#include "core/base/words.hpp"

namespace reticle::grbl {
namespace {

using Texts = std::map<int, std::string_view>;

/// From 10 on, each firmware has numbers of its own.
const Texts& later_alarms(Flavour flavour) {
    constexpr auto one_switch =
        for_tr("Homing found only one of an axis's two switches. Check the wiring.");
    constexpr auto not_homed = for_tr("The machine is locked until it is homed.");
    constexpr auto spindle = for_tr("The spindle did not do as it was told. Check its drive.");
    constexpr auto expander =
        for_tr("The controller lost touch with an expansion board. Check its cable.");
    static const std::map<Flavour, Texts> texts{
        {Flavour::grbl, {{10, one_switch}}},
        {Flavour::grblhal,
         {{10, for_tr("The emergency stop is pressed. Release it, then home the machine.")},
          {11, not_homed},
          {12, for_tr("A limit switch is closed. Move the machine off it, then home it.")},
          {13, for_tr("The probe touched something outside a probing move. Check it for damage.")},
          {14, spindle},
          {15, one_switch},
          {16, for_tr("The controller failed its self-test. Switch it off and on again.")},
          {17, for_tr("A motor's drive reports a fault. Check it, then home the machine.")},
          {18, for_tr("Homing failed. Check the controller's homing settings.")},
          {19, for_tr("The spindle's drive does not answer. Check its Modbus cable.")},
          {20, expander},
          {22, for_tr("A buffer in the controller overflowed. Home the machine.")}}},
        {Flavour::fluidnc,
         {{10, spindle},
          {11, for_tr("A button or switch was active at start-up. Release it, then unlock.")},
          {12, for_tr("A limit switch is closed, at an unknown end. Move the machine off it.")},
          {13, for_tr("The machine was stopped dead, and steps may be lost. Home it.")},
          {14, not_homed},
          {15, for_tr("The controller could not start. Check its configuration file.")},
          {16, expander},
          {17, for_tr("The controller met a G-code error and halted. Home the machine.")},
          {18, for_tr("A limit switch was hit while probing. Home the machine.")}}},
    };
    return texts.at(flavour);
}

}  // namespace

std::string explain_error(int code) {
    static const Texts causes{
        {1, for_tr("a word does not start with a letter")},
        {2, for_tr("a number is missing or malformed")},
        {3, for_tr("it does not know that command")},
        {4, for_tr("a value may not be negative")},
        {5, for_tr("homing is switched off in its settings")},
        {6, for_tr("the step pulse is too short")},
        {7, for_tr("its settings were unreadable and have gone back to the defaults")},
        {8, for_tr("it is too busy for that command")},
        {9, for_tr("it is locked by an alarm or a jog")},
        {10, for_tr("soft limits need homing to be switched on")},
        {11, for_tr("the line is too long")},
        {12, for_tr("that is faster than it can step")},
        {13, for_tr("the safety door is open")},
        {14, for_tr("the text is too long to store")},
        {15, for_tr("the jog would leave the machine's travel")},
        {16, for_tr("the jog is malformed")},
        {17, for_tr("laser mode needs a PWM output")},
        {20, for_tr("it was not built to run that code")},
        {21, for_tr("two codes on the line contradict each other")},
        {22, for_tr("no feed rate is set")},
        {23, for_tr("a code must be a whole number")},
        {24, for_tr("two codes on the line both want the axis words")},
        {25, for_tr("a word appears twice")},
        {26, for_tr("the axis words are missing")},
        {27, for_tr("the line number is out of range")},
        {28, for_tr("a P or L value is missing")},
        {29, for_tr("it has no such work system")},
        {30, for_tr("G53 needs G0 or G1")},
        {31, for_tr("nothing on the line uses the axis words")},
        {32, for_tr("the arc has no end point in its plane")},
        {33, for_tr("the arc does not end on its own circle")},
        {34, for_tr("the arc's radius is too small to reach its end")},
        {35, for_tr("the arc has no centre in its plane")},
        {36, for_tr("the line has words left over")},
        {37, for_tr("the tool length is on the wrong axis")},
        {38, for_tr("the tool number is above 255")},
    };
    const auto found = causes.find(code);
    return tr("The controller refused a command: {} (error {}).",
              found == causes.end() ? tr("its manual lists the cause") : translated(found->second),
              code);
}

std::string lost_reply() {
    return tr("A reply from the controller was lost. Check the cable for noise.");
}

std::string explain_alarm(int code, Flavour flavour) {
    static const Texts shared{
        {1, for_tr("A limit switch was hit, and steps may be lost. Home the machine.")},
        {2, for_tr("A move would have left the machine's travel. Unlock, then check the zero.")},
        {3,
         for_tr("The controller was reset while moving, and steps may be lost. Home the machine.")},
        {4, for_tr("The probe was already touching. Lift it clear, then unlock.")},
        {5, for_tr("The probe touched nothing. Check its lead, then unlock.")},
        {6, for_tr("Homing was interrupted. Home the machine again.")},
        {7, for_tr("The safety door opened during homing. Close it and home again.")},
        {8,
         for_tr("A switch stayed closed after homing. Check its wiring and the pull-off ($27).")},
        {9, for_tr("Homing found no switch. Check the wiring and the travel ($130 to $132).")},
    };
    const Texts& texts = code < 10 ? shared : later_alarms(flavour);
    const auto found = texts.find(code);
    return tr("{} (Alarm {})",
              found == texts.end() ? tr("The controller halted; see its manual.")
                                   : translated(found->second),
              code);
}

bool alarm_keeps_position(int code) {
    return code == 2 || code == 4 || code == 5;
}

bool alarm_asks_for_homing(int code, Flavour flavour) {
    return (flavour == Flavour::grblhal && code == 11) ||
           (flavour == Flavour::fluidnc && code == 14);
}

}  // namespace reticle::grbl
