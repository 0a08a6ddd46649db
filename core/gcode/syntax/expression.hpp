// Computed numbers: #1, [2 * #<radius>], SIN[30].
#pragma once

#include <string_view>
#include <utility>

#include "core/gcode/syntax/parameters.hpp"

namespace reticle::gcode {

/// Whether `text` opens with a parameter, a bracket or a function.
bool starts_computed_value(std::string_view text);

/// Evaluates as it reads, from some point of a line. Every result is finite.
class Expression {
public:
    Expression(std::string_view code, std::size_t at, const Parameters& parameters)
        : code_(code), at_(at), parameters_(parameters) {}

    /// A number, a parameter, a function or a bracket, with any signs before it.
    double value();
    /// #name = value. As on a Fanuc, a sum here needs no brackets.
    std::pair<Parameter, double> assignment();

    /// Just past what has been read.
    std::size_t end() const { return at_; }
    bool is_finished() const;

private:
    double unsigned_value();
    double function();
    double bracket();
    double chain(int least_precedence);
    Parameter parameter();

    bool comes_next(std::string_view token) const;
    bool take(std::string_view token);
    void expect(std::string_view token);

    std::string_view code_;
    std::size_t at_;
    const Parameters& parameters_;
    std::size_t depth_ = 0;
};

}  // namespace reticle::gcode
