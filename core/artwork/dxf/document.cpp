#include "core/artwork/dxf/document.hpp"

#include <array>

#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::artwork::dxf {
namespace {

constexpr int by_block = 0;
constexpr int by_layer = 256;

/// Millimetres in the unit of a value of $INSUNITS.
std::optional<double> unit_of(int code) {
    static const std::map<int, double> units{{1, 25.4},  {2, 304.8},   {4, 1},      {5, 10},
                                             {6, 1000},  {8, 25.4e-6}, {9, 0.0254}, {10, 914.4},
                                             {13, 1e-3}, {14, 100}};
    return units.contains(code) ? std::optional(units.at(code)) : std::nullopt;
}

/// AutoCAD's palette: nine named colours, 24 hues in five shades, full and pale, then six greys.
/// Colour 7 is white on the screen and black on paper.
Colour indexed_colour(int index) {
    constexpr std::array<Colour, 10> named{0,        0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF,
                                           0x0000FF, 0xFF00FF, 0,        0x808080, 0xC0C0C0};
    constexpr std::array<double, 5> shades{255, 165, 127, 76, 38};
    if (index > 255) return 0;
    if (index < 10) return named[static_cast<std::size_t>(index)];
    if (index >= 250) return 0x010101U * static_cast<Colour>(51 * (index - 250));
    const int hue = index / 10 - 1;
    const auto channel = [&](int peak) {
        const double full = std::clamp(2 - std::abs(std::remainder(hue - peak, 24)) / 4, 0.0, 1.0);
        return static_cast<Colour>(shades[static_cast<std::size_t>(index % 10 / 2)] *
                                   (index % 2 == 0 ? full : (1 + full) / 2));
    };
    return channel(0) << 16U | channel(8) << 8U | channel(16);
}

Colour colour_of(const Record& record) {
    return record.find(420) ? static_cast<Colour>(record.integer(420)) & 0xFFFFFFU
                            : indexed_colour(std::abs(record.integer(62, 7)));
}

/// Those after `head`, up to the one that ends its block or section.
std::span<const Record> body_of(std::span<const Record> records, std::size_t head) {
    const auto ends = [](const Record& record) {
        return record.type == "ENDBLK" || record.type == "ENDSEC" || record.type == "BLOCK" ||
               record.type == "SECTION";
    };
    records = records.subspan(head + 1);
    return {records.begin(), std::ranges::find_if(records, ends)};
}

}  // namespace

Document::Document(const std::vector<Record>& records) {
    bool has_entities = false;
    for (std::size_t i = 0; i < records.size(); ++i) {
        const Record& record = records[i];
        if (record.type == "$INSUNITS") unit_ = unit_of(record.integer(70));
        if (record.type == "$DWGCODEPAGE") code_page_ = record.text(3);
        if (record.type == "LTYPE") dashes_[lower_case(record.text(2))] = record.integer(73) > 0;
        if (record.type == "LAYER") add_layer(record);
        if (record.type == "BLOCK")
            blocks_[lower_case(record.text(2))] = {&record, body_of(records, i)};
        if (record.type == "SECTION" && record.text(2) == "ENTITIES") {
            entities_ = body_of(records, i);
            has_entities = true;
        }
    }
    if (!has_entities) throw Refusal(tr("The DXF has no ENTITIES section."));
}

void Document::add_layer(const Record& layer) {
    layers_[lower_case(layer.text(2))] = {{.layer = decoded(layer.text(2), code_page_),
                                           .stroke = colour_of(layer),
                                           .dashed = is_dashed(lower_case(layer.text(6)))},
                                          layer.integer(62) < 0,
                                          layer.flag(1)};
}

/// Simple programs name the standard line types without defining them.
bool Document::is_dashed(const std::string& line_type) const {
    if (dashes_.contains(line_type)) return dashes_.at(line_type);
    return std::ranges::any_of(std::array{"center", "dash", "dot", "hidden", "phantom"},
                               [&](const char* name) { return line_type.starts_with(name); });
}

const Block* Document::block(std::string_view name) const {
    const auto found = blocks_.find(lower_case(name));
    return found == blocks_.end() ? nullptr : &found->second;
}

Look Document::look_of(const Record& entity, const Look& insert) {
    const std::string_view name = entity.text(8, "0");
    const auto [layer, fresh] = layers_.try_emplace(lower_case(name));
    if (fresh) layer->second.style.layer = decoded(name, code_page_);
    // In a block, layer 0 stands for the layer of the INSERT.
    Look look{name == "0" && insert.layer ? insert.layer : &layer->second};
    look.style = look.layer->style;
    const int colour = entity.integer(62, by_layer);
    if (colour == by_block) look.style.stroke = insert.style.stroke;
    if (entity.find(420) || (colour != by_block && colour != by_layer))
        look.style.stroke = colour_of(entity);
    const std::string line_type = lower_case(entity.text(6, "bylayer"));
    if (line_type != "bylayer")
        look.style.dashed = line_type == "byblock" ? insert.style.dashed : is_dashed(line_type);
    return look;
}

}  // namespace reticle::artwork::dxf
