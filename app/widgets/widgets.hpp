// Widgets for a gloved finger. A widget's id is its label unless it is given one.
#pragma once

#include <functional>

#include "app/widgets/canvas.hpp"
#include "app/widgets/touch.hpp"
#include "core/base/words.hpp"

namespace reticle::ui {

enum class Look : std::uint8_t { plain, flat, glass, chosen, primary, danger };

struct Button {
    std::string label;
    Icon icon = Icon::none;
    Look look = Look::plain;
    std::string why_not;  ///< if not empty the button is disabled, and says this when touched
    std::string id;
};

/// A finger that has moved further than this is dragging, not tapping.
inline constexpr double tap_wobble = 14;
inline constexpr double hold_seconds = 0.8;

class Ui {
public:
    void begin_frame(const Pointer& pointer);

    /// Draws it, and leaves the meaning of the contact to the caller. None if it is disabled.
    Contact key(const Rect& rect, const Button& button);
    bool button(const Rect& rect, const Button& button) { return key(rect, button).tapped; }
    /// True once, when the finger has stayed until the bar is full.
    bool hold_button(const Rect& rect, const Button& button, double seconds = hold_seconds);
    /// A row of keys of which one is chosen.
    bool choice(const Rect& rect, const std::vector<std::string>& labels, std::size_t& chosen);

    using RowPainter = std::function<void(const Rect& rect, std::size_t index)>;
    /// Rows that scroll by drag. Returns the one that was tapped.
    std::optional<std::size_t> list(const std::string& id, const Rect& rect, std::size_t count,
                                    double& scroll, const RowPainter& paint);
    /// The same, sideways.
    std::optional<std::size_t> strip(const std::string& id, const Rect& rect, std::size_t count,
                                     double width, double& scroll, const RowPainter& paint);

    /// Filled from the left, by 0 to 1.
    void bar(Rect rect, double fraction, Colour back = colour::key,
             Colour fill = colour::accent) const;

    /// Takes the next line of `area` for a name on the left and its value on the right.
    void fact(Rect& area, double height, std::string_view name, std::string_view value,
              Colour tone = colour::text);

    Canvas canvas;
    Touch touch;
    /// Something to tell the operator, left by a widget in this frame.
    std::string remark;

private:
    void paint_face(const Rect& rect, const Button& button);
};

}  // namespace reticle::ui
