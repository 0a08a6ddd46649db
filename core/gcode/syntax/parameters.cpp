#include "core/gcode/syntax/parameters.hpp"

#include <fmt/core.h>

#include "core/base/refusal.hpp"
#include "core/base/words.hpp"
#include "core/gcode/limits.hpp"
#include "core/gcode/syntax/text.hpp"

namespace reticle::gcode {
namespace {

/// From here on Fanuc and Haas keep values from one job to the next.
constexpr int first_stored = 500;
/// From here on a parameter is one of the controller's own settings.
constexpr int first_system = 5001;

bool is_local(const Parameter& parameter) {
    if (!parameter.name.empty()) return parameter.name.front() != '_';
    return parameter.number <= static_cast<int>(Parameters::most_arguments);
}

/// The name of the reading that a system parameter stands for.
std::string_view reading_of(int number) {
    switch (number) {
        case 5400: return "_CURRENT_TOOL";
        case 5403: return "_TOOL_LENGTH";
        case 5410: return "_TOOL_DIAMETER";
        case 5420: return "_X";
        case 5421: return "_Y";
        case 5422: return "_Z";
        default: return "";
    }
}

std::string spelled(const Parameter& parameter) {
    return parameter.name.empty() ? fmt::format("#{}", parameter.number)
                                  : quote("#<" + parameter.name + ">");
}

template <class Key>
std::optional<double> look_up(const std::map<Key, double>& values, const Key& key) {
    const auto found = values.find(key);
    return found == values.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<double> Parameters::find(const Parameter& parameter) const {
    const Scope& scope = is_local(parameter) ? locals_.back() : global_;
    if (parameter.number >= first_system) return readings_(reading_of(parameter.number));
    if (parameter.name.empty()) return look_up(scope.numbered, parameter.number);
    if (const auto value = look_up(scope.named, parameter.name)) return value;
    return readings_(parameter.name);
}

double Parameters::get(const Parameter& parameter) const {
    if (const auto value = find(parameter)) return *value;
    if (!parameter.name.empty()) {
        throw Refusal(tr("{} is used before it is given a value.", spelled(parameter)));
    }
    if (parameter.number >= first_stored) {
        throw Refusal(
            tr("{} is kept in the controller, so its value is not known. Give it in the program.",
               spelled(parameter)));
    }
    const bool is_omitted_argument = is_local(parameter) && locals_.size() > 1;
    if (!is_omitted_argument) warn_(for_tr("A parameter that was given no value is taken as 0."));
    return 0;
}

void Parameters::set(const Parameter& parameter, double value) {
    if (parameter.number >= first_system) {
        throw Refusal(tr("{} is a setting of the controller, which a program may not change.",
                         spelled(parameter)));
    }
    Scope& scope = is_local(parameter) ? locals_.back() : global_;
    if (parameter.name.empty()) {
        scope.numbered[parameter.number] = value;
        return;
    }
    scope.named[parameter.name] = value;
    if (scope.named.size() > most_names) {
        throw Refusal(tr("The program has more than {} named parameters.", most_names));
    }
}

void Parameters::enter_call(std::span<const double> arguments) {
    Scope& scope = locals_.emplace_back();
    int number = 0;
    for (const double argument : arguments) scope.numbered[++number] = argument;
}

void Parameters::leave_call(std::optional<double> result) {
    locals_.pop_back();
    global_.named["_VALUE"] = result.value_or(0);
    global_.named["_VALUE_RETURNED"] = result ? 1 : 0;
}

}  // namespace reticle::gcode
