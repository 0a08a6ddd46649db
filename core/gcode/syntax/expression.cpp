#include "core/gcode/syntax/expression.hpp"

#include <algorithm>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/number.hpp"
#include "core/gcode/syntax/operations.hpp"
#include "core/geometry/vec.hpp"

namespace reticle::gcode {
namespace {

constexpr double last_parameter = 99'999;

/// The length of `token` if `text` opens with it, in any case; else 0.
std::size_t match(std::string_view text, std::string_view token) {
    if (text.size() < token.size()) return 0;
    for (std::size_t i = 0; i < token.size(); ++i) {
        if (to_upper(text[i]) != token[i]) return 0;
    }
    return token.size();
}

double finite(double result, std::string_view operation) {
    if (std::isfinite(result)) return result;
    if (operation == "/" || operation == "MOD")
        throw Refusal(tr("The expression divides by zero."));
    throw Refusal(tr("In the expression, {} has no result for such a number.", operation));
}

}  // namespace

bool starts_computed_value(std::string_view text) {
    if (text.starts_with('#') || text.starts_with('[')) return true;
    return match(text, "ATAN") != 0 || match(text, "EXISTS") != 0 ||
           std::ranges::any_of(functions(), [&](auto each) { return match(text, each.name) != 0; });
}

double Expression::value() {
    if (++depth_ > most_nesting) {
        throw Refusal(tr("The expression nests more than {} deep.", most_nesting));
    }
    const double result = take("-") ? -value() : take("+") ? value() : unsigned_value();
    --depth_;
    return result;
}

std::pair<Parameter, double> Expression::assignment() {
    Parameter target = parameter();
    expect("=");
    return {std::move(target), chain(1)};
}

bool Expression::is_finished() const {
    return skip_blanks(code_, at_) == code_.size();
}

double Expression::unsigned_value() {
    if (comes_next("#")) return parameters_.get(parameter());
    if (comes_next("[")) return bracket();
    const Number number = read_unsigned(code_, skip_blanks(code_, at_));
    if (!number.has_digits) return function();
    if (std::isinf(number.value)) throw Refusal(tr("The expression has too large a number."));
    at_ = number.end;
    return number.value;
}

double Expression::function() {
    for (const Function& each : functions()) {
        if (take(each.name)) return finite(each.apply(bracket()), each.name);
    }
    if (take("ATAN")) {
        const double rise = bracket();
        // With no second bracket it is Fanuc's ATAN of a slope, and any slash is a division.
        const std::size_t slope_end = at_;
        if (take("/") && comes_next("[")) return degrees(std::atan2(rise, bracket()));
        at_ = slope_end;
        return degrees(std::atan(rise));
    }
    if (take("EXISTS")) {
        expect("[");
        const bool exists = parameters_.exists(parameter());
        expect("]");
        return exists ? 1 : 0;
    }
    throw Refusal(is_finished() ? tr("The line ends in the middle of an expression.")
                                : tr("The expression needs a number at {}.",
                                     quote(trimmed(code_.substr(at_)))));
}

double Expression::bracket() {
    expect("[");
    const double result = chain(1);
    expect("]");
    return result;
}

double Expression::chain(int least_precedence) {
    double result = value();
    while (!comes_next("]") && !is_finished()) {
        const auto all = operators();
        const auto next =
            std::ranges::find_if(all, [&](auto each) { return comes_next(each.name); });
        if (next == all.end() || next->precedence < least_precedence) break;
        take(next->name);
        result = finite(next->apply(result, chain(next->precedence + 1)), next->name);
    }
    return result;
}

Parameter Expression::parameter() {
    expect("#");
    if (take("<")) {
        const std::size_t start = std::exchange(at_, std::min(code_.find('>', at_), code_.size()));
        Parameter named{.name = as_name(code_.substr(start, at_ - start))};
        expect(">");
        if (named.name.empty()) throw Refusal(tr("A parameter has an empty name."));
        return named;
    }
    const double number = value();
    if (number < 1 || number > last_parameter || std::abs(number - std::round(number)) > 1e-4) {
        throw Refusal(tr("There is no parameter #{:g}.", number));
    }
    return {.number = static_cast<int>(std::lround(number))};
}

bool Expression::comes_next(std::string_view token) const {
    return match(code_.substr(skip_blanks(code_, at_)), token) != 0;
}

bool Expression::take(std::string_view token) {
    if (!comes_next(token)) return false;
    at_ = skip_blanks(code_, at_) + token.size();
    return true;
}

void Expression::expect(std::string_view token) {
    if (take(token)) return;
    throw Refusal(tr("The expression needs '{}' at {}.", token,
                     is_finished() ? tr("its end") : quote(trimmed(code_.substr(at_)))));
}

}  // namespace reticle::gcode
