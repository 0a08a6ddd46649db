#include "app/screens/plan_view.hpp"

#include <utility>

#include <fmt/core.h>

#include "core/geometry/bounds.hpp"

namespace reticle::screens {
namespace {

constexpr ui::Colour shade = colour::backdrop.on_view().faded(0.82);

}  // namespace

PlanView::PlanView(Context& context, const Rect& rect, const Box2& subject, const Framing& framing)
    : context_(context),
      rect_(rect),
      centre_(subject.centre() + framing.pan),
      mm_per_unit_(std::max({subject.size().x / rect.width, subject.size().y / rect.height, 1e-3}) /
                   framing.zoom) {}

void PlanView::show(const std::string& name, views::Scene scene) const {
    const ui::Canvas& canvas = context_.ui.canvas;
    const views::Overhead from_above{centre_, mm_per_unit_ / canvas.scale()};
    canvas.image(rect_, context_.renderer.view(name, canvas.pixel_size(rect_), std::move(scene),
                                               from_above));
}

Vec2 PlanView::on_panel(Vec2 table) const {
    return rect_.centre() + Vec2{table.x - centre_.x, centre_.y - table.y} / mm_per_unit_;
}

Vec2 PlanView::on_table(Vec2 panel) const {
    return centre_ + Vec2{panel.x - rect_.centre().x, rect_.centre().y - panel.y} * mm_per_unit_;
}

std::optional<Vec2> PlanView::follow_finger(Framing& framing) const {
    const ui::Contact contact = context_.ui.touch.contact("View", rect_);
    if (length(contact.travel) > ui::tap_wobble) {
        framing.pan = framing.pan + Vec2{-contact.step.x, contact.step.y} * mm_per_unit_;
        return std::nullopt;
    }
    return contact.tapped ? std::optional(on_table(context_.ui.touch.pointer().at)) : std::nullopt;
}

std::optional<Drag> PlanView::follow_drag(std::optional<Drag>& drag) const {
    const ui::Contact contact = context_.ui.touch.contact("View", rect_);
    const Vec2 at = context_.ui.touch.pointer().at;
    if (contact.gripped && (drag || length(contact.travel) > ui::tap_wobble)) {
        return drag = Drag{on_table(at - contact.travel), on_table(at)};
    }
    // One that ends off the view, or is taken away, is given up.
    const std::optional<Drag> last = std::exchange(drag, {});
    return last && contact.tapped ? std::optional(Drag{last->from, on_table(at), true})
                                  : std::nullopt;
}

void PlanView::rectangle(const Affine& from_unit_square, ui::Colour tone) const {
    const std::array<Vec2, 4> corners = corners_of(from_unit_square);
    for (std::size_t i = 0; i < 4; ++i) {
        context_.ui.canvas.line(on_panel(corners.at(i)), on_panel(corners.at((i + 1) % 4)),
                                tone.on_view(), 2);
    }
}

void PlanView::edges(const Piece& piece, ui::Colour tone) const {
    constexpr double least_side = 4;
    for (const Contour& contour : piece.edges) {
        Vec2 from = on_panel(piece.frame(contour.points.front()));
        for (std::size_t side = 0; side < contour.sides(); ++side) {
            const Vec2 to = on_panel(piece.frame(contour.end_of(side)));
            if (length(to - from) < least_side && side + 1 < contour.sides()) continue;
            context_.ui.canvas.line(std::exchange(from, to), to, tone.on_view(), 2);
        }
    }
}

void PlanView::axes(const Affine& placement, ui::Colour tone) const {
    const auto along = [&](Vec2 axis, double units) {
        return placement.shift + axis * (units * mm_per_unit_);
    };
    for (const auto& [axis, name] : {std::pair{placement.x_axis, "X"}, {placement.y_axis, "Y"}}) {
        context_.ui.canvas.line(on_panel(placement.shift), on_panel(along(axis, 40)),
                                tone.on_view(), 2.5);
        tag(on_panel(along(axis, 52)), name, tone);
    }
    dot(placement.shift, 4, tone);
}

void PlanView::number(Vec2 table, std::size_t index, ui::Colour tone) const {
    tag(on_panel(table), std::to_string(index + 1), tone);
}

void PlanView::tag(Vec2 panel, const std::string& text, ui::Colour tone) const {
    if (!rect_.inset(-15, -15).contains(panel)) return;
    ui::Canvas& canvas = context_.ui.canvas;
    canvas.disc(panel, 13, shade);
    // It is part of the picture, and may pass under a button, so it is not listed with the layout's
    // texts.
    const std::size_t listed = canvas.texts.size();
    canvas.text({panel.x - 15, panel.y - 15, 30, 30}, text,
                {Font::small, tone.on_view(), ui::Align::centre});
    canvas.texts.resize(listed);
}

void PlanView::dot(Vec2 table, double radius, ui::Colour tone) const {
    context_.ui.canvas.disc(on_panel(table), radius, tone.on_view());
}

void PlanView::pin(Vec2 table) const {
    dot(table, 18, shade);  // it may be on white paper
    crosshair(table, 16, colour::text);
    context_.ui.canvas.ring(on_panel(table), 9, colour::text.on_view(), 2);
}

void PlanView::outline(Vec2 table, const Mark& mark, double turn, ui::Colour tone) const {
    const ui::Canvas& canvas = context_.ui.canvas;
    if (mark.shape == MarkShape::circle)
        return canvas.ring(on_panel(table), mark.size / 2 / mm_per_unit_, tone.on_view(), 1.5);
    const auto corner = [&](int i) {
        return on_panel(table +
                        direction(turn + pi / 4 + i * pi / 2) * (mark.size / std::sqrt(2.0)));
    };
    for (int i = 0; i < 4; ++i) canvas.line(corner(i), corner(i + 1), tone.on_view(), 1.5);
}

void PlanView::badge(Vec2 table, const Mark& mark, std::size_t index, ui::Colour tone) const {
    const ui::Canvas& canvas = context_.ui.canvas;
    const Vec2 at = on_panel(table);
    const double radius = mark.size * 0.7 / mm_per_unit_ + 7;
    if (!rect_.inset(-radius, -radius).contains(at)) return;
    canvas.ring(at, radius, tone.on_view(), 2.5);
    tag(at + Vec2{radius + 8, -radius - 8} * 0.8, std::to_string(index + 1), tone);
}

void PlanView::crosshair(Vec2 table, double reach, ui::Colour tone) const {
    for (const Vec2 arm : {Vec2{reach, 0}, Vec2{0, reach}}) {
        context_.ui.canvas.line(on_panel(table) - arm, on_panel(table) + arm, tone.on_view(), 1.4);
    }
}

void PlanView::scale_bar() const {
    ui::Canvas& canvas = context_.ui.canvas;
    const Units units = context_.units();
    const double most = 130 * mm_per_unit_ / units.size();
    const double decade = std::pow(10, std::floor(std::log10(most)));
    const double round = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    const double span = round * units.size() / mm_per_unit_;
    const double indent = rect_.height < 310 ? 120 : 8;  // a low view has buttons down its side
    const Rect plate{rect_.x + indent, rect_.max().y - 54, std::max(span, 66.0) + 24, 46};
    const Vec2 left{plate.centre().x - span / 2, plate.max().y - 11};

    canvas.fill(plate, shade);
    canvas.text(Rect(plate).cut_top(30), fmt::format("{:g} {}", round, units.name()),
                {Font::small, colour::text.on_view(), ui::Align::centre});
    canvas.line(left, left + Vec2{span, 0}, colour::text.on_view(), 2);
    for (const double x : {0.0, span})
        canvas.line(left + Vec2{x, -5}, left + Vec2{x, 5}, colour::text.on_view(), 2);
}

bool zoom_buttons(Context& context, Rect rect, Framing& framing) {
    constexpr double step = 1.6;
    Rect column = rect.inset(ui::gap, ui::gap).cut_right(ui::target_size);
    const auto button = [&](Icon icon, const char* id) {
        return context.ui.button(column.cut_bottom(ui::target_size),
                                 {.icon = icon, .look = Look::glass, .id = id});
    };
    const bool fit = button(Icon::fit, "Fit");
    if (fit) framing = {};
    if (button(Icon::remove, "Zoom out")) framing.zoom = std::max(framing.zoom / step, 0.1);
    if (button(Icon::add, "Zoom in")) framing.zoom = std::min(framing.zoom * step, 100.0);
    return fit;
}

void warning_plate(Context& context, Rect rect, std::string_view text) {
    ui::Canvas& canvas = context.ui.canvas;
    canvas.fill(rect, colour::card.faded(0.92));
    canvas.icon(rect.cut_left(48, 0).centre(), Icon::warning, colour::amber, 28);
    rect.width -= ui::gap;
    canvas.paragraph(rect, text, {Font::small, colour::amber}, true);
}

}  // namespace reticle::screens
