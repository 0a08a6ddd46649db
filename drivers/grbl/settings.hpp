// The firmware's numbered settings: their values, what they mean, and what they may be set to.
#pragma once

#include <map>

#include "core/machine/controller.hpp"
#include "drivers/grbl/replies.hpp"

namespace reticle::grbl {

class Settings {
public:
    void learn(const Setting& setting);

    double number(int key, double otherwise) const;
    std::optional<double> named(const std::string& key) const;
    unsigned mask(int key) const;
    bool flag(int key, std::size_t bit) const { return ((mask(key) >> bit) & 1U) != 0; }
    /// Three settings in a row, which must be above zero to count.
    Vec3 per_axis(int first, double otherwise) const;

    /// The values that tie machine coordinates to the table.
    std::vector<double> geometry() const;
    std::vector<FirmwareSetting> list() const;
    /// The line that makes the change. Refuses an unknown key, or a value that is unfit for it.
    std::string line_to_change(const std::string& key, const std::string& value) const;

private:
    std::map<int, std::string> numbered_;
    std::map<std::string, std::string> named_;
};

}  // namespace reticle::grbl
