// Shapes and text, in design units, onto ImGui's draw list. Text is only ever drawn: it is never
// an ImGui label or format, so a file's name cannot act as either.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "app/widgets/rect.hpp"
#include "app/widgets/theme.hpp"

struct ImFont;
struct ImVec2;

namespace reticle::ui {

enum class Align : std::uint8_t { left, centre, right };

struct Style {
    Font font = Font::body;
    Colour colour = colour::text;
    Align align = Align::left;
};

struct DrawnText {
    std::string text;
    bool clipped = false;
    Box2 ink;  ///< the part that shows
};

void drop_last_character(std::string& text);

class Canvas {
public:
    /// Fills ImGui's font atlas for `scale` pixels a design unit.
    void load_fonts(double scale);
    double scale() const { return scale_; }
    /// The whole pixels that `rect` covers.
    Vec2 pixel_size(const Rect& rect) const;

    void fill(const Rect& rect, Colour colour, double radius = corner_radius) const;
    void line(Vec2 from, Vec2 to, Colour colour, double thickness) const;
    void disc(Vec2 centre, double radius, Colour colour) const;
    void ring(Vec2 centre, double radius, Colour colour, double thickness) const;
    /// A texture whose first row is at the bottom, as a framebuffer's is.
    void image(const Rect& rect, unsigned texture) const;
    void icon(Vec2 centre, Icon icon, Colour colour, double size = 44) const;

    /// One line, centred in the height; what does not fit ends in an ellipsis.
    void text(const Rect& rect, std::string_view text, Style style = {});
    /// As many wrapped lines as fit. Returns the height used.
    double paragraph(const Rect& rect, std::string_view text, Style style = {},
                     bool centred = false);
    /// Right-aligned with digits of one width, so that a changing number stands still.
    void figure(const Rect& rect, std::string_view text, Colour colour = colour::text);

    double width_of(std::string_view text, Font font) const;
    double line_height(Font font) const;
    std::vector<std::string_view> wrap(std::string_view text, Font font, double width) const;

    bool fits(const Rect& rect, std::string_view text, Font font) const;

    void push_clip(const Rect& rect) const;
    void pop_clip() const;

    bool light = false;
    std::vector<DrawnText> texts;  ///< this frame's, for tests

private:
    unsigned packed(Colour colour) const;
    void note(std::string_view text, const Rect& rect, bool clipped);
    float pixels(double units) const { return static_cast<float>(units * scale_); }
    ImVec2 pixel(Vec2 point) const;
    ImVec2 whole_pixel(Vec2 point) const;
    ImFont& face(Font font) const { return *fonts_.at(static_cast<std::size_t>(font)); }
    void put(Vec2 at, std::string_view text, Font font, Colour colour) const;

    double scale_ = 1;
    std::array<ImFont*, 6> fonts_{};
};

}  // namespace reticle::ui
