#include "core/artwork/svg/syntax.hpp"

#include <charconv>
#include <utility>

#include "core/artwork/limits.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::artwork::svg {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view spaces = " \t\n\r\f";

bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::optional<Affine> named_transform(std::string_view name, const std::vector<double>& n) {
    const auto is = [&](std::string_view word, std::size_t count) {
        return name == word && n.size() == count;
    };
    if (is("matrix", 6)) return Affine{{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}};
    if (is("translate", 1) || is("translateX", 1)) return Affine::shifting({n[0], 0});
    if (is("translateY", 1)) return Affine::shifting({0, n[0]});
    if (is("translate", 2)) return Affine::shifting({n[0], n[1]});
    if (is("scale", 1) || is("scale", 2)) return Affine::scaling({n[0], n.back()});
    if (is("rotate", 1)) return Affine::turning(radians(n[0]));
    if (is("rotate", 3))
        return Affine::shifting({n[1], n[2]}) * Affine::turning(radians(n[0])) *
               Affine::shifting({-n[1], -n[2]});
    if (is("skewX", 1)) return Affine{{1, 0}, {std::tan(radians(n[0])), 1}, {}};
    if (is("skewY", 1)) return Affine{{1, std::tan(radians(n[0]))}, {0, 1}, {}};
    return std::nullopt;
}

/// Solved where the ellipse is a unit circle. Radii that are too small for the chord grow.
void draw_arc(Scanner& data, Vec2 base, Pen& pen) {
    const Vec2 radii{std::abs(data.number()), std::abs(data.number())};
    const Affine from_circle = Affine::turning(radians(data.number())) * Affine::scaling(radii);
    const bool large = data.flag();
    const double way = data.flag() ? 1 : -1;
    const Vec2 to = base + data.point();
    if (radii.x > 0 && radii.y > 0 && to != pen.position()) {
        const Vec2 half = from_circle.inverse()((to - pen.position()) / 2);
        const double lesser = 2 * std::asin(std::min(length(half), 1.0));
        const double sweep = way * (large ? 2 * pi - lesser : lesser);
        const Vec2 out = Vec2{half.y, -half.x} / std::tan(sweep / 2) - half;
        pen.arc({pen.position() - from_circle(out), from_circle(out), from_circle({-out.y, out.x})},
                0, sweep);
    }
    pen.line_to(to);
}

/// Where the last curve's second handle was, for the commands that mirror it.
struct Handles {
    std::optional<Vec2> cubic;
    std::optional<Vec2> quadratic;
};

Handles draw_command(char command, Scanner& data, const Handles& last, Pen& pen) {
    const Vec2 here = pen.position();
    const bool relative = command >= 'a';
    const Vec2 base = relative ? here : Vec2{};
    const char kind = relative ? static_cast<char>(command - 'a' + 'A') : command;
    const auto point = [&] { return base + data.point(); };
    switch (kind) {
        case 'M': pen.move_to(point()); break;
        case 'L': pen.line_to(point()); break;
        case 'H': pen.line_to({base.x + data.number(), here.y}); break;
        case 'V': pen.line_to({here.x, base.y + data.number()}); break;
        case 'A': draw_arc(data, base, pen); break;
        case 'Z': pen.close(); break;
        case 'C':
        case 'S': {
            const Vec2 first = kind == 'C' ? point() : here * 2 - last.cubic.value_or(here);
            const Vec2 second = point();
            pen.cubic_to(first, second, point());
            return {.cubic = second};
        }
        case 'Q':
        case 'T': {
            const Vec2 handle = kind == 'Q' ? point() : here * 2 - last.quadratic.value_or(here);
            const Vec2 to = point();
            pen.cubic_to((here + handle * 2) / 3, (to + handle * 2) / 3, to);
            return {.quadratic = handle};
        }
        default: throw Refusal(tr("The SVG cannot be read at '{}'.", printable({&command, 1})));
    }
    return {};
}

using Entities = std::map<std::string, std::string, std::less<>>;

/// `room` is how many bytes entities may still add.
std::string expanded(std::string_view text, const Entities& entities, std::size_t& room) {
    std::string result;
    for (std::size_t at = 0; (at = text.find('&')) != npos;) {
        const std::string_view name =
            text.substr(at + 1, text.substr(at + 1, most_name_bytes).find(';'));
        const auto entity = entities.find(name.substr(0, most_name_bytes));
        const bool known = entity != entities.end() && at + name.size() + 2 <= text.size();
        if (known && entity->second.size() > room)
            throw Refusal(tr("The file is nested too deeply."));
        if (known) room -= entity->second.size();
        result.append(text, 0, at).append(known ? entity->second : "&");
        text.remove_prefix(at + 1 + (known ? name.size() + 1 : 0));
    }
    return result.append(text);
}

}  // namespace

bool Scanner::ended() {
    while (!rest_.empty() && (rest_[0] == ',' || spaces.find(rest_[0]) != npos))
        rest_.remove_prefix(1);
    return rest_.empty();
}

bool Scanner::at_number() {
    return !ended() && std::string_view("0123456789+-.").find(rest_[0]) != npos;
}

double Scanner::number() {
    if (!at_number()) refuse();
    take('+');
    double value = 0;
    const char* first = std::to_address(rest_.begin());
    const auto [end, error] = std::from_chars(first, first + rest_.size(), value);
    if (error != std::errc() || !std::isfinite(value)) refuse();
    rest_.remove_prefix(static_cast<std::size_t>(end - first));
    return value;
}

Vec2 Scanner::point() {
    return {number(), number()};
}

bool Scanner::flag() {
    if (take('1')) return true;
    expect('0');
    return false;
}

void Scanner::expect(char sign) {
    if (!take(sign)) refuse();
}

char Scanner::letter() {
    if (ended() || !is_letter(rest_[0])) refuse();
    return std::exchange(rest_, rest_.substr(1))[0];
}

bool Scanner::take(char sign) {
    if (ended() || rest_[0] != sign) return false;
    rest_.remove_prefix(1);
    return true;
}

std::string_view Scanner::word() {
    if (take('%')) return "%";
    const auto size =
        static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_letter) - rest_.begin());
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
}

void Scanner::refuse() const {
    throw Refusal(tr("The SVG cannot be read at '{}'.", printable(rest_, 20)));
}

std::string_view trimmed(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(spaces) + 1);
    return text.substr(std::min(text.find_first_not_of(spaces), text.size()));
}

Affine read_transform(std::string_view text) {
    Affine all;
    for (Scanner list(text == "none" ? "" : text); !list.ended();) {
        const Scanner start = list;
        const std::string_view name = list.word();
        list.expect('(');
        std::vector<double> numbers;
        while (!list.take(')')) {
            numbers.push_back(list.number());
            const std::string_view unit = list.word();
            if (!unit.empty() && unit != "px" && unit != "deg") start.refuse();
        }
        const std::optional<Affine> one = named_transform(name, numbers);
        if (!one) start.refuse();
        all = all * *one;
    }
    return all;
}

void draw_path_data(std::string_view data, Pen& pen) {
    Handles handles;
    char command = 'Z';
    for (Scanner scanner(data == "none" ? "" : data); !scanner.ended();) {
        if (!scanner.at_number() || command == 'Z' || command == 'z') {
            command = scanner.letter();
        } else if (command == 'M' || command == 'm') {
            command = command == 'M' ? 'L' : 'l';
        }
        handles = draw_command(command, scanner, handles, pen);
    }
}

Affine fit_view(const Box2& view_box, Vec2 size, std::string_view rule) {
    const auto says = [&](std::string_view word) { return rule.find(word) != npos; };
    const Vec2 extent = view_box.size();
    Vec2 scale{size.x / extent.x, size.y / extent.y};
    if (!says("none"))
        scale = Vec2::all(says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y));
    const Vec2 share{says("xMin")   ? 0
                     : says("xMax") ? 1
                                    : 0.5,
                     says("YMin")   ? 0
                     : says("YMax") ? 1
                                    : 0.5};
    const Vec2 spare = size - Affine::scaling(scale)(extent);
    return Affine::shifting(Affine::scaling(share)(spare)) * Affine::scaling(scale) *
           Affine::shifting(-view_box.min);
}

/// An entity that names another file is left as it stands, and that file is never opened.
std::string with_entities_expanded(std::string text) {
    constexpr std::string_view sign = "<!ENTITY";
    Entities entities;
    std::size_t room = most_file_bytes / 4;
    std::size_t body = 0;
    for (std::size_t at = 0; (at = text.find(sign, body)) != npos;) {
        const std::size_t open = text.find_first_of("\"'", at);
        const std::size_t close = open == npos ? npos : text.find(text[open], open + 1);
        if (close == npos) break;
        const std::string_view all = text;
        std::string value = expanded(all.substr(open + 1, close - open - 1), entities, room);
        std::ranges::replace(value, '\n', ' ');
        entities.emplace(trimmed(all.substr(at + sign.size(), open - at - sign.size())),
                         std::move(value));
        body = close + 1;
    }
    if (entities.empty()) return text;
    return text.substr(0, body) + expanded(std::string_view(text).substr(body), entities, room);
}

}  // namespace reticle::artwork::svg
