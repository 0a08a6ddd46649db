// What an insert's code (ISO 1832) and a holder's (ISO 5608, or 6261 for a bar) say of a tool.
#include <regex>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"
#include "core/turning/tool_shape.hpp"

namespace reticle::turning {
namespace {

struct Letter {
    char letter;
    double degrees;
};

/// The angle of the corner that cuts. A round insert has none.
constexpr std::array<Letter, 10> shapes{{{'c', 80},
                                         {'d', 55},
                                         {'e', 75},
                                         {'m', 86},
                                         {'v', 35},
                                         {'s', 90},
                                         {'t', 60},
                                         {'w', 80},
                                         {'k', 55},
                                         {'r', 0}}};

/// The entering angle: from the feed to the main edge.
constexpr std::array<Letter, 20> styles{
    {{'a', 90},    {'b', 75}, {'c', 90}, {'d', 45}, {'e', 60}, {'f', 90},   {'g', 90},
     {'h', 107.5}, {'j', 93}, {'k', 75}, {'l', 95}, {'m', 50}, {'n', 62.5}, {'p', 117.5},
     {'q', 107.5}, {'r', 75}, {'s', 45}, {'t', 60}, {'u', 93}, {'v', 72.5}}};

/// On a shank, the main edge of these is for facing.
constexpr std::string_view facing_styles = "cfku";

template <std::size_t count>
std::optional<double> degrees_of(const std::array<Letter, count>& table, char letter) {
    const auto* found = std::ranges::find(table, letter, &Letter::letter);
    return found == table.end() ? std::nullopt : std::optional(found->degrees);
}

/// Catalogues and boxes put spaces in different places.
std::string squeezed(const std::string& code) {
    std::string text = lower_case(code.substr(0, 40));
    std::erase(text, ' ');
    return text;
}

void fill(std::optional<double>& figure, double value) {
    if (!figure) figure = value;
}

/// The size is the edge's length with its fraction dropped, so the edge is never taken too long.
char read_insert(Tool& tool) {
    static const std::regex form(R"(([a-z])[a-z]{3}(\d\d)[t\d]\d(\d\d|m[0o])([-a-z].*)?)");
    const std::string code = squeezed(tool.insert);
    std::smatch match;
    if (!std::regex_match(code, match, form) || !degrees_of(shapes, code[0])) {
        throw Refusal(
            tr("{} is not an insert's ISO code, such as CNMG120408.", printable(tool.insert)));
    }
    const double size = to_number(match.str(2)).value_or(0);
    const double tenths = to_number(match.str(3)).value_or(0);
    fill(tool.nose_radius, code[0] == 'r' ? size / 2 : tenths / 10);
    fill(tool.edge_length, size);
    return code[0];
}

struct Holding {
    char shape;
    char style;
};

Holding read_holder(Tool& tool) {
    static const std::regex shank(
        R"([cdmps]([a-z])([a-z])[a-z]([rln])(?:-?\d\d(\d\d)(?:-?[a-z]-?(\d\d)?.*)?)?)");
    static const std::regex bar(R"([a-hs](\d\d)[a-z]-?[cdmps]([a-z])([a-z])[a-z][rl]-?(\d\d)?.*)");
    const std::string code = squeezed(tool.holder);
    std::smatch match;
    Holding holding{};
    std::optional<double> edge;
    if (std::regex_match(code, match, bar)) {
        holding = {match.str(2)[0], match.str(3)[0]};
        if (tool.side.empty()) tool.side = "inside";
        fill(tool.shank, to_number(match.str(1)).value_or(0));
        edge = to_number(match.str(4));
    } else if (std::regex_match(code, match, shank)) {
        holding = {match.str(1)[0], match.str(2)[0]};
        if (tool.hand.empty())
            tool.hand = match[3] == "r" ? "right" : match[3] == "l" ? "left" : "neutral";
        fill(tool.shank, to_number(match.str(4)).value_or(20));
        edge = to_number(match.str(5));
    }
    if (!degrees_of(shapes, holding.shape) || !degrees_of(styles, holding.style)) {
        throw Refusal(tr("{} is not a holder's ISO code, such as PCLNR2020K12 or S12M-SCLCR06.",
                         printable(tool.holder)));
    }
    if (edge) fill(tool.edge_length, *edge);
    return holding;
}

/// The two edges, for a tool outside that cuts towards the chuck.
std::pair<double, double> edges_of(const Tool& tool, char shape, char style) {
    const double corner = *degrees_of(shapes, shape);
    if (shape == 'r' || (style == 0 && tool.hand == "neutral"))
        return {90 + corner / 2, 90 - corner / 2};
    // With no holder named: the usual one for that shape.
    const double usual = shape == 's' ? 75 : corner >= 75 ? 95 : 93;
    const double entering = degrees_of(styles, style).value_or(usual);
    if (tool.side != "inside" && facing_styles.find(style) != std::string_view::npos)
        return {90 - entering + corner, 90 - entering};
    return {180 - entering, 180 - entering - corner};
}

}  // namespace

Tool filled_in(Tool tool) {
    // Blades and threading inserts have makers' codes, which are only names here.
    if (tool.kind != "insert" || (tool.insert.empty() && tool.holder.empty())) return tool;
    const char shape = tool.insert.empty() ? '\0' : read_insert(tool);
    const Holding holding = tool.holder.empty() ? Holding{shape, 0} : read_holder(tool);
    if (shape != 0 && shape != holding.shape) {
        throw Refusal(tr("The insert {} does not fit the holder {}.", printable(tool.insert),
                         printable(tool.holder)));
    }
    auto [front, back] = edges_of(tool, holding.shape, holding.style);
    if (tool.hand == "left" && tool.side != "inside") {
        front = 180 - front;
        back = 180 - back;
    }
    fill(tool.front_angle, tool.side == "inside" ? 360 - front : front);
    fill(tool.back_angle, tool.side == "inside" ? 360 - back : back);
    return tool;
}

}  // namespace reticle::turning
