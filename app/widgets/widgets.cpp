#include "app/widgets/widgets.hpp"

namespace reticle::ui {
namespace {

constexpr Colour sheen{0xffffff, 0x000000, 0.16};

Colour back_of(const Button& button) {
    if (!button.why_not.empty()) return colour::dull_key;
    switch (button.look) {
        case Look::flat: return colour::card;
        case Look::glass: return colour::dull_key;
        case Look::chosen: return colour::chosen;
        case Look::primary: return colour::accent;
        case Look::danger: return colour::red;
        default: return colour::key;
    }
}

Colour ink_of(const Button& button) {
    if (!button.why_not.empty()) return colour::disabled;
    switch (button.look) {
        case Look::flat: return colour::quiet;
        case Look::chosen: return colour::accent;
        case Look::primary: return colour::on_accent;
        case Look::danger: return colour::text.on_view();
        default: return colour::text;
    }
}

/// Moves `scroll` with the finger, and returns the item that it is resting on or has tapped.
std::optional<std::size_t> drag(const Contact& contact, double step, double along, double pitch,
                                std::size_t count, double room, double& scroll) {
    const bool dragging = length(contact.travel) > tap_wobble;
    if (dragging) scroll -= step;
    scroll =
        std::clamp(scroll, 0.0, std::max(0.0, static_cast<double>(count) * pitch - gap - room));
    if (dragging || (!contact.held && !contact.tapped)) return std::nullopt;
    const auto index = static_cast<std::size_t>(std::max(0.0, along + scroll) / pitch);
    return index < count ? std::optional(index) : std::nullopt;
}

}  // namespace

void Ui::begin_frame(const Pointer& pointer) {
    touch.begin_frame(pointer);
    canvas.texts.clear();
    remark.clear();
}

void Ui::paint_face(const Rect& rect, const Button& button) {
    const Colour ink = ink_of(button);
    const bool large = button.look == Look::primary || button.label.size() == 1;
    Font font = large ? Font::title : button.look == Look::danger ? Font::strong : Font::body;
    const bool alone = button.icon == Icon::none;
    const Rect room = alone ? rect.inset(rect.width > 120 ? 10 : 4, 2)
                            : Rect{rect.x + 2, rect.centre().y + 9, rect.width - 4, 26};
    if (!canvas.fits(room, button.label, font)) font = large ? Font::strong : Font::small;
    if (alone) {
        canvas.paragraph(room, button.label, {font, ink, Align::centre}, true);
    } else if (button.label.empty()) {
        canvas.icon(rect.centre(), button.icon, ink, 40);
    } else {
        canvas.icon(rect.centre() - Vec2{0, 14}, button.icon, ink, rect.height < 88 ? 36 : 44);
        canvas.text(room, button.label, {font, ink, Align::centre});
    }
}

Contact Ui::key(const Rect& rect, const Button& button) {
    const bool enabled = button.why_not.empty();
    const Contact contact = touch.contact(button.id.empty() ? button.label : button.id, rect,
                                          enabled, button.look == Look::primary);
    canvas.fill(rect, back_of(button));
    if (enabled && contact.held) canvas.fill(rect, sheen);
    paint_face(rect, button);
    if (enabled) return contact;
    if (contact.began) remark = button.why_not;
    // A press that began on a disabled button must not count if it comes alive under the finger.
    if (contact.gripped) touch.let_go();
    return {};
}

bool Ui::hold_button(const Rect& rect, const Button& button, double seconds) {
    const Contact contact = key(rect, button);
    if (contact.tapped) remark = tr("Keep your finger on the button until the bar is full.");
    if (!contact.held) return false;

    bar(rect.inset(10, 8).cut_bottom(8), contact.seconds / seconds, ink_of(button).faded(0.25),
        ink_of(button));
    if (contact.seconds < seconds) return false;
    touch.let_go();
    return true;
}

bool Ui::choice(const Rect& rect, const std::vector<std::string>& labels, std::size_t& chosen) {
    const std::size_t before = chosen;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        const Look look = i == before ? Look::chosen : Look::plain;
        if (button(rect.column(i, labels.size()), {.label = labels[i], .look = look})) chosen = i;
    }
    return chosen != before;
}

std::optional<std::size_t> Ui::list(const std::string& id, const Rect& rect, std::size_t count,
                                    double& scroll, const RowPainter& paint) {
    const double pitch = target_size + gap;
    const Contact contact = touch.contact(id, rect);
    const auto under = drag(contact, contact.step.y, touch.pointer().at.y - rect.y, pitch, count,
                            rect.height, scroll);
    const double whole = static_cast<double>(count) * pitch - gap;
    const double rail = whole > rect.height ? 14 : 0;

    canvas.push_clip(rect);
    for (auto i = static_cast<std::size_t>(scroll / pitch); i < count; ++i) {
        const Rect row{rect.x, rect.y + static_cast<double>(i) * pitch - scroll, rect.width - rail,
                       target_size};
        if (row.y > rect.max().y) break;
        canvas.fill(row, colour::key);
        if (under == i) canvas.fill(row, sheen);
        paint(row, i);
    }
    if (rail > 0) {
        const double share = rect.height / whole;
        canvas.fill(
            {rect.max().x - 6, rect.y + scroll * share, 6, std::max(rect.height * share, 12.0)},
            colour::disabled, 3);
    }
    canvas.pop_clip();
    return contact.tapped ? under : std::nullopt;
}

std::optional<std::size_t> Ui::strip(const std::string& id, const Rect& rect, std::size_t count,
                                     double width, double& scroll, const RowPainter& paint) {
    const double pitch = width + gap;
    const Contact contact = touch.contact(id, rect);
    const auto under = drag(contact, contact.step.x, touch.pointer().at.x - rect.x, pitch, count,
                            rect.width, scroll);
    canvas.push_clip(rect);
    for (auto i = static_cast<std::size_t>(scroll / pitch); i < count; ++i) {
        const Rect item{rect.x + static_cast<double>(i) * pitch - scroll, rect.y, width,
                        rect.height};
        if (item.x > rect.max().x) break;
        paint(item, i);
    }
    canvas.pop_clip();
    return contact.tapped ? under : std::nullopt;
}

void Ui::bar(Rect rect, double fraction, Colour back, Colour fill) const {
    canvas.fill(rect, back, rect.height / 2);
    rect.width *= std::min(fraction, 1.0);
    if (rect.width > 0) canvas.fill(rect, fill, rect.height / 2);
}

void Ui::fact(Rect& area, double height, std::string_view name, std::string_view value,
              Colour tone) {
    Rect line = area.cut_top(height, 0);
    canvas.text(line.cut_left(canvas.width_of(name, Font::body)), name,
                {Font::body, colour::quiet});
    canvas.text(line, value, {Font::strong, tone, Align::right});
}

}  // namespace reticle::ui
