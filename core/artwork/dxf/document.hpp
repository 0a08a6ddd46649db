// A DXF's records, sorted into what its entities refer to.
#pragma once

#include <map>
#include <span>

#include "core/artwork/drawing.hpp"
#include "core/artwork/dxf/records.hpp"

namespace reticle::artwork::dxf {

struct Layer {
    Style style{.stroke = 0};
    bool off = false;
    bool frozen = false;
};

/// How an entity is drawn, after what it takes from its layer and from the INSERT that places it.
struct Look {
    const Layer* layer = nullptr;
    Style style{.stroke = 0};
};

struct Block {
    const Record* head = nullptr;
    std::span<const Record> entities;
};

class Document {
public:
    /// It points into `records`.
    explicit Document(const std::vector<Record>& records);

    std::span<const Record> entities() const { return entities_; }
    /// Millimetres, if the file says.
    std::optional<double> unit() const { return unit_; }
    const Block* block(std::string_view name) const;
    Look look_of(const Record& entity, const Look& insert);

private:
    void add_layer(const Record& layer);
    bool is_dashed(const std::string& line_type) const;

    std::span<const Record> entities_;
    std::optional<double> unit_;
    std::string_view code_page_;
    // By name in lower case.
    std::map<std::string, Block> blocks_;
    std::map<std::string, bool> dashes_;
    std::map<std::string, Layer> layers_;  ///< one that is not declared is added when met
};

}  // namespace reticle::artwork::dxf
