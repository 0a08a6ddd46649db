// Lengths as the operator wants to see them. Everything behind the screens is in millimetres.
#pragma once

#include <string>

#include "core/geometry/vec.hpp"

namespace reticle::screens {

/// "+0.12" or "−0.05"; a value that rounds to zero has no sign.
std::string with_sign(double value, int decimals);

/// `decimals` are those of millimetres; inches get more.
struct Units {
    bool inches = false;

    double size() const { return inches ? 25.4 : 1; }
    const char* name() const { return inches ? "in" : "mm"; }

    std::string number(double mm, int decimals) const;
    std::string length(double mm, int decimals) const {
        return number(mm, decimals) + " " + name();
    }
    std::string signed_length(double mm, int decimals) const;
    std::string area(Vec2 mm) const { return number(mm.x, 1) + " × " + length(mm.y, 1); }
    std::string point(Vec2 mm, int decimals) const {
        return "X" + number(mm.x, decimals) + " Y" + number(mm.y, decimals);
    }
    std::string feed(double mm_per_minute) const;
};

}  // namespace reticle::screens
