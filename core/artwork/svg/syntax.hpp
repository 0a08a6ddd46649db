// The small languages inside SVG's attributes.
#pragma once

#include "core/artwork/pen.hpp"

namespace reticle::artwork::svg {

/// Takes numbers and words off the front of a value. Spaces and commas only separate them.
class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    bool ended();
    bool at_number();
    /// Each of these refuses what is not there.
    double number();
    Vec2 point();
    bool flag();
    void expect(char sign);

    char letter();
    bool take(char sign);
    /// Letters or a per cent sign; empty if there are none.
    std::string_view word();
    [[noreturn]] void refuse() const;

private:
    std::string_view rest_;
};

std::string_view trimmed(std::string_view text);

Affine read_transform(std::string_view text);
void draw_path_data(std::string_view data, Pen& pen);

/// From the coordinates of `view_box` to a viewport of that size, by preserveAspectRatio's `rule`.
Affine fit_view(const Box2& view_box, Vec2 size, std::string_view rule);

/// Replaces the entities that a DOCTYPE declares, as Illustrator's does. Lines keep their numbers.
std::string with_entities_expanded(std::string text);

}  // namespace reticle::artwork::svg
