// The operators and functions of expressions, as LinuxCNC defines them. Angles are in degrees.
#pragma once

#include <span>
#include <string_view>

namespace reticle::gcode {

struct Operator {
    std::string_view name;
    int precedence;  ///< from 1; the higher binds first, and equals bind from the left
    double (*apply)(double, double);
};

struct Function {
    std::string_view name;
    double (*apply)(double);
};

/// A name comes before any that it starts with.
std::span<const Operator> operators();
/// But for ATAN and EXISTS, which have forms of their own.
std::span<const Function> functions();

}  // namespace reticle::gcode
