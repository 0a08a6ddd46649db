// A scene shown from above in a rectangle of the panel, and what is drawn over it.
#pragma once

#include "app/screens/context.hpp"

namespace reticle::screens {

class PlanView {
public:
    /// Shows all of `subject`, as changed by `framing`.
    PlanView(Context& context, const Rect& rect, const Box2& subject, const Framing& framing = {});

    void show(const std::string& name, views::Scene scene) const;
    Vec2 on_panel(Vec2 table) const;
    Vec2 on_table(Vec2 panel) const;
    double mm_per_unit() const { return mm_per_unit_; }

    /// Pans with the finger. Returns the table point, if it was a tap instead.
    std::optional<Vec2> follow_finger(Framing& framing) const;

    /// For drawing or dragging instead. `drag` is kept from frame to frame.
    std::optional<Drag> follow_drag(std::optional<Drag>& drag) const;

    void rectangle(const Affine& from_unit_square, ui::Colour tone) const;
    void edges(const Piece& piece, ui::Colour tone) const;
    /// The program's zero, with its X and Y.
    void axes(const Affine& placement, ui::Colour tone) const;
    void number(Vec2 table, std::size_t index, ui::Colour tone) const;
    void dot(Vec2 table, double radius, ui::Colour tone) const;
    void pin(Vec2 table) const;
    /// A mark's own outline.
    void outline(Vec2 table, const Mark& mark, double turn, ui::Colour tone) const;
    /// A ring round a mark, big enough to see from any distance, with its number.
    void badge(Vec2 table, const Mark& mark, std::size_t index, ui::Colour tone) const;
    void crosshair(Vec2 table, double reach, ui::Colour tone) const;
    void scale_bar() const;

private:
    void tag(Vec2 panel, const std::string& text, ui::Colour tone) const;
    Context& context_;
    Rect rect_;
    Vec2 centre_;
    double mm_per_unit_;
};

/// The zoom buttons, in the corner of `rect`. True if the framing was put back.
bool zoom_buttons(Context& context, Rect rect, Framing& framing);

void warning_plate(Context& context, Rect rect, std::string_view text);

}  // namespace reticle::screens
