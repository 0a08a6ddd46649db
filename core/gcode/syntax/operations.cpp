#include "core/gcode/syntax/operations.hpp"

#include <array>

#include "core/geometry/vec.hpp"

namespace reticle::gcode {
namespace {

double truth(bool holds) {
    return holds ? 1 : 0;
}

/// Loops count in tenths, which no double holds exactly.
bool about_equal(double a, double b) {
    return std::abs(a - b) < 1e-4;
}

/// Never negative.
double modulo(double a, double b) {
    const double rest = std::fmod(a, b);
    return rest < 0 ? rest + std::abs(b) : rest;
}

constexpr auto all_operators = std::to_array<Operator>({
    {"+", 3, [](double a, double b) { return a + b; }},
    {"-", 3, [](double a, double b) { return a - b; }},
    {"**", 5, [](double a, double b) { return std::pow(a, b); }},
    {"*", 4, [](double a, double b) { return a * b; }},
    {"/", 4, [](double a, double b) { return a / b; }},
    {"MOD", 4, modulo},
    {"EQ", 2, [](double a, double b) { return truth(about_equal(a, b)); }},
    {"NE", 2, [](double a, double b) { return truth(!about_equal(a, b)); }},
    {"GT", 2, [](double a, double b) { return truth(a > b); }},
    {"GE", 2, [](double a, double b) { return truth(a >= b); }},
    {"LT", 2, [](double a, double b) { return truth(a < b); }},
    {"LE", 2, [](double a, double b) { return truth(a <= b); }},
    {"AND", 1, [](double a, double b) { return truth(a != 0 && b != 0); }},
    {"OR", 1, [](double a, double b) { return truth(a != 0 || b != 0); }},
    {"XOR", 1, [](double a, double b) { return truth((a != 0) != (b != 0)); }},
});

constexpr auto all_functions = std::to_array<Function>({
    {"ABS", [](double x) { return std::abs(x); }},
    {"ACOS", [](double x) { return degrees(std::acos(x)); }},
    {"ASIN", [](double x) { return degrees(std::asin(x)); }},
    {"COS", [](double x) { return std::cos(radians(x)); }},
    {"EXP", [](double x) { return std::exp(x); }},
    {"FIX", [](double x) { return std::floor(x); }},
    {"FUP", [](double x) { return std::ceil(x); }},
    {"LN", [](double x) { return std::log(x); }},
    {"ROUND", [](double x) { return std::round(x); }},
    {"SIN", [](double x) { return std::sin(radians(x)); }},
    {"SQRT", [](double x) { return std::sqrt(x); }},
    {"TAN", [](double x) { return std::tan(radians(x)); }},
});

}  // namespace

std::span<const Operator> operators() {
    return all_operators;
}

std::span<const Function> functions() {
    return all_functions;
}

}  // namespace reticle::gcode
