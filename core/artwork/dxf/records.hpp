// A DXF, text or binary, as records of numbered values.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/geometry/vec.hpp"

namespace reticle::artwork::dxf {

struct Group {
    int code = 0;
    std::uint32_t line = 0;  ///< of the value; 0 in a binary file
    std::string_view text;
    double value = 0;  ///< NaN where the text is no number

    /// Refuses what is no number.
    double number() const;
};

/// An entity, a table's entry or a header variable: its name, and the groups up to the next.
struct Record {
    std::string_view type;
    std::uint32_t line = 0;
    std::size_t bytes = 0;
    std::vector<Group> groups;

    const Group* find(int code) const;
    std::string_view text(int code, std::string_view otherwise = "") const;
    double number(int code, double otherwise = 0) const;
    int integer(int code, int otherwise = 0) const;
    bool flag(int bit) const { return (integer(70) & bit) != 0; }
    /// `code` is that of X. Y's is 10 more, and Z's 20.
    Vec3 point(int code, Vec3 otherwise = {}) const;
    std::vector<double> numbers(int code) const;
    std::vector<Vec3> points(int code) const;
};

/// The records point into `bytes`. Refuses a file that stops within a section.
std::vector<Record> read_records(std::string_view bytes);

/// As UTF-8, from that or from a code page such as "ANSI_1252", with `\U+00E4` spelt out.
std::string decoded(std::string_view name, std::string_view code_page);

}  // namespace reticle::artwork::dxf
