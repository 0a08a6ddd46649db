#include "app/widgets/canvas.hpp"

#include <cfloat>

#include <imgui.h>

#include "assets/assets.hpp"

namespace reticle::ui {
namespace {

/// ImGui sizes a font by its whole line, which for Inter is this many ems.
constexpr double line_per_em = 1.21;
constexpr double least_text_px = 15;

ImDrawList& list() {
    return *ImGui::GetBackgroundDrawList();
}

ImFont* add_font(std::string_view name, double pixels, const ImWchar* ranges) {
    const std::string_view file = asset(name);
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = pixels > 40 ? 1 : 2;
    return ImGui::GetIO().Fonts->AddFontFromMemoryTTF(
        const_cast<char*>(file.data()), static_cast<int>(file.size()),
        static_cast<float>(std::round(pixels)), &config, ranges);
}

}  // namespace

void drop_last_character(std::string& text) {
    while (text.size() > 1 && (static_cast<unsigned char>(text.back()) & 0xC0U) == 0x80)
        text.pop_back();
    if (!text.empty()) text.pop_back();
}

void Canvas::load_fonts(double scale) {
    // Latin, Greek and Cyrillic, for files' names; then dashes, quotes, the ellipsis and minus.
    static constexpr std::array<ImWchar, 11> letters{0x20,   0x17F,  0x384,  0x3CE,  0x400, 0x491,
                                                     0x2013, 0x2026, 0x2212, 0x2212, 0};
    static constexpr std::array<ImWchar, 5> digits{0x20, 0x5A, 0x2212, 0x2212, 0};
    static const std::vector<ImWchar> icons = [] {
        std::vector<ImWchar> ranges;
        for (const Icon icon : all_icons)
            ranges.insert(ranges.end(), 2, static_cast<ImWchar>(icon));
        ranges.push_back(0);
        return ranges;
    }();
    scale_ = scale;
    const auto sized = [&](double em) { return std::max(em * scale, least_text_px) * line_per_em; };
    ImGui::GetIO().Fonts->Clear();
    fonts_ = {add_font("fonts/Inter-Medium.otf", sized(17), letters.data()),
              add_font("fonts/Inter-Medium.otf", sized(20), letters.data()),
              add_font("fonts/Inter-SemiBold.otf", sized(21), letters.data()),
              add_font("fonts/Inter-SemiBold.otf", sized(26), letters.data()),
              add_font("fonts/Inter-SemiBold.otf", sized(44), digits.data()),
              add_font("fonts/MaterialIcons-Regular.ttf", 44 * scale, icons.data())};
}

unsigned Canvas::packed(Colour colour) const {
    const std::uint32_t rgb = light ? colour.light_rgb : colour.rgb;
    return IM_COL32(rgb >> 16U, rgb >> 8U & 255U, rgb & 255U,
                    static_cast<unsigned>(colour.alpha * 255));
}

void Canvas::note(std::string_view text, const Rect& rect, bool clipped) {
    const ImVec2 from = list().GetClipRectMin();
    const ImVec2 to = list().GetClipRectMax();
    const Box2 visible{Vec2{from.x, from.y} / scale_, Vec2{to.x, to.y} / scale_};
    texts.push_back(
        {std::string(text), clipped, {visible.clamp(rect.min()), visible.clamp(rect.max())}});
}

ImVec2 Canvas::pixel(Vec2 point) const {
    return {static_cast<float>(point.x * scale_), static_cast<float>(point.y * scale_)};
}

/// Edges that fall between pixels would blur.
ImVec2 Canvas::whole_pixel(Vec2 point) const {
    return {std::round(pixel(point).x), std::round(pixel(point).y)};
}

Vec2 Canvas::pixel_size(const Rect& rect) const {
    const ImVec2 from = whole_pixel(rect.min());
    const ImVec2 to = whole_pixel(rect.max());
    return {to.x - from.x, to.y - from.y};
}

void Canvas::fill(const Rect& rect, Colour colour, double radius) const {
    list().AddRectFilled(whole_pixel(rect.min()), whole_pixel(rect.max()), packed(colour),
                         pixels(radius));
}

void Canvas::line(Vec2 from, Vec2 to, Colour colour, double thickness) const {
    // Not AddLine, which shifts by half a pixel: a crosshair must lie where it says.
    const std::array ends{pixel(from), pixel(to)};
    list().AddPolyline(ends.data(), 2, packed(colour), 0, pixels(thickness));
}

void Canvas::disc(Vec2 centre, double radius, Colour colour) const {
    list().AddCircleFilled(pixel(centre), pixels(radius), packed(colour));
}

void Canvas::ring(Vec2 centre, double radius, Colour colour, double thickness) const {
    list().AddCircle(pixel(centre), pixels(radius) + 0.5F, packed(colour), 64, pixels(thickness));
}

void Canvas::image(const Rect& rect, unsigned texture) const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui's handle for a GL name
    auto* const handle = reinterpret_cast<ImTextureID>(std::uintptr_t{texture});
    list().AddImageRounded(handle, whole_pixel(rect.min()), whole_pixel(rect.max()), {0, 1}, {1, 0},
                           IM_COL32_WHITE, pixels(corner_radius));
}

void Canvas::icon(Vec2 centre, Icon icon, Colour colour, double size) const {
    face(Font::icon)
        .RenderChar(&list(), pixels(size), whole_pixel(centre - Vec2::all(size / 2)),
                    packed(colour), static_cast<ImWchar>(icon));
}

void Canvas::put(Vec2 at, std::string_view text, Font font, Colour colour) const {
    if (text.empty()) return;
    list().AddText(&face(font), face(font).FontSize, whole_pixel(at), packed(colour), text.data(),
                   text.data() + text.size());
}

double Canvas::width_of(std::string_view text, Font font) const {
    if (text.empty()) return 0;
    const ImFont& type = face(font);
    return type.CalcTextSizeA(type.FontSize, FLT_MAX, 0, text.data(), text.data() + text.size()).x /
           scale_;
}

double Canvas::line_height(Font font) const {
    return face(font).FontSize / scale_;
}

void Canvas::text(const Rect& rect, std::string_view text, Style style) {
    std::string shown(text.substr(0, 400));
    std::ranges::replace_if(shown, [](char c) { return c >= 0 && c < ' '; }, ' ');
    const bool clipped = width_of(shown, style.font) > rect.width + 0.5;
    if (clipped) {
        while (!shown.empty() && width_of(shown + "…", style.font) > rect.width)
            drop_last_character(shown);
        shown += "…";
    }
    const double spare = rect.width - width_of(shown, style.font);
    const double indent = style.align == Align::left    ? 0
                          : style.align == Align::right ? spare
                                                        : spare / 2;
    put({rect.x + indent, rect.centre().y - line_height(style.font) / 2}, shown, style.font,
        style.colour);
    // Inter's letters, accents and all, take up about this much of a line.
    const double height = line_height(style.font) * 0.8;
    note(text, {rect.x + indent, rect.centre().y - height / 2, rect.width - spare, height},
         clipped);
}

std::vector<std::string_view> Canvas::wrap(std::string_view text, Font font, double width) const {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::string_view rest = text.substr(0, text.find('\n'));
        std::size_t end = std::min(rest.find(' '), rest.size());
        for (std::size_t next = end;
             next < rest.size() && width_of(rest.substr(0, next), font) <= width;) {
            next = std::min(rest.find(' ', next + 1), rest.size());
            if (width_of(rest.substr(0, next), font) <= width) end = next;
        }
        lines.push_back(rest.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return lines;
}

bool Canvas::fits(const Rect& rect, std::string_view text, Font font) const {
    const std::vector<std::string_view> lines = wrap(text, font, rect.width);
    const double height = static_cast<double>(lines.size()) * (line_height(font) + 1) - 1;
    return (lines.size() < 2 || height <= rect.height) &&
           std::ranges::all_of(
               lines, [&](std::string_view line) { return width_of(line, font) <= rect.width; });
}

double Canvas::paragraph(const Rect& rect, std::string_view text, Style style, bool centred) {
    const double pitch = line_height(style.font) + 1;
    std::vector<std::string_view> lines = wrap(text, style.font, rect.width);
    const auto room = static_cast<std::size_t>(std::max(1.0, (rect.height + 1) / pitch));
    if (lines.size() > room) {
        lines.resize(room);
        lines.back() = text.substr(static_cast<std::size_t>(lines.back().data() - text.data()));
    }
    const double height = pitch * static_cast<double>(lines.size());
    Rect rest{rect.x, centred ? rect.centre().y - height / 2 : rect.y, rect.width, height};
    for (const std::string_view each : lines) this->text(rest.cut_top(pitch, 0), each, style);
    return height;
}

void Canvas::figure(const Rect& rect, std::string_view text, Colour colour) {
    Vec2 at{rect.max().x, rect.centre().y - line_height(Font::figure) / 2};
    for (std::size_t i = text.size(); i-- > 0;) {
        const char c = text[i];
        const std::string_view glyph = c == '-' ? "−" : text.substr(i, 1);
        const double own = width_of(glyph, Font::figure);
        const double cell = c >= '0' && c <= '9' ? width_of("0", Font::figure) * 0.96 : own;
        at.x -= cell;
        put(at + Vec2{(cell - own) / 2, 0}, glyph, Font::figure, colour);
    }
    const double height = line_height(Font::figure) * 0.65;
    note(text, {at.x, rect.centre().y - height / 2, rect.max().x - at.x, height}, at.x < rect.x);
}

void Canvas::push_clip(const Rect& rect) const {
    list().PushClipRect(whole_pixel(rect.min()), whole_pixel(rect.max()), true);
}

void Canvas::pop_clip() const {
    list().PopClipRect();
}

}  // namespace reticle::ui
