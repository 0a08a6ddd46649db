// A program's variables: #12, #<local> and #<_global>.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace reticle::gcode {

struct Parameter {
    int number = 0;
    std::string name;  ///< as as_name() gives it; empty for a numbered one
};

class Parameters {
public:
    static constexpr std::size_t most_arguments = 30;

    /// What a name such as _X tells of the program's state; nothing if it is no such name.
    using Readings = std::function<std::optional<double>(std::string_view name)>;
    using Warn = std::function<void(std::string_view text)>;

    Parameters(Readings readings, Warn warn)
        : readings_(std::move(readings)), warn_(std::move(warn)) {}

    /// Refuses one whose value only the controller knows.
    double get(const Parameter& parameter) const;
    bool exists(const Parameter& parameter) const { return find(parameter).has_value(); }
    void set(const Parameter& parameter, double value);

    /// An O-word call has its own #1 to #30, and its own names but for those that start with _.
    void enter_call(std::span<const double> arguments);
    void leave_call(std::optional<double> result);

private:
    struct Scope {
        std::map<int, double> numbered;
        std::map<std::string, double> named;
    };

    std::optional<double> find(const Parameter& parameter) const;

    Readings readings_;
    Warn warn_;
    Scope global_{.named = {{"_VALUE", 0}, {"_VALUE_RETURNED", 0}}};
    std::vector<Scope> locals_{1};
};

}  // namespace reticle::gcode
