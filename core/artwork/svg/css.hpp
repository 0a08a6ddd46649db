// Which properties an SVG element has, from its attributes, the style sheets and its own style.
#pragma once

#include <map>

#include <pugixml.hpp>

#include "core/artwork/drawing.hpp"

namespace reticle::artwork::svg {

/// Values by name. They point into the document and its style sheet.
using Properties = std::map<std::string_view, std::string_view>;

class StyleSheet {
public:
    /// Selectors may have names, classes, ids, descendants and children.
    explicit StyleSheet(std::string text);
    StyleSheet(const StyleSheet&) = delete;
    StyleSheet& operator=(const StyleSheet&) = delete;

    /// The element's own, before inheritance, and with all its attributes.
    Properties properties_of(pugi::xml_node element);
    bool has_unread_rules() const { return unread_; }

private:
    /// One test of a selector: "rect", ".cut", "#plate" or "*"; or a step up, " " or ">".
    using Tests = std::vector<std::string_view>;
    struct Rule {
        Tests tests;
        std::string_view declarations;
        std::pair<int, std::size_t> rank;  ///< specificity, then order
    };

    void add_rule(std::string_view selector, std::string_view declarations);
    bool matches(const Tests& tests, std::size_t count, pugi::xml_node element);
    void spend(std::size_t steps);

    std::string text_;
    std::multimap<std::string_view, Rule> by_last_test_;
    std::size_t steps_ = 0;
    bool unread_ = false;
};

/// Without the prefix of a namespace.
std::string_view local_name(const char* name);

/// Nothing for "none". A gradient, a pattern or a rare name is mid-grey.
std::optional<Colour> read_paint(std::string_view text);

}  // namespace reticle::artwork::svg
