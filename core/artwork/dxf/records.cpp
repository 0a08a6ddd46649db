#include "core/artwork/dxf/records.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <utility>

#include <iconv.h>

#include "core/artwork/limits.hpp"
#include "core/base/refusal.hpp"
#include "core/base/text.hpp"

namespace reticle::artwork::dxf {
namespace {

constexpr std::string_view binary_sign{"AutoCAD Binary DXF\r\n\x1A\0", 22};
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

enum class Stored : std::uint8_t { text, real, chunk, int8, int16, int32, int64 };

/// How a binary file stores a group's value, which the code decides.
Stored stored_as(int code) {
    using enum Stored;
    static constexpr std::array<std::pair<int, Stored>, 26> from_code{
        {{0, text},     {10, real},   {60, int16},  {90, int32},  {100, text},  {110, real},
         {160, int64},  {170, int16}, {210, real},  {270, int16}, {290, int8},  {300, text},
         {310, chunk},  {320, text},  {370, int16}, {390, text},  {400, int16}, {410, text},
         {420, int32},  {430, text},  {440, int32}, {460, real},  {470, text},  {1010, real},
         {1060, int16}, {1071, int32}}};
    if (code == 1004) return chunk;
    return std::prev(std::ranges::upper_bound(from_code, code, {}, &std::pair<int, Stored>::first))
        ->second;
}

[[noreturn]] void refuse_as_cut_short() {
    throw Refusal(tr("The drawing is cut short. Copy or save it again."));
}

class BinaryGroups {
public:
    /// The first code is 0: one byte of it up to R12, and two since.
    explicit BinaryGroups(std::string_view bytes) : rest_(bytes), wide_(bytes.find('\0', 1) == 1) {}

    bool ended() const { return rest_.empty(); }

    Group next() {
        Group group{.code = static_cast<int>(unsigned_of(wide_ ? 2 : 1)), .value = not_a_number};
        if (!wide_ && group.code == 255) group.code = static_cast<int>(unsigned_of(2));
        switch (stored_as(group.code)) {
            case Stored::text:
                group.text = take(rest_.find('\0'));
                take(1);
                break;
            case Stored::real: group.value = std::bit_cast<double>(unsigned_of(8)); break;
            case Stored::chunk: take(unsigned_of(1)); break;
            case Stored::int8: take(1); break;
            case Stored::int16: group.value = static_cast<std::int16_t>(unsigned_of(2)); break;
            case Stored::int32: group.value = static_cast<std::int32_t>(unsigned_of(4)); break;
            case Stored::int64: take(8); break;
        }
        return group;
    }

private:
    std::string_view take(std::size_t count) {
        if (count > rest_.size()) refuse_as_cut_short();
        return std::exchange(rest_, rest_.substr(count)).substr(0, count);
    }

    std::uint64_t unsigned_of(std::size_t size) {
        const std::string_view bytes = take(size);
        std::uint64_t value = 0;
        for (std::size_t i = size; i-- > 0;)
            value = value << 8U | static_cast<unsigned char>(bytes[i]);
        return value;
    }

    std::string_view rest_;
    bool wide_;
};

class TextGroups {
public:
    explicit TextGroups(std::string_view text)
        : rest_(text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0)),
          line_end_(text.find('\n') == std::string_view::npos ? '\r' : '\n') {}

    bool ended() const { return rest_.find_first_not_of(blanks) == std::string_view::npos; }

    Group next() {
        std::string_view word = next_line();
        while (word.empty() && !rest_.empty()) word = next_line();
        const double code = to_number(word).value_or(-1);
        if (code < 0 || code > 1071 || code != std::round(code))
            throw Refusal(tr("This is not a DXF, or it is damaged: '{}' is no group code.",
                             printable(word, 20)),
                          line_);
        const std::string_view text = next_line();
        return {static_cast<int>(code), line_, text,
                stored_as(static_cast<int>(code)) == Stored::text ? not_a_number : value_of(text)};
    }

private:
    static constexpr std::string_view blanks = " \t\r\n\x1A";

    /// Some programs write their locale's decimal comma.
    static double value_of(std::string_view text) {
        if (const auto plain = to_number(text)) return *plain;
        std::string mended(text.substr(text.starts_with('+') ? 1 : 0));
        std::ranges::replace(mended, ',', '.');
        return to_number(mended).value_or(not_a_number);
    }

    std::string_view next_line() {
        ++line_;
        std::string_view line = rest_.substr(0, rest_.find(line_end_));
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        line = line.substr(0, line.find_last_not_of(blanks) + 1);
        return line.substr(std::min(line.find_first_not_of(blanks), line.size()));
    }

    std::string_view rest_;
    char line_end_;
    std::uint32_t line_ = 0;
};

template <class Groups>
std::vector<Record> records_of(Groups groups) {
    constexpr int header_variable = 9;
    std::vector<Record> records;
    bool in_section = false;
    while (!groups.ended()) {
        const Group group = groups.next();
        if (group.code == 0 && group.text == "EOF") return records;
        if (group.code == 0 || group.code == header_variable) {
            if (records.size() > 4 * most_entities)
                throw Refusal(
                    tr("The drawing has too much in it. The limits are {} entities and {} points.",
                       most_entities, most_points));
            records.push_back({group.text, group.line});
            in_section = group.text != "ENDSEC";
        } else if (!records.empty()) {
            records.back().groups.push_back(group);
            records.back().bytes += group.text.size() + 4;
        }
    }
    if (in_section) refuse_as_cut_short();
    return records;
}

/// As Latin-1 if the system does not know the code page.
std::string from_code_page(std::string name, std::string_view code_page) {
    const std::string_view number = code_page.substr(code_page.find_last_not_of("0123456789") + 1);
    iconv_t converter =
        iconv_open("UTF-8", fmt::format("CP{}", number.empty() ? "1252" : number).c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return as_plain_text(name);
    std::string text(4 * name.size(), '\0');
    char* from = name.data();
    char* to = text.data();
    std::size_t unread = name.size();
    std::size_t room = text.size();
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    return unread == 0 ? text.substr(0, text.size() - room) : as_plain_text(name);
}

}  // namespace

double Group::number() const {
    if (!std::isfinite(value)) throw Refusal(tr("'{}' is not a number.", printable(text)), line);
    return value;
}

const Group* Record::find(int code) const {
    const auto found = std::ranges::find(groups, code, &Group::code);
    return found == groups.end() ? nullptr : &*found;
}

std::string_view Record::text(int code, std::string_view otherwise) const {
    const Group* group = find(code);
    return group ? group->text.substr(0, most_name_bytes) : otherwise;
}

double Record::number(int code, double otherwise) const {
    const Group* group = find(code);
    return group ? group->number() : otherwise;
}

int Record::integer(int code, int otherwise) const {
    return static_cast<int>(std::clamp(number(code, otherwise), -2147483647.0, 2147483647.0));
}

Vec3 Record::point(int code, Vec3 otherwise) const {
    return {number(code, otherwise.x), number(code + 10, otherwise.y),
            number(code + 20, otherwise.z)};
}

std::vector<double> Record::numbers(int code) const {
    std::vector<double> all;
    for (const Group& group : groups) {
        if (group.code == code) all.push_back(group.number());
    }
    return all;
}

std::vector<Vec3> Record::points(int code) const {
    std::vector<Vec3> all;
    for (const Group& group : groups) {
        if (group.code == code) all.push_back({group.number()});
        if (group.code == code + 10 && !all.empty()) all.back().y = group.number();
        if (group.code == code + 20 && !all.empty()) all.back().z = group.number();
    }
    return all;
}

std::vector<Record> read_records(std::string_view bytes) {
    if (bytes.starts_with(binary_sign))
        return records_of(BinaryGroups(bytes.substr(binary_sign.size())));
    return records_of(TextGroups(bytes));
}

std::string decoded(std::string_view name, std::string_view code_page) {
    std::string text = as_plain_text(name) == name ? std::string(name)
                                                   : from_code_page(std::string(name), code_page);
    for (std::size_t at = 0;
         (at = text.find("\\U+", at)) != std::string::npos && at + 7 <= text.size(); ++at) {
        unsigned unit = 0;
        const char* digits = text.data() + at + 3;
        if (std::from_chars(digits, digits + 4, unit, 16).ptr != digits + 4) continue;
        const std::string utf16{'\xFE', '\xFF', static_cast<char>(unit >> 8U),
                                static_cast<char>(unit)};
        text.replace(at, 7, as_plain_text(utf16));
    }
    return text;
}

}  // namespace reticle::artwork::dxf
