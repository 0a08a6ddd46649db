// The settings that bear on motion, from M503.
#pragma once

#include <map>

#include "core/machine/controller.hpp"
#include "drivers/marlin/pacer.hpp"

namespace reticle::marlin {

/// A key is a command and a letter, such as "M92 X".
class Settings {
public:
    /// Any line of Marlin's; most hold none.
    void learn(std::string_view line);

    Dynamics dynamics() const;
    /// The values that tie the board's coordinates to the table.
    std::vector<double> geometry() const;
    std::vector<FirmwareSetting> list() const;
    /// The line that makes the change. Refuses an unknown key, or a value that is unfit for it.
    std::string line_to_change(const std::string& key, const std::string& value) const;

private:
    double positive(const std::string& key, double otherwise) const;

    std::map<std::string, double, std::less<>> values_;
};

}  // namespace reticle::marlin
