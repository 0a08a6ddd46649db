// One SVG element with its properties resolved, and the geometry that they give.
#pragma once

#include "core/artwork/pen.hpp"
#include "core/artwork/svg/css.hpp"

namespace reticle::artwork::svg {

struct Element {
    std::string_view name;
    Properties properties;
    double pixels_per_inch = 96;
    Vec2 viewport;  ///< what percentages are of

    bool has(std::string_view key) const { return properties.contains(key); }
    std::string_view text(std::string_view key) const { return has(key) ? properties.at(key) : ""; }
    /// In user units. `whole` is 100 %.
    double length(std::string_view key, double whole, double otherwise = 0) const;
    Vec2 point(std::string_view x, std::string_view y, Vec2 otherwise = {}) const;
    std::optional<Box2> view_box() const;

    bool is_shape() const;
    void draw_shape(Pen& pen) const;
};

}  // namespace reticle::artwork::svg
